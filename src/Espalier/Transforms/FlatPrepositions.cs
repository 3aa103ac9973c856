namespace Espalier.Transforms;

/// <summary>
/// NeGra and TIGER put a preposition's object right into the PP. This gives it an NP, and takes that away again.
/// </summary>
internal static class FlatPrepositions
{
    /// <summary>A lone NP is wrapped as well, so that <see cref="Flatten"/> is the exact reverse.</summary>
    public static Tree AddNounPhrases(Tree tree)
    {
        Draft draft = new(tree);
        foreach (Node phrase in tree.Phrases)
        {
            if (ObjectOf(phrase) is ([_, _, ..] or [{ IsWord: false, Label: "NP" }]) and var parts)
            {
                DraftNode nounPhrase = draft.AddPhrase("NP", draft[phrase]);
                nounPhrase.Function = parts.Any(part => part.Function is not null) ? "NK" : null;
                Array.ForEach(parts, part => draft[part].Parent = nounPhrase);
            }
        }

        return draft.ToTree();
    }

    public static Tree Flatten(Tree tree)
    {
        Draft? draft = null;
        foreach (Node phrase in tree.Phrases)
        {
            if (ObjectOf(phrase) is [{ IsWord: false, Label: "NP" } nounPhrase])
            {
                (draft ??= new(tree))[nounPhrase].IsRemoved = true;
            }
        }

        return draft?.ToTree() ?? tree;
    }

    private static bool IsAdposition(Node node) => node.Label is "APPR" or "APPRART" or "APPO" or "APZR" or "CAC";

    /// <summary>What follows the first preposition, or precedes a postposition, other than adpositions.</summary>
    private static Node[] ObjectOf(Node phrase) =>
        phrase.Label == "PP" && phrase.Children.FirstOrDefault(IsAdposition) is { } first
            ?
            [
                .. phrase.Children.Where(child =>
                    !IsAdposition(child) && child.First < first.First == (first.Label == "APPO")
                ),
            ]
            : [];
}
