namespace Espalier.Transforms;

/// <summary>
/// Merges a phrase whose only child is a phrase with that child, into one labelled <c>S+VP</c>, and back.
/// </summary>
internal static class UnaryChains
{
    public const char Joint = '+';

    public static Tree Collapse(Tree tree, bool includeRoot)
    {
        Draft draft = new(tree);
        foreach (Node phrase in tree.Phrases)
        {
            if (phrase.Children is [{ IsWord: false } only] && (includeRoot || phrase.Parent is not null))
            {
                draft[phrase].Label += Joint + draft[only].Label;
                draft[only].IsRemoved = true;
            }
        }

        return draft.ToTree();
    }

    public static Tree Expand(Tree tree)
    {
        Draft draft = new(tree);
        Expand(draft);
        return draft.ToTree();
    }

    public static void Expand(Draft draft)
    {
        Dictionary<DraftNode, DraftNode>? bottoms = null;
        int count = draft.Phrases.Count;
        for (int i = -1; i < count; i++)
        {
            DraftNode top = i < 0 ? draft.Root : draft.Phrases[i];
            if (
                !top.IsRemoved
                && top.Label.Contains(Joint, StringComparison.Ordinal)
                && top.Label.Split(Joint) is var labels
                && !labels.Contains("")
            )
            {
                top.Label = labels[0];
                (bottoms ??= [])[top] = labels
                    .Skip(1)
                    .Aggregate(top, (parent, label) => draft.AddPhrase(label, parent));
            }
        }

        foreach (DraftNode node in bottoms is null ? [] : draft.Words.Concat(draft.Phrases.Take(count)))
        {
            node.Parent = bottoms?.GetValueOrDefault(node.Parent ?? draft.Root) ?? node.Parent;
        }
    }
}
