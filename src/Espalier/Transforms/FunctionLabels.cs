namespace Espalier.Transforms;

/// <summary>Moves function labels between edges and node labels.</summary>
internal static class FunctionLabels
{
    /// <summary>
    /// <c>NP</c> under an edge <c>SB</c> becomes <c>NP-SB</c>, for formats and parsers that have no edge labels.
    /// </summary>
    public static Tree Join(Tree tree) =>
        Change(
            tree,
            (node, label) =>
            {
                Relabel(node, node.Function is null || label[0] == '-' ? label : $"{label}-{node.Function}");
                node.Function = label[0] == '-' ? node.Function : null;
            }
        );

    /// <summary>The reverse; indices go.</summary>
    public static Tree Split(Tree tree) => Change(tree, Split);

    /// <summary>Removes function labels wherever they are.</summary>
    public static Tree Strip(Tree tree) =>
        Change(
            tree,
            (node, label) =>
            {
                Split(node, label);
                node.Function = null;
            }
        );

    /// <summary>Removes those on edges alone.</summary>
    public static Tree DropEdgeLabels(Tree tree) => Change(tree, (node, _) => node.Function = null);

    public static void Split(DraftNode node, string label)
    {
        PennLabel parts = PennLabel.Of(label);
        Relabel(node, parts.Category);
        node.Function = parts.Function ?? node.Function;
    }

    private static void Relabel(DraftNode node, string label)
    {
        node.Label = label;
        node.Token = node.Token is { Tag: not null } token ? token with { Tag = label } : node.Token;
    }

    private static Tree Change(Tree tree, Action<DraftNode, string> change)
    {
        Draft draft = new(tree);
        foreach (Node node in tree.Nodes)
        {
            change(draft[node], node.Label);
        }

        return draft.ToTree();
    }
}
