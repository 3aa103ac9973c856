using System.Runtime.InteropServices;
using Espalier.Parsers.Lcfrs;

namespace Espalier.Parsers.Dop;

/// <summary>A part of a tree: a rule, and for each child the piece that goes on there, or <see cref="Open"/>.</summary>
/// <param name="Rule">Its number; for a word with its tag, the complement of the number of its entry.</param>
/// <param name="Left">The first child.</param>
/// <param name="Right">The second; open if there is none.</param>
internal readonly record struct Piece(int Rule, int Left, int Right)
{
    /// <summary>A frontier node, where any fragment may be substituted.</summary>
    public const int Open = -1;

    public bool IsWord => Rule < 0;

    public int SymbolIn(Plcfrs grammar) => IsWord ? grammar.Words.Entries[~Rule].Tag : grammar.Rules[Rule].Parent;
}

/// <summary>Pieces, each stored once and after its children, with a count.</summary>
internal sealed class Pieces
{
    private readonly Dictionary<Piece, int> numbers = [];
    private readonly List<Piece> all = [];
    private readonly List<int> counts = [];

    public int Count => all.Count;

    public ReadOnlySpan<Piece> All => CollectionsMarshal.AsSpan(all);

    public Span<int> Counts => CollectionsMarshal.AsSpan(counts);

    public Piece this[int number] => all[number];

    /// <summary>The whole subtrees of a grammar's own trees, with how often each occurs.</summary>
    public static Pieces SubtreesOf(IEnumerable<Tree> trees, Plcfrs grammar)
    {
        Pieces subtrees = new();
        foreach (Tree tree in trees)
        {
            int[] made = new int[tree.Nodes.Length];
            foreach (Node node in tree.Nodes)
            {
                int Child(int place) => place < node.Children.Length ? made[node.Children[place].Index] : Piece.Open;
                int number = grammar.NumberOf(tree, node);
                made[node.Index] = subtrees.Add(new Piece(node.IsWord ? ~number : number, Child(0), Child(1)));
                subtrees.Counts[made[node.Index]]++;
            }
        }

        return subtrees;
    }

    public int Add(Piece piece)
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, piece, out bool isKnown);
        if (!isKnown)
        {
            number = all.Count;
            all.Add(piece);
            counts.Add(0);
        }

        return number;
    }

    public bool TryFind(Piece piece, out int number) => numbers.TryGetValue(piece, out number);
}
