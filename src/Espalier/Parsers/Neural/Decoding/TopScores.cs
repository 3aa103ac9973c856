using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Espalier.Parsers.Neural.Decoding;

/// <summary>Finds the highest of some scores. Of equal scores the earlier wins, and NaN never does.</summary>
internal static class TopScores
{
    /// <summary>The index of the highest score, or zero if a damaged model has left none that is a number.</summary>
    public static int ArgMax(ReadOnlySpan<float> scores)
    {
        int index = 0;
        int found = FindIndices(scores, float.MinValue, new Span<int>(ref index));
        return found > 0 ? index : 0;
    }

    /// <summary>Finds the highest scores above a threshold, and returns how many it found.</summary>
    /// <param name="scores">What to choose from.</param>
    /// <param name="threshold">A score must be higher than this.</param>
    /// <param name="indices">Receives as many indices as it holds, the best first, and is filled up with -1.</param>
    public static int FindIndices(ReadOnlySpan<float> scores, float threshold, Span<int> indices)
    {
        int count = 0;
        indices.Fill(-1);
        for (int start = 0; start < scores.Length; start += Vector256<float>.Count)
        {
            // Nearly all scores are too low, so only those that pass a comparison of whole vectors are looked at.
            for (uint passed = CompareBlock(scores[start..], threshold); passed != 0; passed &= passed - 1)
            {
                int index = start + BitOperations.TrailingZeroCount(passed);
                if (scores[index] > threshold)
                {
                    count = Insert(scores, index, indices, count);
                    threshold = count == indices.Length ? scores[indices[^1]] : threshold;
                }
            }
        }

        return count;
    }

    /// <summary>Returns a bit for each of the first few scores, which is clear only if that score is too low.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint CompareBlock(ReadOnlySpan<float> scores, float threshold) =>
        scores.Length < Vector256<float>.Count
            ? (1u << scores.Length) - 1
            : Vector256.GreaterThan(Vector256.Create(scores), Vector256.Create(threshold)).ExtractMostSignificantBits();

    /// <summary>
    /// Does one step of an insertion sort, and returns the new count. A full list loses its last entry.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Insert(ReadOnlySpan<float> scores, int index, Span<int> indices, int count)
    {
        count = Math.Min(count + 1, indices.Length);
        int rank = count - 1;
        while (rank > 0 && scores[indices[rank - 1]] < scores[index])
        {
            indices[rank] = indices[rank - 1];
            rank--;
        }

        indices[rank] = index;
        return count;
    }
}
