using System.Numerics;
using System.Runtime.CompilerServices;
using Espalier.Numerics;
using Espalier.Parsers.Charts;

namespace Espalier.Parsers.PseudoProjective.Latent;

/// <summary>
/// Inside and outside scores of the latent states in a forest. In training, that forest is one tree. Each node's scores
/// are scaled by a power of two of its own, so that nothing underflows, and inside times outside is the posterior.
/// Scratch memory for one thread.
/// </summary>
internal sealed unsafe class LatentChart
{
    private const int Impossible = int.MinValue / 4;

    /// <summary>A state that is less likely than this hands no outside score down.</summary>
    private const float Negligible = 1e-12f;

    private readonly AlignedBuffer<float> insides = new();
    private readonly AlignedBuffer<float> outsides = new();
    private readonly Scratch<int> exponents = new();
    private int stride;

    // The node after the last has one state of score one, and stands in for the left child of a unary rule.
    private int unit;

    private static int Lanes => Vector<float>.Count;

    /// <summary>Makes room. The caller then writes the inside scores of the nodes over words.</summary>
    public void Clear(int nodes, Layout layout)
    {
        (stride, unit) = (layout.Stride, nodes);
        new Span<float>(insides.Reserve((nodes + 1) * stride), (nodes + 1) * stride).Clear();
        new Span<float>(outsides.Reserve((nodes + 1) * stride), (nodes + 1) * stride).Clear();
        (exponents.Take(nodes + 1)[unit], InsideOf(unit)[0]) = (0, 1);
    }

    public Span<float> InsideOf(int node) => new(insides.Pointer + ((nint)node * stride), stride);

    public Span<float> OutsideOf(int node) => new(outsides.Pointer + ((nint)node * stride), stride);

    /// <summary>Returns the logarithm of the probability of the root, which may be minus infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Inside(LatentGrammar grammar, ReadOnlySpan<Edge> edges, int root)
    {
        Block[] blocks = grammar.Layout.Blocks;
        fixed (float* rules = grammar.Rules)
        {
            for (int first = 0, end; first < edges.Length; first = end)
            {
                (end, int head, int exponent) = (Hypergraph.EndOfGroup(edges, first), edges[first].Head, Impossible);
                foreach (ref readonly Edge edge in edges[first..end])
                {
                    exponent = edge.IsWord ? 0 : Math.Max(exponent, ExponentBelow(edge));
                }

                foreach (ref readonly Edge edge in edges[first..end])
                {
                    if (!edge.IsWord && Power(ExponentBelow(edge) - exponent) is > 0 and var factor)
                    {
                        if (edge.Rule == ForestBuilder.Identity)
                        {
                            Floats.AddScaled(InsideOf(edge.Left), factor, InsideOf(head));
                        }
                        else
                        {
                            Raise(edge, blocks[edge.Rule], rules, factor);
                        }
                    }
                }

                float sum = Floats.Sum(InsideOf(head));
                int shift = sum is > 1e-35f and < 1e35f
                    ? (BitConverter.SingleToInt32Bits(sum) >> 23) - 127
                    : Impossible;
                exponents[head] = Math.Max(Impossible, exponent + shift);
                Floats.Blend(InsideOf(head), 0, InsideOf(head), shift == Impossible ? 0 : Power(-shift));
            }
        }

        return exponents[root] < Impossible / 2
            ? double.NegativeInfinity
            : Math.Log(InsideOf(root)[0]) + (exponents[root] * Math.Log(2));
    }

