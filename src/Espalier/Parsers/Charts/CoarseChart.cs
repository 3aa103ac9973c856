using System.Numerics;
using System.Runtime.CompilerServices;
using Espalier.Numerics;

namespace Espalier.Parsers.Charts;

/// <summary>
/// Inside and outside scores of every symbol over every span. A symbol's scores for the spans of one length lie side
/// by side, so that a vector instruction applies a rule at several places of the sentence at once. Scratch memory for
/// one thread.
/// </summary>
internal sealed unsafe class CoarseChart(Pcfg grammar)
{
    /// <summary>These two bound the cubic time and the quadratic memory.</summary>
    public const int LongestSentence = 500;
    public const int MostItems = 24_000_000;

    /// <summary>Smaller scores count as zero, which keeps slow denormal numbers out.</summary>
    private const float Tiny = 1e-30f;

    /// <summary>Items that are less likely than this hand no outside score down.</summary>
    private const float Negligible = 1e-10f;

    private readonly AlignedBuffer<float> insides = new();
    private readonly AlignedBuffer<float> outsides = new();
    private readonly AlignedBuffer<float> unaries = new();
    private readonly int[] offsets = new int[LongestSentence + 2];

    // For each symbol, the shortest and the longest span that it has so far; and whether it has one of this length.
    private readonly (int Shortest, int Longest)[] extents = new (int, int)[grammar.SymbolCount];
    private readonly bool[] isPresent = new bool[grammar.SymbolCount];
    private int stride;
    private double logScale;

    public Pcfg Grammar => grammar;

    /// <summary>The number of words.</summary>
    public int Length { get; private set; }

    /// <summary>The logarithm of the probability of the sentence.</summary>
    public double LogProbability => Math.Log(Inside(grammar.Root, 0, Length)) - logScale;

    private static int Lanes => Vector<float>.Count;

    /// <summary>Fills the chart. False if there is no parse, or the sentence is too long.</summary>
    public bool Parse(TagChoice[][] words)
    {
        int n = Length = words.Length;
        if (n > LongestSentence || (long)n * (n + 1) / 2 * grammar.SymbolCount > MostItems)
        {
            return false;
        }

        for (int length = 1; length <= n; length++)
        {
            offsets[length + 1] = offsets[length] + Width(length);
        }

        // A vector may reach past the last span of a symbol.
        stride = offsets[n + 1] + Lanes;
        new Span<float>(insides.Reserve(stride * grammar.SymbolCount), stride * grammar.SymbolCount).Clear();
        unaries.Reserve(Width(1) * grammar.SymbolCount);
        Array.Fill(extents, (n + 1, 0));
        logScale = 0;
        foreach ((int position, TagChoice[] choices) in words.Index())
        {
            double highest = choices.Length == 0 ? 1 : choices.Max(choice => choice.Weight);
            logScale -= Math.Log(highest);
            foreach ((int tag, double weight) in choices)
            {
                InsideRow(tag, 1)[position] = (float)(weight / highest);
            }
        }

        for (int length = 1; length <= n; length++)
        {
            Combine(length);
            Finish(length);
        }

        if (!(Inside(grammar.Root, 0, n) > 0))
        {
            return false;
        }

        new Span<float>(outsides.Reserve(stride * grammar.SymbolCount), stride * grammar.SymbolCount).Clear();
        *OutsideRow(grammar.Root, n) = 1 / Inside(grammar.Root, 0, n);
        for (int length = n; length >= 1; length--)
        {
            ApplyUnaries(outsides.Pointer, length, isUpward: false);
            HandDown(length);
        }

        return true;
    }

    /// <summary>Scaled, so that only its product with an outside score has a meaning.</summary>
    public float Inside(int symbol, int start, int end) => InsideRow(symbol, end - start)[start];

    public float Outside(int symbol, int start, int end) => OutsideRow(symbol, end - start)[start];

    public float Posterior(int symbol, int start, int end) => Inside(symbol, start, end) * Outside(symbol, start, end);

    /// <summary>Lists the items that are likelier than a threshold, the shortest first.</summary>
    public void ListItems(double threshold, List<(int Symbol, int Start, int End)> items)
    {
        items.Clear();
        Vector<float> least = new((float)threshold);
        for (int length = 1; length <= Length; length++)
        {
            for (int symbol = 0; symbol < grammar.SymbolCount; symbol++)
            {
                for (int at = 0; at < Width(length) && length <= extents[symbol].Longest; at += Lanes)
                {
                    Vector<float> posteriors =
                        Vector.Load(InsideRow(symbol, length) + at) * Vector.Load(OutsideRow(symbol, length) + at);
                    for (int lane = Vector.GreaterThanAny(posteriors, least) ? 0 : Lanes; lane < Lanes; lane++)
                    {
                        if (posteriors[lane] > least[0])
                        {
                            items.Add((symbol, at + lane, at + lane + length));
                        }
                    }
                }
            }
        }
    }

    private int Width(int length) => (Length - length + Lanes) & -Lanes;

    private float* InsideRow(int symbol, int length) => insides.Pointer + ((nint)symbol * stride) + offsets[length];

    private float* OutsideRow(int symbol, int length) => outsides.Pointer + ((nint)symbol * stride) + offsets[length];

    /// <summary>The least and the most words that the left one of two children can have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int First, int Last) Splits(in Pcfg.Pair pair, int length) =>
        (
            Math.Max(extents[pair.Left].Shortest, length - extents[pair.Right].Longest),
            Math.Min(extents[pair.Left].Longest, length - extents[pair.Right].Shortest)
        );

