using System.Runtime.InteropServices;

namespace Espalier.Parsers.Charts;

/// <summary>One way to derive a node of a <see cref="Hypergraph"/>.</summary>
/// <param name="Head">The node.</param>
/// <param name="Rule">The rule, or over a word its tag, in the numbering of whoever made the edge.</param>
/// <param name="Left">The first child; over a word, the complement of its position.</param>
/// <param name="Right">The second child, or -1.</param>
/// <param name="Weight">A logarithm.</param>
internal readonly record struct Edge(int Head, int Rule, int Left, int Right, double Weight)
{
    public bool IsWord => Left < 0;

    public int Position => ~Left;

    public static Edge OverWord(int head, int tag, int position, double weight) =>
        new(head, tag, ~position, -1, weight);
}

/// <summary>
/// A shared parse forest. Nodes are bare numbers. All that reads one needs it <i>grouped</i>: the edges of a node stand
/// together, and after those of their children. Scratch memory for one thread.
/// </summary>
internal sealed class Hypergraph
{
    private readonly Scratch<int> places = new();
    private readonly Scratch<double> sums = new();
    private readonly Scratch<double> shares = new();
    private List<Edge> edges = [];
    private List<Edge> spare = [];

    public int NodeCount { get; private set; }

    /// <summary>The node for the whole sentence, or -1 if there is no parse.</summary>
    public int Root { get; set; } = -1;

    public Span<Edge> Edges => CollectionsMarshal.AsSpan(edges);

    /// <summary>Where the group that starts at an edge ends.</summary>
    public static int EndOfGroup(ReadOnlySpan<Edge> edges, int first)
    {
        int end = first + 1;
        while (end < edges.Length && edges[end].Head == edges[first].Head)
        {
            end++;
        }

        return end;
    }

    /// <summary>An edge's weight plus the values of its children.</summary>
    public static double Through(in Edge edge, ReadOnlySpan<double> ofNodes) =>
        edge.Weight + (edge.IsWord ? 0 : ofNodes[edge.Left]) + (edge.Right < 0 ? 0 : ofNodes[edge.Right]);

    public void Clear()
    {
        edges.Clear();
        (NodeCount, Root) = (0, -1);
    }

    public int AddNode() => NodeCount++;

    public void Add(in Edge edge) => edges.Add(edge);

    /// <summary>Trades contents with another forest.</summary>
    public void Swap(Hypergraph other) =>
        (edges, other.edges, NodeCount, other.NodeCount, Root, other.Root) = (
            other.edges,
            edges,
            other.NodeCount,
            NodeCount,
            other.Root,
            Root
        );

    /// <summary>Groups a forest whose nodes were added after their children.</summary>
    public void Group() => Group([.. Enumerable.Range(0, NodeCount)]);

    /// <summary>Groups the edges by these nodes, in their order. Edges that touch any other node go.</summary>
    public void Group(ReadOnlySpan<int> nodes)
    {
        Span<int> next = places.Filled(NodeCount, -1);
        foreach (int node in nodes)
        {
            next[node] = 0;
        }

        static bool Stays(in Edge edge, Span<int> next) =>
            next[edge.Head] >= 0 && (edge.IsWord || next[edge.Left] >= 0) && (edge.Right < 0 || next[edge.Right] >= 0);
        foreach (ref Edge edge in Edges)
        {
            next[edge.Head] += Stays(edge, next) ? 1 : 0;
        }

        int count = 0;
        foreach (int node in nodes)
        {
            (next[node], count) = (count, count + next[node]);
        }

        CollectionsMarshal.SetCount(spare, count);
        Span<Edge> grouped = CollectionsMarshal.AsSpan(spare);
        foreach (ref Edge edge in Edges)
        {
            if (Stays(edge, next))
            {
                grouped[next[edge.Head]++] = edge;
            }
        }

        (edges, spare) = (spare, edges);
    }

    /// <summary>
    /// Drops the edges whose merit is under a threshold, those that close a cycle, and all that is then in no parse.
    /// </summary>
    /// <param name="merits">One for each edge; none to drop nothing for its merit.</param>
    /// <param name="threshold">The least merit.</param>
    public void Prune(ReadOnlySpan<double> merits = default, double threshold = 0)
    {
        const int Derived = 1,
            Reached = 2;
        Span<int> marks = places.Filled(NodeCount, 0);
        Span<Edge> all = Edges;
        int end = 0;
        for (int i = 0; i < all.Length; i++)
        {
            Edge edge = all[i];
            if (
                (merits.IsEmpty || merits[i] >= threshold)
                && (edge.IsWord || (marks[edge.Left] == Derived && edge.Left != edge.Head))
                && (edge.Right < 0 || marks[edge.Right] == Derived)
            )
            {
                (marks[edge.Head], all[end++]) = (Derived, edge);
            }
        }

        if (Root < 0 || marks[Root] != Derived)
        {
            Clear();
            return;
        }

        marks[Root] = Reached;
        int start = end;
        for (int i = end - 1; i >= 0; i--)
        {
            if (marks[all[i].Head] == Reached)
            {
                Edge edge = all[--start] = all[i];
                marks[edge.IsWord ? Root : edge.Left] = marks[edge.Right < 0 ? Root : edge.Right] = Reached;
            }
        }

        all[start..end].CopyTo(all);
        CollectionsMarshal.SetCount(edges, end - start);
    }

    /// <summary>For each edge, the share of the parses that have it. The forest must have no cycle.</summary>
    /// <param name="total">The logarithm of the weight of all parses.</param>
    public Span<double> Posteriors(out double total)
    {
        Span<Edge> all = Edges;
        Span<double> ofNodes = sums.Filled(NodeCount, double.NegativeInfinity),
            ofEdges = shares.Take(all.Length);
        for (int first = 0, end; first < all.Length; first = end)
        {
            end = EndOfGroup(all, first);
            (double highest, double sum) = (double.MinValue, 0);
            for (int i = first; i < end; i++)
            {
                highest = double.MaxNative(highest, ofEdges[i] = Through(all[i], ofNodes));
            }

            for (int i = first; i < end; i++)
            {
                sum += ofEdges[i] = ofEdges[i] == highest ? 1 : Math.Exp(ofEdges[i] - highest);
            }

            for (int i = first; i < end; i++)
            {
                ofEdges[i] /= Math.Max(1, sum);
            }

            ofNodes[all[first].Head] = sum == 1 ? highest : highest + Math.Log(sum);
        }

        // So far an edge has its share of its node. From the top down, a node gets its share of the whole.
        total = ofNodes[Root];
        ofNodes.Clear();
        ofNodes[Root] = 1;
        for (int i = all.Length - 1; i >= 0; i--)
        {
            ofEdges[i] *= ofNodes[all[i].Head];
            if (!all[i].IsWord)
            {
                ofNodes[all[i].Left] += ofEdges[i];
            }

            if (all[i].Right >= 0)
            {
                ofNodes[all[i].Right] += ofEdges[i];
            }
        }

        return ofEdges;
    }
}
