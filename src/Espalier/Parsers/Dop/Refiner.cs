using System.Runtime.InteropServices;
using Espalier.Parsers.Charts;

namespace Espalier.Parsers.Dop;

/// <summary>
/// Parses with a DOP grammar inside a pruned forest of the PLCFRS. Every fine rule refines a coarse one, so that forest
/// already says which items can combine, and no agenda or yield is needed. Scratch memory for one thread.
/// </summary>
internal sealed class Refiner(DopGrammar grammar)
{
    private static readonly FineRule[] Unknown = [new(Piece.Open, Piece.Open, Piece.Open, 0)];

    // The state of each fine node, and the fine nodes of each coarse one.
    private readonly List<int> states = [];
    private readonly Scratch<(int First, int End)> ranges = new();

    // By state, with the open one first: the latest fine node as a left child, as a right child and as a parent. It is
    // the current one if it lies in the range of the coarse node at hand.
    private readonly int[] lefts = new int[grammar.StateCount + 1];
    private readonly int[] rights = new int[grammar.StateCount + 1];
    private readonly int[] parents = new int[grammar.StateCount + 1];

    /// <summary>The fine forest. The rule of an edge is the number of the coarse edge that it refines.</summary>
    public Hypergraph Forest { get; } = new();

    /// <summary>Fills the forest. False if there is no parse, or none within so many items.</summary>
    /// <param name="coarse">Grouped from the bottom up.</param>
    /// <param name="entryOf">The lexicon's entry for the word and the tag of an edge, or -1.</param>
    /// <param name="mostItems">The limit; three times as many edges are allowed.</param>
    public bool Parse(Hypergraph coarse, Func<Edge, int> entryOf, int mostItems)
    {
        Forest.Clear();
        states.Clear();
        ranges.Filled(coarse.NodeCount, default);
        Span<Edge> edges = coarse.Edges;
        for (int first = 0, end; first < edges.Length; first = end)
        {
            if (states.Count > mostItems || Forest.Edges.Length > 3L * mostItems)
            {
                return false;
            }

            end = Hypergraph.EndOfGroup(edges, first);
            int start = states.Count;
            for (int number = first; number < end; number++)
            {
                Edge edge = edges[number];
                FineRule[] rules =
                    !edge.IsWord ? grammar.OfRule(edge.Rule)
                    : entryOf(edge) is >= 0 and var entry ? grammar.OfWord(entry)
                    : Unknown;
                Refine(edge, number, rules, start);
            }

            ranges[edges[first].Head] = (start, states.Count);
        }

        (int top, int past) = coarse.Root < 0 ? default : ranges[coarse.Root];
        Forest.Root = states.IndexOf(Piece.Open, top, past - top);
        Forest.Group();
        Forest.Prune();
        return Forest.Root >= 0;
    }

    private void Refine(in Edge edge, int number, FineRule[] rules, int start)
    {
        Span<int> known = CollectionsMarshal.AsSpan(states);
        (int First, int End) left = Spread(edge.Left, lefts, known),
            right = Spread(edge.Right, rights, known);
        foreach (ref readonly FineRule rule in rules.AsSpan())
        {
            (int a, int b) = (
                edge.IsWord ? edge.Left : lefts[rule.Left + 1],
                edge.Right < 0 ? -1 : rights[rule.Right + 1]
            );
            if ((edge.IsWord || IsAt(a, rule.Left, left)) && (edge.Right < 0 || IsAt(b, rule.Right, right)))
            {
                ref int parent = ref parents[rule.Parent + 1];
                if (!IsAt(parent, rule.Parent, (start, states.Count)))
                {
                    parent = Forest.AddNode();
                    states.Add(rule.Parent);
                }

                Forest.Add(new Edge(parent, number, a, b, rule.Weight));
            }
        }
    }

    private bool IsAt(int node, int state, (int First, int End) range) =>
        node >= range.First && node < range.End && states[node] == state;

    private (int, int) Spread(int coarseNode, int[] byState, Span<int> known)
    {
        (int first, int end) = coarseNode < 0 ? default : ranges[coarseNode];
        for (int node = first; node < end; node++)
        {
            byState[known[node] + 1] = node;
        }

        return (first, end);
    }
}
