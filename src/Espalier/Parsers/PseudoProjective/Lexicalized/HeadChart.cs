using System.Runtime.InteropServices;
using Espalier.Parsers.Charts;

namespace Espalier.Parsers.PseudoProjective.Lexicalized;

/// <summary>
/// Parses with heads inside a forest of the X-bar grammar: each of its nodes becomes a beam of constituents. Scratch
/// memory for one thread.
/// </summary>
internal sealed class HeadChart(Backbone backbone, Story story)
{
    private const int Beam = 16;

    /// <summary>The logarithm of how much less promising than the best one of its node a constituent may be.</summary>
    private const double Margin = 7;

    /// <summary>So many times the edges of the coarse forest's limit are allowed.</summary>
    private const int Growth = 10;

    private readonly Hypergraph fine = new();
    private readonly List<Item> items = [];
    private readonly Scratch<(int First, int End)> beams = new();
    private readonly List<Item> candidates = [];
    private readonly Dictionary<Constituent, int> places = [];
    private readonly Parentage parentage = new(backbone, story);

    /// <summary>Replaces the forest by the lexicalized one. False if that has no parse, or grows too large.</summary>
    public bool Refine(Hypergraph forest, int[] words, double threshold, int mostEdges)
    {
        parentage.Compute(forest, threshold);
        fine.Clear();
        items.Clear();
        beams.Filled(forest.NodeCount, default);
        Span<Edge> edges = forest.Edges;
        for (int first = 0, end; first < edges.Length; first = end)
        {
            end = Hypergraph.EndOfGroup(edges, first);
            candidates.Clear();
            places.Clear();
            foreach (Edge edge in edges[first..end])
            {
                Expand(edge, words);
            }

            Select(edges[first].Head);
            if (fine.Edges.Length > (long)Growth * mostEdges)
            {
                return false;
            }
        }

        fine.Root = fine.AddNode();
        foreach (Item top in BeamOf(forest.Root))
        {
            fine.Add(
                new Edge(
                    fine.Root,
                    ForestBuilder.Identity,
                    top.Node,
                    -1,
                    Math.Log(story.Top(top.Constituent, top.OfWord))
                )
            );
        }

        fine.Group([.. items.Select(item => item.Node), fine.Root]);
        fine.Prune();
        forest.Swap(fine);
        return forest.Root >= 0;
    }

    private Span<Item> BeamOf(int node) => CollectionsMarshal.AsSpan(items)[beams[node].First..beams[node].End];

    private void Expand(Edge edge, int[] words)
    {
        if (edge.IsWord)
        {
            // The word's probability is paid where it is chosen as the head of a dependent.
            Offer(new(words[edge.Position], edge.Rule, -1), Math.Exp(edge.Weight), edge with { Weight = 0 }, 0);
            return;
        }

        if (edge.Rule == ForestBuilder.Identity)
        {
            foreach (Item item in BeamOf(edge.Left))
            {
                Offer(item.Constituent, item.OfWord, edge with { Left = item.Node }, item.Score);
            }

            return;
        }

        XBarRule rule = backbone.Rules[edge.Rule];
        (int headSymbol, int label) = (rule.HasHeadRight ? rule.Right : rule.Left, story.CategoryOf(rule.Parent));
        foreach (Item head in BeamOf(rule.HasHeadRight ? edge.Right : edge.Left))
        {
            foreach ((int parent, _) in parentage.Of(edge.Head))
            {
                Constituent phrase = head.Constituent;
                if (story.IsStep(headSymbol) ? phrase.Parent == parent : phrase.Parent < 0 || phrase.Parent == label)
                {
                    double probability = story.IsStep(headSymbol)
                        ? 1
                        : story.Begin(edge.Rule, head.Constituent, parent, out phrase);
                    Attach(edge, head, probability * story.Grow(edge.Rule, ref phrase), phrase);
                }
            }
        }
    }

    private void Attach(Edge edge, Item head, double probability, Constituent phrase)
    {
        XBarRule rule = backbone.Rules[edge.Rule];
        if (edge.Right < 0)
        {
            Offer(phrase, head.OfWord, edge with { Left = head.Node, Weight = Math.Log(probability) }, head.Score);
            return;
        }

        foreach (Item child in probability > 0 ? BeamOf(rule.HasHeadRight ? edge.Left : edge.Right) : [])
        {
            if (child.Constituent.Parent < 0 || child.Constituent.Parent == story.CategoryOf(rule.Parent))
            {
                (int left, int right) = rule.HasHeadRight ? (child.Node, head.Node) : (head.Node, child.Node);
                double weight = Math.Log(
                    probability * story.Depend(edge.Rule, phrase, child.Constituent, child.OfWord)
                );
                Offer(phrase, head.OfWord, new Edge(0, edge.Rule, left, right, weight), head.Score + child.Score);
            }
        }
    }

    private void Offer(Constituent constituent, double ofWord, Edge edge, double below)
    {
        if (places.TryAdd(constituent, candidates.Count))
        {
            candidates.Add(new Item(constituent, fine.AddNode(), ofWord, double.NegativeInfinity));
        }

        ref Item item = ref CollectionsMarshal.AsSpan(candidates)[places[constituent]];
        item.Score = Math.Max(item.Score, below + edge.Weight);
        fine.Add(edge with { Head = item.Node });
    }

    /// <summary>Constituents are compared with a guess of what their head and their parent are still to cost.</summary>
    private void Select(int node)
    {
        foreach (ref Item item in CollectionsMarshal.AsSpan(candidates))
        {
            item.Promise =
                item.Score
                + Math.Log(
                    item.OfWord
                        * Math.Sqrt(backbone.Words.CountOfTag(item.Constituent.Tag))
                        * parentage.ShareOf(node, item.Constituent.Parent)
                );
        }

        candidates.Sort((a, b) => a.Promise == b.Promise ? a.Node - b.Node : b.Promise.CompareTo(a.Promise));
        int first = items.Count;
        for (
            int i = 0;
            i < Math.Min(Beam, candidates.Count) && candidates[i].Promise > candidates[0].Promise - Margin;
            i++
        )
        {
            items.Add(candidates[i]);
        }

        beams[node] = (first, items.Count);
    }

    /// <summary>
    /// With its node in the fine forest, the probability of its word given its tag, and its best score.
    /// </summary>
    private record struct Item(Constituent Constituent, int Node, double OfWord, double Score)
    {
        public double Promise { get; set; }
    }
}