    private void Combine(int length)
    {
        (int width, Pcfg.Weighted[] rules, int[] starts) = (Width(length), grammar.Binaries, offsets);
        float* parents = InsideRow(0, length);
        foreach (ref readonly Pcfg.Pair pair in grammar.Pairs.AsSpan())
        {
            (int first, int last) = Splits(pair, length);
            for (int at = 0; at < width && first <= last; at += Lanes)
            {
                float* left = InsideRow(pair.Left, 1) + at,
                    right = InsideRow(pair.Right, 1) + at;
                Vector<float> sum = default;
                for (int split = first; split <= last; split++)
                {
                    sum += Vector.Load(left + starts[split]) * Vector.Load(right + starts[length - split] + split);
                }

                for (int rule = pair.First; rule < pair.End; rule++)
                {
                    float* parent = parents + ((nint)rules[rule].Parent * stride) + at;
                    (Vector.Load(parent) + (sum * rules[rule].Probability)).Store(parent);
                }
            }
        }
    }

    private void Finish(int length)
    {
        ApplyUnaries(insides.Pointer, length, isUpward: true);
        (int width, Vector<float> spans, float highest) = (Width(length), new(Length - length + 1), 0);
        for (int symbol = 0; symbol < grammar.SymbolCount; symbol++)
        {
            float* row = InsideRow(symbol, length);
            Vector<float> top = default;
            for (int at = 0; at < width; at += Lanes)
            {
                // The lanes past the last span were computed from whatever lay there.
                Vector<float> scores = Vector.Load(row + at);
                scores = Vector.ConditionalSelect(
                    Vector.LessThan(Vector<float>.Indices + new Vector<float>(at), spans)
                        & Vector.GreaterThan(scores, new(Tiny)),
                    scores,
                    default
                );
                scores.Store(row + at);
                top += scores;
            }

            if (top != default)
            {
                extents[symbol] = (Math.Min(extents[symbol].Shortest, length), length);
                highest = Math.Max(highest, Vector.Sum(top));
            }
        }

        if (highest is (> 0 and < 1e-4f) or > 1e8f)
        {
            Rescale(length, Math.Pow(1e4 / highest, 1.0 / length));
        }
    }

    /// <summary>Against underflow: as if every word were so many times likelier, which changes no posterior.</summary>
    private void Rescale(int longest, double factor)
    {
        logScale += Length * Math.Log(factor);
        for (int length = 1; length <= longest; length++)
        {
            float power = (float)Math.Pow(factor, length);
            for (int symbol = 0; symbol < grammar.SymbolCount; symbol++)
            {
                float* row = InsideRow(symbol, length);
                for (int at = length <= extents[symbol].Longest ? Width(length) : 0; (at -= Lanes) >= 0;)
                {
                    (Vector.Load(row + at) * power).Store(row + at);
                }
            }
        }
    }

    /// <summary>From a copy of the scores, so that no rule feeds on another.</summary>
    private void ApplyUnaries(float* scores, int length, bool isUpward)
    {
        int width = Width(length);
        float* rows = scores + offsets[length];
        for (int symbol = 0; symbol < grammar.SymbolCount; symbol++)
        {
            bool hasAny = false;
            for (int at = 0; at < width; at += Lanes)
            {
                Vector<float> before = Vector.Load(rows + ((nint)symbol * stride) + at);
                before.Store(unaries.Pointer + (symbol * width) + at);
                hasAny |= before != default;
            }

            isPresent[symbol] = hasAny;
        }

        foreach (ref readonly Pcfg.Weighted rule in grammar.Unaries.AsSpan())
        {
            (int from, int to) = isUpward ? (rule.Left, rule.Parent) : (rule.Parent, rule.Left);
            for (int at = 0; at < width && isPresent[from]; at += Lanes)
            {
                float* sum = rows + ((nint)to * stride) + at;
                (Vector.Load(sum) + (Vector.Load(unaries.Pointer + (from * width) + at) * rule.Probability)).Store(sum);
            }
        }
    }

    private void HandDown(int length)
    {
        (int width, Pcfg.Weighted[] rules, int[] starts) = (Width(length), grammar.Binaries, offsets);
        for (int symbol = 0; symbol < grammar.SymbolCount; symbol++)
        {
            isPresent[symbol] = false;
            for (int at = 0; at < width; at += Lanes)
            {
                float* row = OutsideRow(symbol, length) + at;
                Vector<float> inside = Vector.Load(InsideRow(symbol, length) + at),
                    outside = Vector.ConditionalSelect(Vector.GreaterThan(inside, default), Vector.Load(row), default);
                outside.Store(row);
                isPresent[symbol] |= Vector.GreaterThanAny(inside * outside, new(Negligible));
            }
        }

        float* parents = OutsideRow(0, length);
        nint apart = (nint)(outsides.Pointer - insides.Pointer);
        foreach (ref readonly Pcfg.Pair pair in grammar.Pairs.AsSpan())
        {
            (int first, int last) = Splits(pair, length);
            for (int at = 0; at < width && first <= last; at += Lanes)
            {
                Vector<float> above = default;
                for (int rule = pair.First; rule < pair.End; rule++)
                {
                    if (isPresent[rules[rule].Parent])
                    {
                        above +=
                            Vector.Load(parents + ((nint)rules[rule].Parent * stride) + at) * rules[rule].Probability;
                    }
                }

                float* lefts = InsideRow(pair.Left, 1) + at,
                    rights = InsideRow(pair.Right, 1) + at;
                for (int split = above == default ? last + 1 : first; split <= last; split++)
                {
                    float* left = lefts + starts[split],
                        right = rights + starts[length - split] + split;
                    (Vector.Load(left + apart) + (above * Vector.Load(right))).Store(left + apart);
                    (Vector.Load(right + apart) + (above * Vector.Load(left))).Store(right + apart);
                }
            }
        }
    }
}
