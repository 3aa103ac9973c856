namespace Espalier.Evaluation;

/// <summary>The scores of a file of parses, in total and by label.</summary>
internal sealed class Report(ScoringRules rules)
{
    public int Cutoff => rules.Cutoff;

    public Scores All { get; private set; }

    public Scores WithinCutoff { get; private set; }

    public Dictionary<string, Tally> ByLabel { get; } = [];

    public Dictionary<string, Tally> DiscontinuousByLabel { get; } = [];

    public Dictionary<string, Tally> ByTag { get; } = [];

    public Scores Add(Comparison comparison)
    {
        if (rules.OnlyDiscontinuous && comparison.Brackets is { Gold: 0, Parsed: 0 })
        {
            return default;
        }

        Scores scores = comparison.Score();
        All += scores;
        WithinCutoff += comparison.IsWithinCutoff ? scores : default;
        ILookup<string, Bracket> gold = comparison.Gold.Counted.ToLookup(bracket => bracket.Label);
        ILookup<string, Bracket> parsed = comparison.Parsed.Counted.ToLookup(bracket => bracket.Label);
        foreach (string label in gold.Concat(parsed).Select(group => group.Key).Distinct())
        {
            Count(ByLabel, label, Tally.Of(gold[label], parsed[label]));
            Count(
                DiscontinuousByLabel,
                label,
                Tally.Of(gold[label].Where(b => b.IsDiscontinuous), parsed[label].Where(b => b.IsDiscontinuous))
            );
        }

        foreach (
            (string wanted, string found) in comparison.Words.Select(pair =>
                (comparison.TagOf(pair.Gold), comparison.TagOf(pair.Parsed))
            )
        )
        {
            Count(ByTag, wanted, new Tally(1, 0, wanted == found ? 1 : 0));
            Count(ByTag, found, new Tally(0, 1, 0));
        }

        return scores;
    }

    private static void Count(Dictionary<string, Tally> table, string label, Tally tally) =>
        table[label] = table.GetValueOrDefault(label) + tally;
}
