namespace Espalier.Parsers.Charts;

/// <summary>
/// Spells out the likely part of a coarse chart as a forest, for finer grammars to work in. A symbol over a span has
/// one node for what binary rules or the word make of it, and, if unary rules make it too, a second one above that.
/// Scratch memory for one thread.
/// </summary>
internal sealed class ForestBuilder(CoarseChart chart)
{
    /// <summary>The rule of the edge between the two nodes of one symbol.</summary>
    public const int Identity = -1;

    private const int Dead = -2;
    private const int Empty = -1;

    private readonly Pcfg grammar = chart.Grammar;
    private readonly List<(int Symbol, int Start, int End)> items = [];
    private readonly List<(Pcfg.Weighted Rule, int Child)> unaries = [];

    // For each span: the upper node of each symbol, and the range of the items over it.
    private readonly Scratch<int> nodes = new();
    private readonly Scratch<(int First, int End)> ranges = new();

    public Hypergraph Forest { get; } = new();

    /// <summary>Whether the last forest was given up at its limit.</summary>
    public bool HitLimit { get; private set; }

    /// <summary>False if no parse is left, or more edges than the limit are.</summary>
    /// <param name="words">What the chart was filled from.</param>
    /// <param name="threshold">The least posterior of an edge.</param>
    /// <param name="mostEdges">The limit.</param>
    public bool Build(TagChoice[][] words, double threshold, int mostEdges)
    {
        Forest.Clear();
        HitLimit = false;
        chart.ListItems(threshold, items);
        items.Sort((a, b) => (a.End - a.Start, a.Start, a.Symbol).CompareTo((b.End - b.Start, b.Start, b.Symbol)));
        int spans = SpanOf(0, chart.Length + 1);
        nodes.Filled(spans * grammar.SymbolCount, Dead);
        ranges.Filled(spans, default);
        for (int first = 0, next = 0; first < items.Count; first = next)
        {
            (_, int start, int end) = items[first];
            Span<int> own = NodesOver(start, end);
            for (; next < items.Count && (items[next].Start, items[next].End) == (start, end); next++)
            {
                own[items[next].Symbol] = Empty;
            }

            ranges[SpanOf(start, end)] = (first, next);
            foreach ((int tag, double weight) in end - start == 1 ? words[start] : [])
            {
                if (own[tag] != Dead)
                {
                    Forest.Add(Edge.OverWord(own[tag] = Forest.AddNode(), tag, start, Math.Log(weight)));
                }
            }

            for (int middle = start + 1; middle < end; middle++)
            {
                AddBinaries(start, middle, end, (float)threshold);
            }

            AddUnaries(start, end, (float)threshold);
            if (HitLimit = Forest.Edges.Length > mostEdges)
            {
                return false;
            }
        }

        Forest.Root = Math.Max(-1, NodesOver(0, chart.Length)[grammar.Root]);
        Forest.Group();
        Forest.Prune();
        return Forest.Root >= 0;
    }

    private static int SpanOf(int start, int end) => (end * (end - 1) / 2) + start;

    private Span<int> NodesOver(int start, int end) =>
        nodes.Slice(SpanOf(start, end) * grammar.SymbolCount, grammar.SymbolCount);

    private void AddBinaries(int start, int middle, int end, float threshold)
    {
        Span<int> parents = NodesOver(start, end),
            lefts = NodesOver(start, middle),
            rights = NodesOver(middle, end);
        (int first, int past) = ranges[SpanOf(middle, end)].End == 0 ? default : ranges[SpanOf(start, middle)];
        for (int item = first; item < past; item++)
        {
            int left = items[item].Symbol;
            foreach (
                ref readonly Pcfg.Pair pair in lefts[left] < 0
                    ? []
                    : grammar.Pairs.AsSpan(grammar.FirstPairs[left]..grammar.FirstPairs[left + 1])
            )
            {
                if (rights[pair.Right] < 0)
                {
                    continue;
                }

                float below = chart.Inside(left, start, middle) * chart.Inside(pair.Right, middle, end);
                foreach (ref readonly Pcfg.Weighted rule in grammar.Binaries.AsSpan(pair.First..pair.End))
                {
                    ref int parent = ref parents[rule.Parent];
                    if (parent != Dead && chart.Outside(rule.Parent, start, end) * rule.Probability * below > threshold)
                    {
                        parent = parent == Empty ? Forest.AddNode() : parent;
                        Forest.Add(
                            new Edge(parent, rule.Number, lefts[left], rights[pair.Right], MathF.Log(rule.Probability))
                        );
                    }
                }
            }
        }
    }

    private void AddUnaries(int start, int end, float threshold)
    {
        Span<int> own = NodesOver(start, end);
        unaries.Clear();
        foreach (ref readonly Pcfg.Weighted rule in grammar.Unaries.AsSpan())
        {
            if (
                own[rule.Left] >= 0
                && own[rule.Parent] != Dead
                && chart.Outside(rule.Parent, start, end) * rule.Probability * chart.Inside(rule.Left, start, end)
                    > threshold
            )
            {
                unaries.Add((rule, own[rule.Left]));
            }
        }

        int firstUpper = Forest.NodeCount;
        foreach ((Pcfg.Weighted rule, int child) in unaries)
        {
            if (own[rule.Parent] is var lower && lower < firstUpper)
            {
                own[rule.Parent] = Forest.AddNode();
                if (lower >= 0)
                {
                    Forest.Add(new Edge(own[rule.Parent], Identity, lower, -1, 0));
                }
            }

            Forest.Add(new Edge(own[rule.Parent], rule.Number, child, -1, MathF.Log(rule.Probability)));
        }
    }
}
