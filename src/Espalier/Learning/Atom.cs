using System.Numerics;
using System.Runtime.CompilerServices;

namespace Espalier.Learning;

/// <summary>
/// The 32-bit values that features are made of. Stored models hold hashes of them, so these functions must never
/// change.
/// </summary>
internal static class Atom
{
    /// <summary>Stands for whatever lies beyond the edge of the sentence or the bottom of the stack.</summary>
    public const uint None = 0x51ED270B;

    public const uint Unknown = 0x9A4E3C17;

    public static uint Of(ReadOnlySpan<char> text)
    {
        uint hash = 0x811C9DC5;
        foreach (char c in text)
        {
            hash = (hash ^ c) * 0x01000193;
        }

        return Of(hash);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Of(uint value)
    {
        ulong mixed = (value + 0x632BE59BD9B4E019UL) * 0x9E3779B97F4A7C15;
        return (uint)(((mixed ^ (mixed >> 32)) * 0xD6E8FEB86659FD93) >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Of(uint a, uint b) => Of((a * 0x2C1B3C6D) + b);

    /// <summary>Counts up to four stay apart; beyond that, those within a factor of two or so are one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint OfCount(int count) => Of((uint)Math.Min(count, 3 + BitOperations.Log2((uint)(count - 1))));
}
