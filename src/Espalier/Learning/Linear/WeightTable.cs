using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;

namespace Espalier.Learning.Linear;

/// <summary>
/// The 16-bit weights of a linear model, by feature key and class. A feature is looked up once for all classes, and the
/// score of a class is the sum of the features' weights for it. Reading is thread-safe as long as nothing writes.
/// </summary>
/// <remarks>
/// The table is a hash table with linear probing over buckets. A bucket is one cache line: eight keys, and then a
/// <see cref="WeightEntry"/> for each. The key zero marks an empty slot, and a bucket fills from the front. A slot is
/// known by the index of its key in the buffer of buckets.
/// Most features have a weight for one class, which their entry holds. The other entries point into a pool of
/// rows or one of pairs. Classes are
/// expected in order of frequency, so that most rows of weights can be narrow and stop before the rare classes.
/// </remarks>
internal sealed unsafe partial class WeightTable : IFeatureWeights
{
    /// <summary>
    /// A row of scores needs this many cells beyond its width. The unused pairs of sparse features add their zeros
    /// there, and so does the last cache line of a feature in a <see cref="ByteWeightTable"/>.
    /// </summary>
    public const int ScorePadding = ScoringKernels.BytesPerLine - ScoringKernels.ShortsPerLine;

    /// <summary>The limit on the number of classes, which must fit in the 14 bits that an entry has for them.</summary>
    public const int MaxClasses = 16_000;

    /// <summary>The buffer of <see cref="Gather"/> starts with so many cells for the lengths of its lists.</summary>
    public const int GatherHeaderLength = 4;

    private const int SlotsPerBucket = 8;
    private const int CellsPerBucket = 2 * SlotsPerBucket;
    private const int MinBuckets = 16;
    private const int SparsePairs = 4;
    private const int MaxNarrowWidth = 64;

    private readonly ScoringKernels kernels;
    private readonly WeightPool rowPool = new(cellsPerWeight: 1);
    private readonly WeightPool pairPool = new(cellsPerWeight: 2);
    private readonly int narrowWidth;
    private NativeBuffer<uint> buckets; // [bucketCount, keys and entries, SlotsPerBucket]
    private uint bucketCount;

    /// <summary>Makes an empty table that keeps no averages.</summary>
    /// <param name="classes">The number of classes.</param>
    /// <param name="capacity">The number of features to make room for.</param>
    /// <param name="scale">The integer that stands for a weight of one.</param>
    /// <param name="kernels">The instructions to score with; the scores are the same with all.</param>
    public WeightTable(int classes, int capacity = 0, double scale = 1, ScoringKernels? kernels = null)
    {
        if (classes > MaxClasses)
        {
            throw default(InputLocation).Error(
                $"the treebank's labels make {classes} classes to choose from, and at most {MaxClasses} are possible"
            );
        }

        ClassCount = classes;
        Width = ScoringKernels.PadWidth(Math.Max(classes, 1));
        Scale = scale;
        this.kernels = kernels ?? ScoringKernels.Best;
        narrowWidth = Math.Min(Width, MaxNarrowWidth);
        bucketCount = CountBucketsFor(capacity);
        buckets = NativeBuffer<uint>.CreateCleared((int)bucketCount * CellsPerBucket);
    }

    public int ClassCount { get; }

    /// <summary>The number of classes, padded for vector instructions.</summary>
    public int Width { get; }

    public double Scale { get; }

    /// <summary>The number of features.</summary>
    public int FeatureCount { get; private set; }

    /// <summary>
    /// The length of the buffer that <see cref="Gather"/> needs for so many features: the header, a list of entries for
    /// each of the four kinds, and the unsorted entries.
    /// </summary>
    public static int GetGatherBufferLength(int count) => GatherHeaderLength + (5 * GetGatherListStride(count));

    /// <summary>
    /// A list in that buffer has room for all features, and for a register that is stored at its end.
    /// </summary>
    public static int GetGatherListStride(int count) => count + ScoringKernels.MaxLanes;

