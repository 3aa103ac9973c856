using System.Runtime.CompilerServices;

namespace Espalier.Parsers.Neural.Layers;

/// <summary>
/// Sorts the signed distance between two words into buckets. Distances up to 8 have a bucket each. Beyond that each
/// doubling has two (9–12, 13–16, 17–24, 25–32, 33–48, 49–64), and the last bucket takes the rest.
/// </summary>
internal static class DistanceBuckets
{
    public const int Count = 2 * BucketsPerDirection;

    private const int BucketsPerDirection = 16;
    private const int MaxExactDistance = 8;

    /// <summary>All distances beyond this share its bucket.</summary>
    private const int MaxTabulated = 128;

    private static readonly byte[] Table =
    [
        .. Enumerable.Range(-MaxTabulated, (2 * MaxTabulated) + 1).Select(offset => (byte)ComputeBucket(offset)),
    ];

    /// <summary>The bucket for a target's position minus that of the word that points at it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FindBucket(int offset) =>
        Table[Math.Min(Math.Max(offset, -MaxTabulated), MaxTabulated) + MaxTabulated];

    /// <summary>Adds to the score of each target that of its distance from a word.</summary>
    public static unsafe void AddScores(float* bucketScores, int word, float* targetScores, int length)
    {
        if (length > MaxTabulated)
        {
            for (int target = 0; target < length; target++)
            {
                targetScores[target] += bucketScores[FindBucket(target - word)];
            }

            return;
        }

        ReadOnlySpan<byte> buckets = Table.AsSpan(MaxTabulated - word, length);
        for (int target = 0; target < buckets.Length; target++)
        {
            targetScores[target] += bucketScores[buckets[target]];
        }
    }

    private static int ComputeBucket(int offset)
    {
        int distance = Math.Abs(offset);
        int bucket = distance;
        if (distance > MaxExactDistance)
        {
            int highestBit = int.Log2(distance - 1);
            int doublings = highestBit - int.Log2(MaxExactDistance);
            int upperHalf = ((distance - 1) >> (highestBit - 1)) & 1;
            bucket = Math.Min(BucketsPerDirection - 1, MaxExactDistance + 1 + (2 * doublings) + upperHalf);
        }

        return offset < 0 ? BucketsPerDirection + bucket : bucket;
    }
}
