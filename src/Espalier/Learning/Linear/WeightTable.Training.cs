using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;

namespace Espalier.Learning.Linear;

/// <content>
/// Online learning, by the perceptron's rule or AdaGrad's, with averaged weights (Collins 2002).
/// Summing all weights after every example would be far too slow. Instead each weight w has a timed sum u, to which a
/// change c during example t adds c × t. At time T the average of the weight is then w − u / T (Daumé 2006).
/// </content>
internal sealed unsafe partial class WeightTable
{
    private const int InitialCapacity = 1024;

    // AdaGrad's first step of a weight is this integer, which leaves room for the later steps to shrink.
    private const int AdaGradScale = 64;

    // Averages are rounded to sixteenths at best.
    private const int MaxAverageScale = 16;

    // No average gets larger than this, so that the sum of several large ones still fits in 16 bits.
    private const float MaxAverageMagnitude = 4096;

    // The timed sums of single weights, which only a table in training has: [bucketCount, SlotsPerBucket].
    private NativeBuffer<float>? singleTimedSums;

    // The number of the current training example, counted from one. In a table without averaging it stays zero.
    private long time = 1;

    // For AdaGrad, how often each weight has changed. That is the sum of its squared gradients, as those are all ±1.
    private WeightTable? updateCounts;

    // If this is set, only the features that it has can get weights.
    private WeightTable? allowedFeatures;

    // The size of the last average, which is a good guess at that of the next.
    private int lastAverageFeatureCount;

    /// <summary>Whether the weights were rounded to fit in bytes.</summary>
    public bool FitsInBytes => largestMagnitude <= sbyte.MaxValue && Scale < MaxAverageScale;

    /// <summary>Makes an empty table to train by the perceptron's rule.</summary>
    public static WeightTable CreatePerceptron(int classes, ScoringKernels? kernels = null)
    {
        WeightTable table = new(classes, InitialCapacity, kernels: kernels);
        table.AllocateTimedSums();
        return table;
    }

    /// <summary>
    /// Makes an empty table to train by AdaGrad (Duchi, Hazan and Singer 2011), where the nth change of a weight is
    /// divided by the square root of n.
    /// </summary>
    public static WeightTable CreateAdaGrad(int classes)
    {
        WeightTable table = new(classes, InitialCapacity, AdaGradScale);
        table.updateCounts = new(classes, InitialCapacity);
        table.AllocateTimedSums();
        return table;
    }

    /// <summary>
    /// Makes an empty table for a learner that converges by itself, such as <see cref="MulticlassSvm"/>. Its
    /// <see cref="Average"/> is its last weights. Its scale is the finest that an average can have, so they are not
    /// multiplied again.
    /// </summary>
    public static WeightTable CreateUnaveraged(int classes)
    {
        // While no time passes, all timed sums are zero.
        WeightTable table = new(classes, InitialCapacity, MaxAverageScale) { time = 0 };
        table.AllocateTimedSums();
        return table;
    }

    /// <summary>Makes an empty perceptron that will take no other features than this table has.</summary>
    public WeightTable CreatePerceptronForSameFeatures()
    {
        WeightTable table = new(ClassCount, FeatureCount, kernels: kernels) { allowedFeatures = this };
        table.AllocateTimedSums();
        return table;
    }

    /// <summary>Gives the table's memory back at once. The table must not be used afterwards.</summary>
    public void Free()
    {
        buckets.Free();
        singleTimedSums?.Free();
        rowPool.Free();
        pairPool.Free();
    }

    /// <summary>Ends a training example, whether or not it changed any weight.</summary>
    public void EndExample() => time++;

    /// <summary>Changes the weights that some features have for a class.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(uint* keys, int count, int @class, int change)
    {
        Prefetch(keys, count);
        (updateCounts ?? allowedFeatures)?.Prefetch(keys, count);
        PrefetchWeights(keys, count, @class);
        for (int i = 0; i < count; i++)
        {
            // Zero marks an empty slot, so it is the key of a feature that has no weights and gets none.
            uint key = keys[i];
            if (key == 0 || (allowedFeatures is not null && !allowedFeatures.Contains(key)))
            {
                continue;
            }

            int step = change;
            if (updateCounts is not null)
            {
                int updateCount = updateCounts.AddToWeight(key, new ClassWeight(@class, 1));
                step *= Math.Max(1, (int)Math.Round(Scale / Math.Sqrt(updateCount)));
            }

            AddToWeight(key, new ClassWeight(@class, step, TimedSum: step * time));
        }
    }