    /// <summary>
    /// Adds the weights of some features to the scores of all classes, with no other work in between.
    /// </summary>
    [SkipLocalsInit]
    public void AddScores(uint* keys, int count, int* scores)
    {
        uint* gathered = stackalloc uint[GetGatherBufferLength(count)];
        Gather(keys, count, gathered);
        AddGathered(gathered, count, scores);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Prefetch(uint* keys, int count)
    {
        uint* firstBucket = buckets.Pointer;
        ulong size = bucketCount;
        for (uint* end = keys + count; Sse.IsSupported && keys < end; keys++)
        {
            Sse.Prefetch0(firstBucket + (GetHomeBucket(*keys, size) * CellsPerBucket));
        }
    }

    /// <summary>Looks features up, and sorts their entries by kind, so that no branch depends on that either.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(uint* keys, int count, uint* gathered)
    {
        int listStride = GetGatherListStride(count);
        var singles = (WeightEntry*)(gathered + GatherHeaderLength);
        WeightEntry* sparse = singles + listStride;
        WeightEntry* rows = sparse + listStride;
        WeightEntry* wideRows = rows + listStride;
        var unsorted = (uint*)(wideRows + listStride);
        LookUpEntries(keys, count, unsorted);
        FeatureKindCounts counts = kernels.SortByKind(unsorted, count, (uint*)singles, listStride);
        *(FeatureKindCounts*)gathered = counts;
        if (!Sse.IsSupported)
        {
            return;
        }

        short* cells = rowPool.Cells;
        short* pairCells = pairPool.Cells;
        for (nint i = 0; i < counts.Sparse; i++)
        {
            Sse.Prefetch0(pairCells + sparse[i].PoolOffset);
        }

        nint lastNarrowClass = narrowWidth - 1;
        for (nint i = 0; i < counts.Rows; i++)
        {
            short* row = cells + rows[i].PoolOffset;
            Sse.Prefetch0(row);
            Sse.Prefetch0(row + lastNarrowClass);
        }

        nint lastClass = Width - 1;
        for (nint i = 0; i < counts.WideRows; i++)
        {
            short* row = cells + wideRows[i].PoolOffset;
            Sse.Prefetch0(row + MaxNarrowWidth);
            Sse.Prefetch0(row + lastClass);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGathered(uint* gathered, int count, int* scores)
    {
        FeatureKindCounts counts = *(FeatureKindCounts*)gathered;
        int listStride = GetGatherListStride(count);
        var singles = (WeightEntry*)(gathered + GatherHeaderLength);
        WeightEntry* sparse = singles + listStride;
        WeightEntry* rows = sparse + listStride;
        WeightEntry* wideRows = rows + listStride;

        // All rows have the frequent classes, and only the wide ones have the rest.
        short* cells = rowPool.Cells;
        short* pairCells = pairPool.Cells;
        kernels.AddRows(cells, (uint*)rows, counts.Rows, scores, narrowWidth);
        if (narrowWidth < Width)
        {
            int restWidth = Width - narrowWidth;
            kernels.AddRows(cells + narrowWidth, (uint*)wideRows, counts.WideRows, scores + narrowWidth, restWidth);
        }

        for (nint i = 0; i < counts.Sparse; i++)
        {
            short* pairs = pairCells + sparse[i].PoolOffset; // [SparsePairs, class and weight]
            scores[pairs[0]] += pairs[1];
            scores[pairs[2]] += pairs[3];
            scores[pairs[4]] += pairs[5];
            scores[pairs[6]] += pairs[7];
        }

        for (nint i = 0; i < counts.Single; i++)
        {
            WeightEntry single = singles[i];
            scores[single.Class] += single.Value;
        }
    }

    /// <summary>
    /// With three buckets to ten features, one bucket in forty is full, and only then may a lookup have to go on to the
    /// next.
    /// </summary>
    private static uint CountBucketsFor(int features) => (uint)Math.Max(MinBuckets, features * 3L / 10);

    /// <summary>Keys are hashes already, so scaling one to the number of buckets is enough to spread them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong GetHomeBucket(uint key, ulong bucketCount) => (key * bucketCount) >> 32;

    /// <summary>
    /// Finds the cell that holds a key, or else the empty one where the key would go. The feature's entry is
    /// <see cref="SlotsPerBucket"/> cells further.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint* FindKeyCell(uint* firstBucket, ulong bucketCount, uint key)
    {
        ulong index = GetHomeBucket(key, bucketCount);
        while (true)
        {
            uint* bucket = firstBucket + (index * CellsPerBucket);
            Vector256<uint> storedKeys = Vector256.Load(bucket);
            Vector256<uint> isEqual = Vector256.Equals(storedKeys, Vector256.Create(key));
            Vector256<uint> isEmpty = Vector256.Equals(storedKeys, Vector256<uint>.Zero);
            uint candidates = (isEqual | isEmpty).ExtractMostSignificantBits();
            if (candidates != 0)
            {
                return bucket + BitOperations.TrailingZeroCount(candidates);
            }

            index = index + 1 == bucketCount ? 0 : index + 1;
        }
    }

    /// <summary>Writes the entry of each feature, or zero if it has none, and then a register of zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void LookUpEntries(uint* keys, nint count, uint* entries)
    {
        const int LastSlot = SlotsPerBucket - 1;
        uint* firstBucket = buckets.Pointer;
        ulong size = bucketCount;
        *(Vector512<uint>*)(entries + count) = default;
        for (nint i = 0; i < count; i++)
        {
            uint* bucket = firstBucket + (GetHomeBucket(keys[i], size) * CellsPerBucket);
            uint matches = Vector256
                .Equals(Vector256.Load(bucket), Vector256.Create(keys[i]))
                .ExtractMostSignificantBits();

            // Where no key matches, this reads the entry of the last slot, which is zero unless the bucket is full.
            uint slot = (uint)BitOperations.TrailingZeroCount(matches | (1 << LastSlot));
            entries[i] = bucket[SlotsPerBucket + (nuint)slot];

            // A miss in a full bucket is rare. Both conditions make one branch, since a miss alone cannot be predicted.
            uint onesIfMissed = (uint)((int)(matches - 1) >> 31);
            if ((bucket[LastSlot] & onesIfMissed) != 0)
            {
                entries[i] = FindKeyCell(firstBucket, size, keys[i])[SlotsPerBucket];
            }
        }
    }
}
