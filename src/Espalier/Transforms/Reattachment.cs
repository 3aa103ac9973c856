namespace Espalier.Transforms;

/// <summary>
/// The way back from <see cref="Uncrossing.Dislocate"/> (Versley 2016, section 4.2): the children of a phrase
/// <c>NP*R</c> go to an NP on its left, and those of <c>NP*L</c> to one on its right.
/// </summary>
internal sealed record Reattachment
{
    public static string[] Names => ["bottom-up", "barrier", "top-down"];

    /// <summary>
    /// Whether only siblings can be hosts. Otherwise any phrase under them can, from near to far and low to high.
    /// </summary>
    public bool IsTopDown { get; init; }

    /// <summary>Whether nothing moves into or through a clause.</summary>
    public bool HasBarrier { get; init; }

    /// <summary>
    /// Whether a phrase without a host goes, and leaves its children to its parent. Otherwise it loses its mark.
    /// </summary>
    public bool CleansUp { get; init; } = true;

    public static Reattachment? Named(string name) =>
        name switch
        {
            "bottom-up" => new(),
            "top-down" => new() { IsTopDown = true },
            "barrier" => new() { HasBarrier = true },
            _ => null,
        };

    /// <summary>Whether every dislocated phrase of a tree finds a host.</summary>
    public bool Accepts(Tree tree)
    {
        Apply(tree, out bool isValid);
        return isValid;
    }

    public Tree Apply(Tree tree) => Apply(tree, out _);

    public Tree Apply(Tree tree, out bool isValid)
    {
        isValid = true;
        Node[] moved = [.. tree.Constituents.Where(phrase => Uncrossing.IsDislocated(phrase.Label))];
        if (moved.Length == 0)
        {
            return tree;
        }

        // The higher ones first: they may bring the host of a lower one into its reach.
        Draft draft = new(tree);
        foreach (Node phrase in moved.OrderBy(phrase => phrase.Ancestors.Count()))
        {
            DraftNode own = draft[phrase];
            DraftNode? host =
                FindHost(draft, phrase, skipsNeighbour: true) ?? FindHost(draft, phrase, skipsNeighbour: false);
            (own.Parent, own.IsRemoved, isValid) = (
                host ?? own.Parent,
                host is not null || CleansUp,
                isValid && host is not null
            );
            own.Label = phrase.Label[..^2];
        }

        return draft.ToTree();
    }

    private static bool IsClause(string label) => label is "S" or "SINV" or "SQ" or "SMAIN" or "SSUB" or "SV1";

    /// <summary>
    /// What touches a sibling would have been part of it, and not dislocated, so there the host is sought last.
    /// </summary>
    private DraftNode? FindHost(Draft draft, Node phrase, bool skipsNeighbour)
    {
        (string label, int step) = (phrase.Label[..^2], phrase.Label[^1] == 'R' ? -1 : 1);
        Node? neighbour = phrase.Parent!.Children.ElementAtOrDefault(phrase.Parent.Children.IndexOf(phrase) + step);
        Node skipped =
            skipsNeighbour && neighbour is not null && !Uncrossing.IsDislocated(neighbour.Label) ? neighbour : phrase;
        DraftNode parent = draft[phrase.Parent];
        while (parent.IsRemoved)
        {
            parent = parent.Parent!;
        }

        for (
            int position = step < 0 ? skipped.First - 1 : skipped.Last + 1;
            position >= 0 && position < draft.Words.Count;
            position += step
        )
        {
            DraftNode? host = null,
                node = draft.Words[position].Parent;
            for (; node is not null && node != parent && node != draft[phrase]; node = node.Parent)
            {
                string plain = Enrichment.WithoutMarks(node.Label);
                bool blocks = !node.IsRemoved && (IsTopDown || (HasBarrier && IsClause(plain)));
                host = (blocks ? null : host) ?? (!node.IsRemoved && plain == label ? node : null);
            }

            if (node == parent && host is not null)
            {
                return host;
            }
        }

        return null;
    }
}