    /// <summary>Makes a table of the weights averaged over all examples so far, and prunes it.</summary>
    /// <param name="featureThreshold">
    /// A feature is left out unless the magnitude of one of its weights reaches this.
    /// </param>
    /// <param name="weightThreshold">A weight is left out unless its magnitude exceeds this.</param>
    /// <param name="inBytes">Whether to round the weights as coarsely as it takes to fit them in bytes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WeightTable Average(double featureThreshold = 0, double weightThreshold = 0, bool inBytes = false)
    {
        float rescaling = ChooseRescaling(inBytes);
        float inverseTime = 1f / Math.Max(1, time);
        WeightTable average = new(ClassCount, lastAverageFeatureCount, rescaling * Scale, kernels);
        ClassWeight[] weights = CreateReadBuffer();
        for (int slot = FindNextSlot(-1); slot >= 0; slot = FindNextSlot(slot))
        {
            // The averages that are kept overwrite the weights from the front, without a branch on their size.
            int keptCount = 0;
            int largest = 0;
            foreach (ClassWeight weight in weights.AsSpan(0, ReadWeights(slot, weights)))
            {
                int value = (int)MathF.Round((weight.Value - (weight.TimedSum * inverseTime)) * rescaling);
                weights[keptCount] = new ClassWeight(weight.Class, value);
                keptCount += Math.Abs(value) > weightThreshold * average.Scale ? 1 : 0;
                largest = Math.Max(largest, Math.Abs(value));
            }

            if (keptCount > 0 && largest >= featureThreshold * average.Scale)
            {
                average.InsertFeature(buckets.Pointer[slot], weights.AsSpan(0, keptCount));
            }
        }

        lastAverageFeatureCount = average.FeatureCount;
        return average;
    }

    /// <summary>
    /// Sets all weights to zero but keeps their average, which so becomes that of several perceptrons: a Bayes point
    /// machine (Herbrich, Graepel and Campbell 2001).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ResetWeights()
    {
        ClassWeight[] weights = CreateReadBuffer();
        for (int slot = FindNextSlot(-1); slot >= 0; slot = FindNextSlot(slot))
        {
            foreach (ClassWeight weight in weights.AsSpan(0, ReadWeights(slot, weights)))
            {
                TryAddInPlace(slot, new ClassWeight(weight.Class, -weight.Value, -weight.Value * time), out _);
            }
        }
    }

    /// <summary>The index of a slot's timed sum: buckets of sums are half as long as buckets of keys.</summary>
    private static int GetTimedSumIndex(int slot) => ((slot >> 1) & -SlotsPerBucket) + (slot & (SlotsPerBucket - 1));

    private void AllocateTimedSums()
    {
        rowPool.KeepTimedSums();
        pairPool.KeepTimedSums();
        singleTimedSums = NativeBuffer<float>.CreateCleared(buckets.Length / 2);
    }

    /// <summary>Chooses the factor by which averages are multiplied before they are rounded to integers.</summary>
    private float ChooseRescaling(bool inBytes)
    {
        float finest = MaxAverageScale / (float)Scale;
        float largestThatFits = inBytes
            ? sbyte.MaxValue / FindLargestAverage()
            : MaxAverageMagnitude / Math.Max(1, largestMagnitude);
        return Math.Min(finest, largestThatFits);
    }

    /// <summary>Finds the largest magnitude of any averaged weight, or one if that is more.</summary>
    private float FindLargestAverage()
    {
        ClassWeight[] weights = CreateReadBuffer();
        float largest = 1;
        for (int slot = FindNextSlot(-1); slot >= 0; slot = FindNextSlot(slot))
        {
            foreach (ClassWeight weight in weights.AsSpan(0, ReadWeights(slot, weights)))
            {
                largest = Math.Max(largest, Math.Abs(weight.Value - (weight.TimedSum / Math.Max(1, time))));
            }
        }

        return largest;
    }

    /// <summary>Starts fetching the weights that an update will change and their timed sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PrefetchWeights(uint* keys, int count, int @class)
    {
        for (int i = 0; Sse.IsSupported && i < count; i++)
        {
            int slot = FindSlot(keys[i]);
            WeightEntry entry = EntryAt(slot);
            if (entry.Kind == WeightEntryKind.Single)
            {
                Sse.Prefetch0(singleTimedSums!.Pointer + GetTimedSumIndex(slot));
            }
            else
            {
                long cell = entry.PoolOffset + (entry.Kind == WeightEntryKind.Sparse ? 0 : @class);
                Sse.Prefetch0(PoolOf(entry).Cells + cell);
                Sse.Prefetch0(PoolOf(entry).TimedSumAt(cell));
            }
        }
    }
}
