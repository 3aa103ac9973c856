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

    /// <summary>Boyd (2007): each block becomes a phrase, <c>VP*</c>, or with its number <c>VP*1</c>.</summary>
    public static Tree Split(Tree tree, bool isNumbered = false) =>
        Cut(
            tree,
            (phrase, block, _) =>
                FormattableString.Invariant($"{AsBlock(phrase.Label)}{(isNumbered ? block + 1 : null)}")
        );

    /// <summary>
    /// The LR scheme (Versley 2016): node raising, with what is raised in a phrase that names where it came from, and
    /// on which side of that it stands: <c>VP*L</c>, <c>NP*R</c>. Needs marked heads; <see cref="Reattachment"/> undoes
    /// it.
    /// </summary>
    public static Tree Dislocate(Tree marked) =>
        Cut(
            marked,
            (phrase, block, headBlock) =>
                block == headBlock
                    ? phrase.Label
                    : AsBlock(Enrichment.WithoutMarks(phrase.Label)) + (block < headBlock ? 'L' : 'R'),
            raisesAlone: true
        );

    public static bool IsDislocated(string label) => label is [_, .., '*', 'L' or 'R'];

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
                // Blocks of one phrase never touch, and one with the number 1 is a first one.
                ReadOnlySpan<char> unnumbered = child.Label.AsSpan().TrimEnd("0123456789");
                bool isBlock = unnumbered.Length > BlockMark.Length && unnumbered.EndsWith(BlockMark);
                string label = isBlock ? unnumbered.ToString() : child.Label;
                if (
                    isBlock
                    && child.Label != label + "1"
                    && open.TryGetValue(label, out List<Node>? earlier)
                    && earlier[^1].Last + 1 < child.First
                )
                {
                    earlier.Add(child);
                    (draft[child].IsRemoved, draft[child].Parent) = (true, draft[earlier[0]]);
                    continue;
                }

                merged.Enqueue(open[label] = [child]);
                draft[child].Label = isBlock ? label[..^BlockMark.Length] : label;
            }
        }

        return draft.ToTree();
    }

    /// <param name="tree">The tree; the head's block keeps a phrase's secondary edges and notes.</param>
    /// <param name="labelOf">
    /// The label of a discontinuous phrase's block, given its number and that of the head's; null for no phrase.
    /// </param>
    /// <param name="raisesAlone">Whether a block without its head passes by those of the phrases above.</param>
    private static Tree Cut(Tree tree, Func<Node, int, int, string?> labelOf, bool raisesAlone = false)
    {
        if (!tree.IsDiscontinuous)
        {
            return tree;
        }

        // The continuous pieces that each node hands to its parent, each with its first word and whether it passes by.
        Draft draft = new(tree);
        int[] heads = HeadFinder.HeadWords(tree);
        var pieces = new List<(DraftNode Node, int First, bool Passes)>[tree.Nodes.Length];
        foreach (Node node in tree.Nodes)
        {
            (int Start, int End)[] blocks = [.. tree.YieldOf(node).Blocks];
            int headBlock = Array.FindIndex(blocks, block => heads[node.Index] < block.End);
            ILookup<int, (DraftNode Node, int First, bool Passes)> below = node
                .Children.SelectMany(child => pieces[child.Index])
                .OrderBy(piece => piece.First)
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

                DraftNode? part = block == headBlock ? draft[node] : null;
                if (part is not null)
                {
                    part.Label = label;
                    pieces[node.Index].Add((part, blocks[block].Start, false));
                }

                foreach ((DraftNode piece, int first, bool passes) in below[block])
                {
                    if (passes && block != headBlock)
                    {
                        pieces[node.Index].Add((piece, first, true));
                        part = null;
                        continue;
                    }

                    if (part is null)
                    {
                        (part = draft.AddPhrase(label)).Function = node.Function;
                        pieces[node.Index].Add((part, first, raisesAlone));
                    }

                    piece.Parent = part;
                }
            }
        }

        return draft.ToTree();
    }
}
