using System.Runtime.CompilerServices;
using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;

namespace Espalier.Learning.Linear;

/// <content>
/// Reading and changing the weights of one feature. A feature starts with a single weight, and moves to a larger
/// <see cref="WeightEntryKind"/> when it gets a class that it has no room for. The room that it leaves is not reused.
/// </content>
internal sealed unsafe partial class WeightTable
{
    private const int SparseCells = 2 * SparsePairs;
    private const int HugeBucketCount = 1 << 20;

    // Sparse features share cache lines. This is where the next one goes, unless it is the end of a line.
    private int nextSparseOffset;

    // The largest magnitude that any weight has ever had.
    private int largestMagnitude;

    /// <summary>Visits the features by ascending key, each with its weights by ascending class.</summary>
    public void ForEachFeature(Action<uint, ReadOnlySpan<ClassWeight>> visit)
    {
        uint[] keys = new uint[FeatureCount];
        int[] slots = new int[FeatureCount];
        int featureCount = 0;
        for (int slot = FindNextSlot(-1); slot >= 0; slot = FindNextSlot(slot))
        {
            keys[featureCount] = buckets.Span[slot];
            slots[featureCount] = slot;
            featureCount++;
        }

        Array.Sort(keys, slots);
        ClassWeight[] buffer = CreateReadBuffer();
        for (int i = 0; i < keys.Length; i++)
        {
            Span<ClassWeight> weights = buffer.AsSpan(0, ReadWeights(slots[i], buffer));
            weights.Sort((a, b) => a.Class - b.Class);
            visit(keys[i], weights);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref WeightEntry EntryAt(int slot) => ref *(WeightEntry*)(buckets.Pointer + slot + SlotsPerBucket);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Contains(uint key) => *FindKeyCell(buckets.Pointer, bucketCount, key) != 0;

    /// <summary>Finds the slot of a feature, or else the empty one where it would go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FindSlot(uint key) => (int)(FindKeyCell(buckets.Pointer, bucketCount, key) - buckets.Pointer);

    /// <summary>Finds the first slot in use after the given one. The number -1 stands for both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FindNextSlot(int slot)
    {
        slot++;
        while (slot < buckets.Length)
        {
            bool isKeyCell = (slot & SlotsPerBucket) == 0;
            if (isKeyCell && buckets.Pointer[slot] != 0)
            {
                return slot;
            }

            // A bucket fills from the front, so the search goes on at the start of the next.
            slot = (slot | (CellsPerBucket - 1)) + 1;
        }

        return -1;
    }

    /// <summary>Finds the slot of a feature. A new feature gets one, with a weight of zero for the class.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FindOrAddSlot(uint key, int @class)
    {
        // At four and a half features to a bucket, the table makes room for half as many again. A huge one trades a
        // little speed for memory: it waits for six, and then grows by a quarter.
        bool isHuge = bucketCount >= HugeBucketCount;
        if (FeatureCount >= (isHuge ? bucketCount * 6 : bucketCount * 9 / 2))
        {
            Rehash(isHuge ? bucketCount * 5 / 4 : CountBucketsFor(FeatureCount * 3 / 2));
        }

        uint* keyCell = FindKeyCell(buckets.Pointer, bucketCount, key);
        if (*keyCell == 0)
        {
            *keyCell = key;
            *(WeightEntry*)(keyCell + SlotsPerBucket) = WeightEntry.ForClass(@class);
            FeatureCount++;
        }

        return (int)(keyCell - buckets.Pointer);
    }

    private void Rehash(uint newBucketCount)
    {
        var newBuckets = NativeBuffer<uint>.CreateCleared(checked((int)newBucketCount * CellsPerBucket));
        NativeBuffer<float>? newTimedSums = singleTimedSums is null
            ? null
            : NativeBuffer<float>.CreateCleared(newBuckets.Length / 2);
        for (int slot = FindNextSlot(-1); slot >= 0; slot = FindNextSlot(slot))
        {
            uint key = buckets.Pointer[slot];
            uint* newKeyCell = FindKeyCell(newBuckets.Pointer, newBucketCount, key);
            *newKeyCell = key;
            *(WeightEntry*)(newKeyCell + SlotsPerBucket) = EntryAt(slot);
            int newSlot = (int)(newKeyCell - newBuckets.Pointer);
            newTimedSums?.Pointer[GetTimedSumIndex(newSlot)] = singleTimedSums!.Pointer[GetTimedSumIndex(slot)];
        }

        buckets.Free();
        singleTimedSums?.Free();
        buckets = newBuckets;
        bucketCount = newBucketCount;
        singleTimedSums = newTimedSums;
    }

    /// <summary>Makes a buffer that is long enough for <see cref="ReadWeights"/> of any feature.</summary>
    private ClassWeight[] CreateReadBuffer() => new ClassWeight[Width + 1];

    /// <summary>
    /// Copies out a feature's weights, and returns their number. The buffer needs room for one more: to avoid branches,
    /// every candidate is written, and only those in use are counted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadWeights(int slot, Span<ClassWeight> weights)
    {
        WeightEntry entry = EntryAt(slot);
        if (entry.Kind == WeightEntryKind.Single)
        {
            float timedSum = singleTimedSums is null ? 0 : singleTimedSums.Pointer[GetTimedSumIndex(slot)];
            weights[0] = new ClassWeight(entry.Class, entry.Value, timedSum);
            return 1;
        }

        WeightPool pool = PoolOf(entry);
        short* cells = pool.Cells + entry.PoolOffset;
        float* timedSums = pool.HasTimedSums ? pool.TimedSumAt(entry.PoolOffset) : null;
        int count = 0;
        if (entry.Kind == WeightEntryKind.Sparse)
        {
            for (int i = 0; i < SparseCells; i += 2)
            {
                weights[count] = new ClassWeight(cells[i], cells[i + 1], timedSums is null ? 0 : timedSums[i / 2]);
                count += cells[i] < Width ? 1 : 0;
            }

            return count;
        }

        int rowWidth = entry.Kind == WeightEntryKind.WideRow ? Width : narrowWidth;
        for (int @class = 0; @class < rowWidth; @class++)
        {
            // A weight that has come back to zero still has an average.
            float timedSum = timedSums is null ? 0 : timedSums[@class];
            weights[count] = new ClassWeight(@class, cells[@class], timedSum);
            count += ((ushort)cells[@class] | BitConverter.SingleToUInt32Bits(timedSum)) != 0 ? 1 : 0;
        }

        return count;
    }

    /// <summary>Adds a new feature with all its weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InsertFeature(uint key, ReadOnlySpan<ClassWeight> weights) =>
        StoreWeights(FindOrAddSlot(key, weights[0].Class), weights);

    /// <summary>Gives a feature new room, of the smallest kind that holds these weights, and puts them there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StoreWeights(int slot, ReadOnlySpan<ClassWeight> weights)
    {
        if (weights.Length > SparsePairs)
        {
            EntryAt(slot) = AllocateRow(weights);
        }
        else if (weights.Length > 1)
        {
            EntryAt(slot) = AllocateSparsePairs();
        }
        else
        {
            EntryAt(slot) = WeightEntry.ForClass(weights[0].Class);
            singleTimedSums?.Span[GetTimedSumIndex(slot)] = 0;
        }

        foreach (ClassWeight weight in weights)
        {
            TryAddInPlace(slot, weight, out _);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WeightEntry AllocateRow(ReadOnlySpan<ClassWeight> weights)
    {
        bool hasRareClass = false;
        foreach (ClassWeight weight in weights)
        {
            hasRareClass |= weight.Class >= narrowWidth;
        }

        return hasRareClass
            ? WeightEntry.PointingTo(rowPool.Allocate(Width), WeightEntryKind.WideRow)
            : WeightEntry.PointingTo(rowPool.Allocate(narrowWidth), WeightEntryKind.NarrowRow);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WeightEntry AllocateSparsePairs()
    {
        bool isLineFull = nextSparseOffset % ScoringKernels.ShortsPerLine == 0;
        int offset = isLineFull ? pairPool.Allocate(ScoringKernels.ShortsPerLine) : nextSparseOffset;
        nextSparseOffset = offset + SparseCells;

        // An unused pair adds zero to a class in the padding after the scores. These classes are spread over the
        // padding, because additions to the same cell would wait for each other.
        for (int pair = 0; pair < SparsePairs; pair++)
        {
            int paddingClass = Width + (((offset / 2) + pair) % ScorePadding);
            pairPool.Cells[offset + (2 * pair)] = (short)paddingClass;
        }

        return WeightEntry.PointingTo(offset, WeightEntryKind.Sparse);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WeightPool PoolOf(WeightEntry entry) => entry.Kind == WeightEntryKind.Sparse ? pairPool : rowPool;

    /// <summary>
    /// Adds a change to a feature's weight, whether or not it has one yet, and returns the new value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AddToWeight(uint key, ClassWeight change)
    {
        int slot = FindOrAddSlot(key, change.Class);
        if (TryAddInPlace(slot, change, out short newValue))
        {
            return newValue;
        }

        MoveWithNewClass(slot, change);
        return change.Value;
    }

    /// <summary>Moves a feature to new room, which also holds a weight for a class that it had no room for.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveWithNewClass(int slot, ClassWeight newWeight)
    {
        // A wide row never lacks room, so the feature has at most the weights of a narrow one.
        Span<ClassWeight> weights = stackalloc ClassWeight[MaxNarrowWidth + 1];
        int count = ReadWeights(slot, weights);
        weights[count] = newWeight;
        StoreWeights(slot, weights[..(count + 1)]);
    }

    /// <summary>Adds a change to a weight and to its timed sum, unless the feature has no room for the class.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAddInPlace(int slot, ClassWeight change, out short newValue)
    {
        ref WeightEntry entry = ref EntryAt(slot);
        if (entry.Kind == WeightEntryKind.Single && entry.Class == change.Class)
        {
            newValue = AddSaturating(entry.Value, change.Value);
            entry = entry.WithValue(newValue);
            singleTimedSums?.Pointer[GetTimedSumIndex(slot)] += change.TimedSum;
            return true;
        }

        long cell = FindOrAddCell(entry, change.Class);
        if (cell < 0)
        {
            newValue = 0;
            return false;
        }

        WeightPool pool = PoolOf(entry);
        newValue = AddSaturating(pool.Cells[cell], change.Value);
        pool.Cells[cell] = newValue;
        if (pool.HasTimedSums)
        {
            *pool.TimedSumAt(cell) += change.TimedSum;
        }

        return true;
    }

    /// <summary>
    /// Finds the cell of its pool that holds a feature's weight for a class, or returns -1 if there is no room for one.
    /// A sparse feature gives a new class its first unused pair.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long FindOrAddCell(WeightEntry entry, int @class)
    {
        if (entry.Kind == WeightEntryKind.WideRow || (entry.Kind == WeightEntryKind.NarrowRow && @class < narrowWidth))
        {
            return entry.PoolOffset + @class;
        }

        if (entry.Kind == WeightEntryKind.Sparse)
        {
            long end = entry.PoolOffset + SparseCells;
            for (long pair = entry.PoolOffset; pair < end; pair += 2)
            {
                int pairClass = pairPool.Cells[pair];
                if (pairClass == @class || pairClass >= Width)
                {
                    pairPool.Cells[pair] = (short)@class;
                    return pair + 1;
                }
            }
        }

        return -1;
    }

    /// <summary>Adds a change to a weight within the limits of 16 bits, and notes the largest magnitude.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private short AddSaturating(int value, int change)
    {
        int sum = Math.Clamp(value + change, -short.MaxValue, short.MaxValue);

        // The sign cannot be predicted. Math.Abs would branch on it, and Math.Max does not.
        largestMagnitude = Math.Max(largestMagnitude, Math.Max(sum, -sum));
        return (short)sum;
    }
}
