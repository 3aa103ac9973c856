namespace Espalier.Parsers.Charts;

/// <summary>The tree that a coarse chart gives when the finer stages fail.</summary>
internal static class Majority
{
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

        draft.Provenance = Provenance.Fallback;
        return draft;
    }
}
