namespace Espalier.Parsers.Charts;

/// <summary>The tree that a coarse chart gives when the finer stages fail.</summary>
internal static class Majority
{
    /// <summary>A fallback without phrases, in which each word without a tag has its likeliest.</summary>
    public static Draft Tagged(Sentence sentence, TagChoice[][] words, WordModel lexicon, string[] labels)
    {
        Token WithTag(Token token, TagChoice[] choices) =>
            token.Tag is null
            && labels[choices.MaxBy(choice => choice.Weight * lexicon.CountOfTag(choice.Tag)).Tag]
                is not Node.NoLabel
                    and var tag
                ? token with
                {
                    Tag = tag,
                }
                : token;
        return new(sentence.WithTokens(sentence.Tokens.Zip(words, WithTag))) { Provenance = Provenance.Fallback };
    }

    /// <summary>The phrases that more than half of the parses have; no two such can cross.</summary>
    /// <param name="chart">A filled chart.</param>
    /// <param name="draft">Has the words, all under the root.</param>
    /// <param name="labelOf">A symbol's label; null for one that is no phrase.</param>
    public static Draft Build(CoarseChart chart, Draft draft, Func<int, string?> labelOf)
    {
        List<(int Symbol, int Start, int End)> items = [];
        chart.ListItems(0.5, items);
        (DraftNode Node, int Start, int End)[] tops = [.. draft.Words.Select((word, i) => (word, i, i + 1))];
        foreach (
            (int symbol, int start, int end) in items
                .OrderBy(item => item.End - item.Start)
                .ThenByDescending(item => chart.Inside(item.Symbol, item.Start, item.End))
        )
        {
            // Cycles of unary rules can count an item twice, and then two can cross after all.
            if (labelOf(symbol) is { } label && tops[start].Start == start && tops[end - 1].End == end)
            {
                DraftNode phrase = draft.AddPhrase(label);
                for (int position = start; position < end; position++)
                {
                    (tops[position].Node.Parent, tops[position]) = (phrase, (phrase, start, end));
                }
            }
        }

        return draft;
    }
}
