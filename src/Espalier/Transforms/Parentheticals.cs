namespace Espalier.Transforms;

/// <summary>
/// In "Die Preise, sagte er, steigen", TIGER and Alpino make the quoted clause a discontinuous child of the words that
/// interrupt it. Lowering (Maier, Kaeshammer and Kallmeyer 2012) turns that around: the interruption becomes a child of
/// the clause, marked <c>S*P</c>, and the two trade their edge labels.
/// </summary>
internal static class Parentheticals
{
    private const string Mark = "*P";

    public static Tree Lower(Tree tree)
    {
        Draft draft = new(tree);
        HashSet<Node> lowered = [];
        foreach (Node matrix in tree.Constituents.Where(phrase => phrase.Label is "S" or "DL" or "DU"))
        {
            Node[] children = [.. matrix.Children.Where(child => !Punctuation.Is(child))];
            if (
                children is [{ Label: "S" or "CS" or "SMAIN" or "SV1" or "WHQ" or "CONJ", IsWord: false } clause, _, ..]
                && children.Skip(1).All(other => other.Last < clause.Last)
                && !lowered.Contains(clause)
            )
            {
                lowered.Add(matrix);
                Swap(draft[matrix], draft[clause]);
                draft[matrix].Label += Mark;
            }
        }

        return draft.ToTree();
    }

    public static Tree Raise(Tree tree)
    {
        if (!tree.Nodes.Any(node => IsLowered(node.Label)))
        {
            return tree;
        }

        Draft draft = new(tree);
        foreach (DraftNode matrix in draft.Phrases.Where(phrase => IsLowered(phrase.Label)))
        {
            matrix.Label = matrix.Label[..^Mark.Length];
            if (matrix.Parent is { Parent: not null } clause)
            {
                Swap(clause, matrix);
            }
        }

        return draft.ToTree();
    }

    private static bool IsLowered(string label) =>
        label.Length > Mark.Length && label.EndsWith(Mark, StringComparison.Ordinal);

    private static void Swap(DraftNode parent, DraftNode child)
    {
        (child.Parent, parent.Parent) = (parent.Parent, child);
        (child.Function, parent.Function) = (parent.Function, child.Function);
    }
}