    /// <param name="grammar">As for <see cref="Inside"/>, which must have found a parse.</param>
    /// <param name="edges">The same.</param>
    /// <param name="root">The same.</param>
    /// <param name="posteriors">Gets one for each edge, unless it is empty.</param>
    /// <param name="uses">Unless it is empty, gets the expected count of each rule divided by its probability.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Outside(
        LatentGrammar grammar,
        ReadOnlySpan<Edge> edges,
        int root,
        Span<double> posteriors,
        Span<float> uses
    )
    {
        Block[] blocks = grammar.Layout.Blocks;
        OutsideOf(root)[0] = 1 / InsideOf(root)[0];
        fixed (
            float* rules = grammar.Rules,
                counts = uses
        )
        {
            for (int i = edges.Length - 1; i >= 0; i--)
            {
                ref readonly Edge edge = ref edges[i];
                float factor = edge.IsWord ? 1 : Power(ExponentBelow(edge) - exponents[edge.Head]),
                    posterior = 0;
                if (edge.IsWord || edge.Rule == ForestBuilder.Identity)
                {
                    int below = edge.IsWord ? edge.Head : edge.Left;
                    for (int at = 0; at < stride; at += Lanes)
                    {
                        posterior +=
                            factor
                            * Vector.Dot(new Vector<float>(OutsideOf(edge.Head)[at..]), new(InsideOf(below)[at..]));
                    }

                    Floats.AddScaled(OutsideOf(edge.Head), edge.IsWord ? 0 : factor, OutsideOf(below));
                }
                else
                {
                    posterior = Lower(edge, blocks[edge.Rule], rules, counts, factor);
                }

                if (!posteriors.IsEmpty)
                {
                    posteriors[i] = posterior;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Power(int exponent) =>
        exponent < -120 ? 0 : BitConverter.Int32BitsToSingle((Math.Min(exponent, 120) + 127) << 23);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ExponentBelow(in Edge edge) => exponents[edge.Left] + (edge.Right < 0 ? 0 : exponents[edge.Right]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (nint Left, nint Right) PlacesOf(in Edge edge) =>
        edge.Right < 0
            ? ((nint)unit * stride, (nint)edge.Left * stride)
            : ((nint)edge.Left * stride, (nint)edge.Right * stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Raise(in Edge edge, Block block, float* rules, float factor)
    {
        (nint leftAt, nint rightAt) = PlacesOf(edge);
        float* left = insides.Pointer + leftAt,
            right = insides.Pointer + rightAt,
            parents = insides.Pointer + ((nint)edge.Head * stride);
        (int lefts, int width, nint slab) = (block.Lefts, block.Width, block.Slab);

        // Two states of the parent at a time, to share the loads of the left child; an odd last one is done twice.
        for (int parent = 0; parent < block.Parents; parent += 2)
        {
            nint next = parent + 1 < block.Parents ? slab : 0;
            Vector<float> sum = default,
                nextSum = default;
            for (int at = 0; at < width; at += Lanes)
            {
                float* row = rules + block.Start + (parent * slab) + at;
                Vector<float> one = default,
                    two = default;
                for (int state = 0; state < lefts; state++, row += width)
                {
                    Vector<float> score = new(left[state]);
                    one = Vector.MultiplyAddEstimate(score, Vector.Load(row), one);
                    two = Vector.MultiplyAddEstimate(score, Vector.Load(row + next), two);
                }

                (sum, nextSum) = (sum + (one * Vector.Load(right + at)), nextSum + (two * Vector.Load(right + at)));
            }

            parents[parent] += factor * Vector.Sum(sum);
            parents[parent + 1] += next == 0 ? 0 : factor * Vector.Sum(nextSum);
        }
    }

    /// <summary>Hands an edge's outside scores to its children, and returns its posterior.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private float Lower(in Edge edge, Block block, float* rules, float* counts, float factor)
    {
        float* scores = stackalloc float[1 << Layout.MostCycles];
        int* starts = stackalloc int[1 << Layout.MostCycles];
        float* above = outsides.Pointer + ((nint)edge.Head * stride),
            own = insides.Pointer + ((nint)edge.Head * stride);
        int live = 0;
        for (int parent = 0; parent < block.Parents; parent++)
        {
            scores[live] = above[parent] * factor;
            starts[live] = block.Start + (parent * block.Slab);
            live += above[parent] * own[parent] > Negligible ? 1 : 0;
        }

        (nint leftAt, nint rightAt) = PlacesOf(edge);
        float* left = insides.Pointer + leftAt,
            toLeft = outsides.Pointer + leftAt;
        float posterior = 0;
        for (int at = 0; at < block.Width && live > 0; at += Lanes)
        {
            Vector<float> right = Vector.Load(insides.Pointer + rightAt + at),
                toRight = default;
            for (int state = 0; state < block.Lefts; state++)
            {
                float* row = rules + (state * block.Width) + at;
                Vector<float> sum = default,
                    both = right * left[state];
                for (int i = 0; i < live; i++)
                {
                    Vector<float> score = new(scores[i]);
                    sum = Vector.MultiplyAddEstimate(score, Vector.Load(row + starts[i]), sum);
                    if (counts is not null)
                    {
                        float* count = counts + (row - rules) + starts[i];
                        Vector.MultiplyAddEstimate(score, both, Vector.Load(count)).Store(count);
                    }
                }

                toRight += sum * left[state];
                toLeft[state] += Vector.Sum(sum * right);
            }

            (Vector.Load(outsides.Pointer + rightAt + at) + toRight).Store(outsides.Pointer + rightAt + at);
            posterior += Vector.Sum(toRight * right);
        }

        return posterior;
    }
}
