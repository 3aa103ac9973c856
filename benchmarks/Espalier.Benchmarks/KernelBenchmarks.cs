using BenchmarkDotNet.Attributes;
using Espalier.Learning;
using Espalier.Numerics;

namespace Espalier.Benchmarks;

/// <summary>The lookups of the linear parsers alone, with what they allocate.</summary>
[MemoryDiagnoser]
[InProcess]
public unsafe class KernelBenchmarks
{
    private const int Classes = 112;
    private const int PerState = 64;

    private readonly AlignedBuffer<uint> keys = new(1 << 20);
    private readonly AlignedBuffer<int> scores = new(Classes + WeightTable.Slack);
    private WeightTable weights;
    private int next;

    /// <summary>A table that fits the cache, and one that does not.</summary>
    [Params(1 << 12, 1 << 20)]
    public int Features { get; set; }

    [GlobalSetup]
    public void Fill()
    {
        Rng rng = new(1);
        WeightTable learner = WeightTable.Perceptron(Classes);
        for (int i = 0; i < keys.Length; i++)
        {
            keys.Span[i] = Atom.Of((uint)rng.Next(Features));
            learner.Update(keys.Pointer + i, 1, rng.Next(Classes), 1);
        }

        learner.Tick();
        weights = learner.Averaged();
    }

    [Benchmark]
    public int ScoreOneState()
    {
        next = (next + PerState) % keys.Length;
        scores.Span.Clear();
        weights.Prefetch(keys.Pointer + next, PerState);
        weights.Score(keys.Pointer + next, PerState, scores.Pointer);
        return RowKernels.Best.ArgMax(scores.Pointer, Classes);
    }
}
