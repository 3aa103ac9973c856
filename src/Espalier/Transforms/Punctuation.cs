using System.Buffers;
using System.Collections.Frozen;

namespace Espalier.Transforms;

/// <summary>Recognizes punctuation, and moves it.</summary>
internal static class Punctuation
{
    private static readonly FrozenSet<string> Tags = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        [
            "let",
            "let()",
            "let[]",
            "punct",
            "$,",
            "$.",
            "$(",
            "$[",
            "$*LRB*",
            ",",
            ".",
            ":",
            "``",
            "''",
            "-LRB-",
            "-RRB-",
            "HYPH",
            "NFP",
        ]
    );

    private static readonly SearchValues<char> Marks = SearchValues.Create(".,:;!?'\"`()[]{}-/–—…«»„“”‚‘’¿¡。、");

    public static bool Is(Node node) => node.Token is { } token && Is(token);

    public static bool Is(Token token) =>
        (token.Tag is not null && Tags.Contains(token.Tag))
        || (!token.Word.AsSpan().ContainsAnyExcept(Marks) && token.Tag != "POS");

    /// <summary>
    /// Moves punctuation from the root to the lowest phrase that covers the words on both its sides, where it creates
    /// no gap. At the edges of the sentence it stays.
    /// </summary>
    public static Tree Attach(Tree tree)
    {
        Draft draft = new(tree);
        foreach ((Node word, Node host) in Hosts(tree))
        {
            draft[word].Parent = draft[host];
        }

        return draft.ToTree();
    }

    /// <summary>Each punctuation mark that <see cref="Attach"/> moves, with its new parent.</summary>
    public static IEnumerable<(Node Word, Node Host)> Hosts(Tree tree)
    {
        Node? before = null;
        for (int position = 0; position < tree.Length; position++)
        {
            Node after = tree.Nodes[position];
            if (after.Parent == tree.Root && Is(after))
            {
                continue;
            }

            Node host =
                before is null || before.Index == position - 1 ? tree.Root : LowestCommonAncestor(before, after);
            for (int between = (before?.Index ?? 0) + 1; host != tree.Root && between < position; between++)
            {
                yield return (tree.Nodes[between], host);
            }

            before = after;
        }
    }

    /// <summary>Hangs all punctuation from the root.</summary>
    public static Tree Raise(Tree tree)
    {
        Draft draft = new(tree);
        foreach (DraftNode word in draft.Words.Where(word => Is(word.Token!)))
        {
            word.Parent = null;
        }

        return draft.ToTree();
    }

    /// <summary>Null if there is nothing but punctuation.</summary>
    public static Tree? Remove(Tree tree)
    {
        Draft draft = new(tree);
        draft.Words.ForEach(word => word.IsRemoved = Is(word.Token!));
        return draft.Words.TrueForAll(word => word.IsRemoved) ? null : draft.ToTree();
    }

    // A parent's index is higher than its children's, so the lower of two nodes is the one to climb.
    private static Node LowestCommonAncestor(Node a, Node b)
    {
        while (a != b)
        {
            (a, b) = a.Index < b.Index ? (a.Parent!, b) : (a, b.Parent!);
        }

        return a;
    }
}
