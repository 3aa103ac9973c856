using System.Numerics;

namespace Espalier.Parsers.Lcfrs;

/// <summary>Yields as bit vectors, in as many machine words as the sentence needs.</summary>
internal static class BitYields
{
    /// <summary>
    /// Adds a part to the code of a yield function. Codes are unique up to 27 parts, and hashes beyond.
    /// </summary>
    public static ulong Append(ulong code, bool isOfRight, bool startsComponent) =>
        (code * 5) + 1 + (isOfRight ? 1UL : 0) + (startsComponent ? 2UL : 0);

    /// <summary>The code of the one yield function that joins two yields, or 0 if they overlap.</summary>
    public static ulong Join(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right, Span<ulong> union)
    {
        (ulong code, ulong leftCarry, ulong rightCarry) = (0, 0, 0);
        for (int word = 0; word < left.Length; word++)
        {
            (ulong a, ulong b) = (left[word], right[word]);
            if ((a & b) != 0)
            {
                return 0;
            }

            (ulong afterA, ulong afterB) = ((a << 1) | leftCarry, (b << 1) | rightCarry);
            for (ulong starts = (a & ~afterA) | (b & ~afterB); starts != 0; starts &= starts - 1)
            {
                ulong start = starts & (0 - starts);
                code = Append(code, (b & start) != 0, ((afterA | afterB) & start) == 0);
            }

            (union[word], leftCarry, rightCarry) = (a | b, a >> 63, b >> 63);
        }

        return code;
    }

    /// <summary>Writes the start and the end of each component. The last bit of a yield must be spare.</summary>
    public static void Bounds(ReadOnlySpan<ulong> yield, Span<int> bounds)
    {
        (int count, ulong carry) = (0, 0);
        for (int word = 0; word < yield.Length; carry = yield[word++] >> 63)
        {
            for (ulong changes = yield[word] ^ ((yield[word] << 1) | carry); changes != 0; changes &= changes - 1)
            {
                bounds[count++] = (64 * word) + BitOperations.TrailingZeroCount(changes);
            }
        }
    }
}
