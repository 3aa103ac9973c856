namespace Espalier.Transforms;

/// <summary>
/// A tree as head-ordered dependencies (Fernández-González and Martins 2015): each word has its spine, and the top of
/// that spine hangs from a level of another word's. The children of the root are their own heads, so punctuation that
/// hangs there needs no preparation.
/// </summary>
internal sealed class HeadOrderedTree(int length)
{
    public int[] Heads { get; } = new int[length];

    /// <summary>The level of its head's spine that each word joins.</summary>
    public int[] Levels { get; } = new int[length];

    /// <summary>The edge label at the top of each word's spine, or an empty string.</summary>
    public string[] Functions { get; } = new string[length];

    public Spine[] Spines { get; } = new Spine[length];

    public static HeadOrderedTree Of(Tree marked)
    {
        HeadOrderedTree result = new(marked.Length);
        int[] heads = HeadFinder.HeadWords(marked);
        foreach (Node word in marked.Words)
        {
            (List<Projection> spine, Node top, int level) = ([], word, 0);
            for (; top is { IsHead: true, Parent: { Parent: not null } phrase }; top = phrase)
            {
                spine.Add(new Projection(phrase.Label, top.Function ?? "", phrase.Children.Length == 1));
                foreach (Node dependent in phrase.Children.Where(child => child != top))
                {
                    result.Levels[heads[dependent.Index]] = level;
                }

                level += phrase.Children.Length == 1 ? 0 : 1;
            }

            result.Heads[word.Index] = top.Parent is { Parent: not null } parent ? heads[parent.Index] : word.Index;
            (result.Functions[word.Index], result.Spines[word.Index]) = (top.Function ?? "", new Spine([.. spine]));
        }

        return result;
    }

    /// <summary>The label of the phrase that a word joins, or null under the root.</summary>
    public string? LabelOf(int word) => Heads[word] == word ? null : Spines[Heads[word]].Levels[Levels[word]];

    /// <summary>Builds the phrases over the words of a draft.</summary>
    /// <param name="draft">Has the words, all under the root.</param>
    /// <param name="confidenceOf">Given a word and a place in its spine, the confidence of that phrase.</param>
    public Draft Build(Draft draft, Func<int, int, double>? confidenceOf = null)
    {
        var tops = new DraftNode[length];
        int[] firstLevel = new int[length];
        List<DraftNode> levels = new(length);
        for (int word = 0; word < length; word++)
        {
            (tops[word], firstLevel[word]) = (draft.Words[word], levels.Count);
            for (int place = 0; place < Spines[word].Projections.Length; place++)
            {
                Projection projection = Spines[word].Projections[place];
                tops[word].Function = projection.HeadFunction.Length > 0 ? projection.HeadFunction : null;
                tops[word] = draft.Wrap(tops[word], projection.Label);
                tops[word].Confidence = confidenceOf?.Invoke(word, place);
                if (!projection.IsUnary)
                {
                    levels.Add(tops[word]);
                }
            }
        }

        for (int word = 0; word < length; word++)
        {
            tops[word].Function = Functions[word].Length > 0 ? Functions[word] : null;
            tops[word].Parent = Heads[word] == word ? null : levels[firstLevel[Heads[word]] + Levels[word]];
        }

        return draft;
    }
}
