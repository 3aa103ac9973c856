namespace Espalier.Transforms;

/// <summary>
/// Turns a treebank's trees into those that parsers learn from, and parses back: punctuation leaves the root, heads are
/// marked, and unary chains become one phrase. The way back is exact in words, labels and structure.
/// </summary>
/// <param name="RaisesPunctuation">Whether the treebank hangs punctuation from the root.</param>
internal sealed record Preparation(bool RaisesPunctuation)
{
    /// <summary>A phrase that parsers may use where they need one, and that does not reach the output.</summary>
    public const string Transparent = "\uE000";

    // Put over a punctuation mark that departs from the treebank's habit, so that parsers learn the exceptions too.
    private const string Exception = "\uE001";

    // Stand-ins for the characters that binarization, chains, blocks and enrichment give a meaning to.
    private const string Reserved = "+|^*~";
    private const string StandIns = "\uE002\uE003\uE004\uE006\uE007";
    private const string InnerRoot = "\uE005";

    public static Preparation For(IEnumerable<Tree> trees) =>
        new(
            trees
                .SelectMany(tree => tree.Nodes)
                .Where(node => Punctuation.Is(node) && node.Parent?.Size > 1)
                .Sum(mark => mark.Parent?.Parent is null ? 1 : -1) > 0
        );

    /// <summary>Whether a prepared label is that of the root, alone or in a chain.</summary>
    public static bool IsRoot(string label) =>
        label == Tree.RootLabel || label.StartsWith(Tree.RootLabel + UnaryChains.Joint, StringComparison.Ordinal);

    public Tree Apply(Tree tree, HeadFinder heads) =>
        UnaryChains.Collapse(ApplyKeepingChains(tree, heads), includeRoot: true);

    /// <summary>The same for parsers that build unary chains a phrase at a time.</summary>
    public Tree ApplyKeepingChains(Tree tree, HeadFinder heads)
    {
        Tree marked = heads.Mark(tree);
        Draft draft = new(marked);
        foreach (DraftNode phrase in draft.Phrases)
        {
            phrase.Label = phrase.Label == Tree.RootLabel ? InnerRoot : Hide(phrase.Label);
        }

        draft.Root.Label = Tree.RootLabel;
        Dictionary<Node, Node> hosts = Punctuation.Hosts(marked).ToDictionary();
        foreach (Node word in marked.Nodes.Where(Punctuation.Is))
        {
            bool isMoved = hosts.TryGetValue(word, out Node? host);
            draft[word].Parent = draft[host ?? word.Parent!];
            if (RaisesPunctuation ? word.Parent != marked.Root : isMoved)
            {
                draft.Wrap(draft[word], Exception).IsHead = word.IsHead;
                draft[word].IsHead = true;
            }
        }

        return draft.ToTree();
    }

    /// <summary>Restores a prepared tree, binarized or not.</summary>
    public Tree Undo(Draft draft)
    {
        Binarizer.Undo(draft);
        UnaryChains.Expand(draft);
        foreach (DraftNode word in draft.Words)
        {
            if (RaisesPunctuation != (word.Parent?.Label == Exception) && Punctuation.Is(word.Token!))
            {
                word.Parent = null;
            }
        }

        foreach (DraftNode phrase in draft.Phrases)
        {
            phrase.IsRemoved |= phrase.Label is Transparent or Exception or Tree.RootLabel;
            phrase.Label = phrase.Label == InnerRoot ? Tree.RootLabel : Show(phrase.Label);
        }

        return draft.ToTree();
    }

    private static string Hide(string label) => Translate(label, Reserved, StandIns);

    private static string Show(string label) => Translate(label, StandIns, Reserved);

    private static string Translate(string label, string from, string to) =>
        !label.AsSpan().ContainsAny(from)
            ? label
            : string.Concat(label.Select(c => from.IndexOf(c, StringComparison.Ordinal) is >= 0 and var i ? to[i] : c));
}
