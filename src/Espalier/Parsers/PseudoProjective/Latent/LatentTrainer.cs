using Espalier.Numerics;
using Espalier.Parsers.Charts;

namespace Espalier.Parsers.PseudoProjective.Latent;

/// <summary>
/// Trains one grammar by splitting, EM, merging and smoothing (Petrov, Barrett, Thibaux and Klein 2006).
/// </summary>
internal sealed class LatentTrainer
{
    private const int StepsAfterSplit = 40;
    private const int StepsAfterMerge = 15;
    private const double Noise = 0.1;

    /// <summary>The treebank is summed in pieces of about so many words, however many threads there are.</summary>
    private const int WordsPerShard = 28_000;

    private readonly Example[][] shards;
    private readonly Signatures signatures;
    private readonly Smoothing smoothing;
    private readonly ParallelOptions parallel;
    private float[][] sums = [];

    public LatentTrainer(
        Backbone backbone,
        Example[] examples,
        Signatures signatures,
        Smoothing smoothing,
        ParallelOptions parallel
    )
    {
        int count = (int)Math.Clamp(examples.Sum(example => (long)example.Entries.Length) / WordsPerShard, 1, 32);
        (shards, this.signatures, this.smoothing, this.parallel) = (
            [.. examples.Chunk((examples.Length + count - 1) / count)],
            signatures,
            smoothing,
            parallel
        );
        Grammar = new(LatentCounts.Of(backbone), signatures, smoothing);
        Ancestors = [.. backbone.Labels.Select(_ => new int[1])];
    }

    public LatentGrammar Grammar { get; private set; }

    /// <summary>
    /// For each symbol and state, the state that it stems from, as they were at <see cref="MarkAncestors"/>.
    /// </summary>
    public int[][] Ancestors { get; private set; }

    public void MarkAncestors() =>
        Ancestors = [.. Grammar.Layout.States.Select(states => Enumerable.Range(0, states).ToArray())];

    public void Cycle(Rng rng)
    {
        Split(rng);
        Repeat(StepsAfterSplit);
        MergeHalf();
        Repeat(StepsAfterMerge);
    }

    public void Split(Rng rng)
    {
        Grammar = new(Grammar.Counts.Split(rng, Noise), signatures, smoothing);
        Ancestors =
        [
            .. Ancestors.Zip(
                Grammar.Layout.States,
                (own, states) => Enumerable.Range(0, states).Select(state => own[state / 2]).ToArray()
            ),
        ];
    }

    /// <summary>One step of EM. Returns the log likelihood before it, up to a constant.</summary>
    public double Step()
    {
        (Layout layout, float[] counts) = (Grammar.Layout, Grammar.Counts.Values);
        sums =
            sums is [var any, ..] && any.Length == counts.Length
                ? sums
                : [.. shards.Select(_ => new float[counts.Length])];
        double likelihood = ForAll(
            (shard, example, chart) =>
            {
                chart.Outside(Grammar, example.Edges, example.Edges.Length - 1, [], sums[shard]);
                for (int word = 0; word < example.Entries.Length; word++)
                {
                    Floats.Multiply(chart.InsideOf(word), chart.OutsideOf(word), 1e-12f);
                    Floats.AddScaled(
                        chart.OutsideOf(word),
                        1,
                        sums[shard].AsSpan(layout.WordAt(example.Entries[word]), layout.Stride)
                    );
                }
            }
        );
        for (int shard = 0; shard < sums.Length; shard++)
        {
            Floats.Blend(sums[shard], 1, counts, shard == 0 ? 0 : 1);
            Array.Clear(sums[shard]);
        }

        Floats.Multiply(Grammar.Rules, counts.AsSpan(0, layout.FirstWord), 1e-12f);
        Grammar.Estimate();
        return likelihood;
    }

    private void Repeat(int steps)
    {
        for (int step = 0; step < steps; step++)
        {
            Step();
        }
    }

    /// <summary>Computes the inside scores of every tree, and hands on those that have a probability.</summary>
    private double ForAll(Action<int, Example, LatentChart> visit)
    {
        double[] likelihoods = new double[shards.Length];
        WordCount[] entries = Grammar.Layout.Backbone.Words.Entries;
        Parallel.For(
            0,
            shards.Length,
            parallel,
            shard =>
            {
                LatentChart chart = new();
                foreach (Example example in shards[shard])
                {
                    chart.Clear(example.Edges.Length, Grammar.Layout);
                    for (int word = 0; word < example.Entries.Length; word++)
                    {
                        // A word that is seen once would only learn its own guess by heart.
                        int entry = example.Entries[word];
                        bool isOwn = entries[entry].Count > 1 || smoothing.Signature == 0;
                        Grammar.Emit(
                            entries[entry].Tag,
                            isOwn ? entry : -1,
                            signatures.OfEntries[entry],
                            chart.InsideOf(word)
                        );
                    }

                    if (chart.Inside(Grammar, example.Edges, example.Edges.Length - 1) is > double.MinValue and var own)
                    {
                        likelihoods[shard] += own;
                        visit(shard, example, chart);
                    }
                }
            }
        );
        return likelihoods.Sum();
    }

    /// <summary>Undoes the half of the splits that the likelihood misses least, each estimated node by node.</summary>
    private void MergeHalf()
    {
        (Layout layout, float[] totals) = (Grammar.Layout, Grammar.Counts.Totals());
        double[][] losses = [.. shards.Select(_ => new double[totals.Length])];
        ForAll(
            (shard, example, chart) =>
            {
                chart.Outside(Grammar, example.Edges, example.Edges.Length - 1, [], []);
                foreach (Edge edge in example.Edges)
                {
                    int symbol = edge.IsWord ? edge.Rule : layout.Backbone.Rules[edge.Rule].Parent;
                    Span<float> inside = chart.InsideOf(edge.Head),
                        outside = chart.OutsideOf(edge.Head);
                    for (int a = 0, b = 1, at = symbol * layout.Stride; b < layout.States[symbol]; a += 2, b += 2)
                    {
                        double apart = (inside[a] * outside[a]) + (inside[b] * outside[b]),
                            share = totals[at + a] / (totals[at + a] + totals[at + b] + 1e-20),
                            merged = ((share * inside[a]) + ((1 - share) * inside[b])) * (outside[a] + outside[b]);
                        losses[shard][at + a] -= Math.Log(Math.Max(1e-10, 1 - apart + merged));
                    }
                }
            }
        );
        (int Symbol, int State)[] splits =
        [
            .. layout
                .States.SelectMany(
                    (states, symbol) =>
                        Enumerable.Range(0, states / 2).Select(pair => (Symbol: symbol, State: (2 * pair) + 1))
                )
                .OrderBy(split => losses.Sum(own => own[(split.Symbol * layout.Stride) + split.State - 1])),
        ];
        HashSet<(int, int)> undone = [.. splits.Take(splits.Length / 2)];
        int[][] targets =
        [
            .. layout.States.Select(
                (states, symbol) =>
                    Enumerable
                        .Range(0, states)
                        .Select(state => Enumerable.Range(1, state).Count(other => !undone.Contains((symbol, other))))
                        .ToArray()
            ),
        ];
        Grammar = new(Grammar.Counts.Merge(targets), signatures, smoothing);
        Ancestors =
        [
            .. Ancestors.Select((own, symbol) => own.Where((_, state) => !undone.Contains((symbol, state))).ToArray()),
        ];
    }
}
