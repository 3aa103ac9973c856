namespace Espalier.Transforms;

/// <summary>Makes trees continuous by cutting each discontinuous phrase into its blocks.</summary>
internal static class Uncrossing
{
    private const string BlockMark = "*";

    /// <summary>
    /// Node raising: a phrase keeps the block with its head, and the rest goes to its parent. Needs marked heads.
    /// </summary>
    public static Tree RaiseNodes(Tree marked) =>
        Cut(marked, (phrase, block, headBlock) => block == headBlock ? phrase.Label : null);

    /// <summary>The label of a block of a phrase.</summary>
    public static string AsBlock(string label) => label + BlockMark;

    /// <summary>Boyd (2007): each block becomes a phrase, <c>VP*</c>.</summary>
    public static Tree Split(Tree tree) => Cut(tree, (phrase, _, _) => AsBlock(phrase.Label));

    /// <summary>
    /// The reverse of <see cref="Split"/>, from the top down: sibling blocks of one label become one phrase.
    /// </summary>
    public static Tree Merge(Tree tree)
    {
        Draft draft = new(tree);
        Queue<List<Node>> merged = new([
            [tree.Root],
        ]);
        while (merged.TryDequeue(out List<Node>? blocks))
        {
            Dictionary<string, List<Node>> open = [];
            foreach (Node child in blocks.SelectMany(block => block.Children).Where(child => !child.IsWord))
            {
                // Blocks of one phrase never touch.
                bool isBlock =
                    child.Label.Length > BlockMark.Length && child.Label.EndsWith(BlockMark, StringComparison.Ordinal);
                if (
                    isBlock
                    && open.TryGetValue(child.Label, out List<Node>? earlier)
                    && earlier[^1].Last + 1 < child.First
                )
                {
                    earlier.Add(child);
                    (draft[child].IsRemoved, draft[child].Parent) = (true, draft[earlier[0]]);
                    continue;
                }

                merged.Enqueue(open[child.Label] = [child]);
                draft[child].Label = isBlock ? child.Label[..^BlockMark.Length] : child.Label;
            }
        }

        return draft.ToTree();
    }

    /// <param name="tree">The tree; the head's block keeps a phrase's secondary edges and notes.</param>
    /// <param name="labelOf">
    /// The label of a discontinuous phrase's block, given its number and that of the head's; null for no phrase.
    /// </param>
    private static Tree Cut(Tree tree, Func<Node, int, int, string?> labelOf)
    {
        if (!tree.IsDiscontinuous)
        {
            return tree;
        }

        // The continuous pieces that each node hands to its parent, each with its first word.
        Draft draft = new(tree);
        int[] heads = HeadFinder.HeadWords(tree);
        var pieces = new List<(DraftNode Node, int First)>[tree.Nodes.Length];
        foreach (Node node in tree.Nodes)
        {
            (int Start, int End)[] blocks = [.. tree.YieldOf(node).Blocks];
            int headBlock = Array.FindIndex(blocks, block => heads[node.Index] < block.End);
            ILookup<int, (DraftNode Node, int First)> below = node
                .Children.SelectMany(child => pieces[child.Index])
                .ToLookup(piece =>
                    Array.BinarySearch(blocks, (piece.First, int.MaxValue)) is var after ? ~after - 1 : 0
                );
            pieces[node.Index] = [];
            for (int block = 0; block < blocks.Length; block++)
            {
                if ((blocks.Length == 1 ? node.Label : labelOf(node, block, headBlock)) is not { } label)
                {
                    pieces[node.Index].AddRange(below[block]);
                    continue;
                }

                DraftNode part = block == headBlock ? draft[node] : draft.AddPhrase(label);
                (part.Label, part.Function) = (label, node.Function);
                pieces[node.Index].Add((part, blocks[block].Start));
                foreach ((DraftNode piece, _) in below[block])
                {
                    piece.Parent = part;
                }
            }
        }

        return draft.ToTree();
    }
}
