using System.Globalization;
using Espalier.Evaluation;
using Espalier.Parsers.ShiftReduce;

namespace Espalier.Cli;

/// <summary>The statistics of a treebank as tables or as JSON.</summary>
internal static class StatisticsView
{
    /// <summary>With the derivations of some trees, if any are given.</summary>
    public static void Write(TreebankStatistics statistics, List<Tree>? derived, bool inJson, Terminal terminal)
    {
        (string Key, string Title, double Value)[] totals = Totals(statistics);
        Breakdown[] breakdowns = [.. Breakdowns(statistics), .. derived is null ? [] : new[] { Derivations(derived) }];
        if (inJson)
        {
            terminal.Write(
                JsonLine.Of(writer =>
                {
                    Array.ForEach(totals, total => writer.WritePercent(total.Key, total.Value));
                    Array.ForEach(
                        breakdowns,
                        table =>
                            writer.WriteObject(
                                table.Key,
                                () =>
                                    table.Rows.ForEach(row =>
                                        writer.WriteObject(
                                            row.Name,
                                            () =>
                                                table
                                                    .Columns.Zip(row.Values)
                                                    .ToList()
                                                    .ForEach(cell => writer.WritePercent(cell.First, cell.Second))
                                        )
                                    )
                            )
                    );
                })
            );
            return;
        }

        foreach (Breakdown table in breakdowns.Where(table => table.Rows.Count > 0))
        {
            terminal.WriteTable(
                [table.Title, .. table.Columns],
                table.Rows.Select(row => row.Values.Select(Show).Prepend(row.Name))
            );
            terminal.Write("\n");
        }

        terminal.WriteTable(["Treebank", ""], totals.Select(total => new[] { total.Title, Show(total.Value) }));
    }

    private static (string Key, string Title, double Value)[] Totals(TreebankStatistics s) =>
        [
            ("sentences", "Sentences", s.Sentences),
            ("words", "Words", s.Words),
            ("distinct_words", "Distinct words", s.Vocabulary.Count),
            ("mean_length", "Mean length", (double)s.Words / Math.Max(1, s.Sentences)),
            ("max_length", "Longest sentence", s.LongestSentence),
            ("phrases", "Phrases", s.Phrases),
            ("secondary_edges", "Secondary edges", s.SecondaryEdges),
            ("discontinuous_trees", "Discontinuous trees", s.DiscontinuousTrees),
            ("discontinuous_trees_percent", "  in percent", Tally.Percent(s.DiscontinuousTrees, s.Sentences)),
            ("crossing_trees_as_annotated", "  counting gaps of punctuation", s.CrossingAsAnnotated),
            ("discontinuous_phrases", "Discontinuous phrases", s.DiscontinuousPhrases),
            ("discontinuous_phrases_percent", "  in percent", Tally.Percent(s.DiscontinuousPhrases, s.Phrases)),
            ("gap_degree", "Highest gap degree", s.GapDegrees.Keys.LastOrDefault()),
            ("ill_nested_trees", "Ill-nested trees", s.IllNested),
            (
                "well_nested_percent",
                "Well-nested trees, in percent",
                Tally.Percent(s.Sentences - s.IllNested, s.Sentences)
            ),
        ];

    private static Breakdown[] Breakdowns(TreebankStatistics s) =>
        [
            new(
                "labels",
                "Phrase",
                ["count", "discontinuous"],
                MostFirst(
                    s.Labels.Select(label => (label.Key, new double[] { label.Value.All, label.Value.Discontinuous }))
                )
            ),
            new("tags", "Tag", ["count"], MostFirst(s.Tags.Select(tag => (tag.Key, new double[] { tag.Value })))),
            new(
                "functions",
                "Edge label",
                ["count"],
                MostFirst(s.Functions.Select(function => (function.Key, new double[] { function.Value })))
            ),
            new(
                "gap_degrees",
                "Gap degree",
                ["trees", "phrases"],
                [
                    .. s.GapDegrees.Select(degree =>
                        (Show(degree.Key), new double[] { degree.Value.Trees, degree.Value.Phrases })
                    ),
                ]
            ),
        ];

    private static Breakdown Derivations(List<Tree> trees) =>
        new(
            "derivations",
            "Derivations",
            ["longest", "reorderings", "longest_run", "per_word"],
            [
                .. DerivationLengths
                    .Of(trees)
                    .Select(one => (one.System, new[] { one.Longest, one.Reorderings, one.LongestRun, one.PerWord })),
            ]
        );

    private static List<(string, double[])> MostFirst(IEnumerable<(string Name, double[] Values)> rows) =>
        [.. rows.OrderByDescending(row => row.Values[0]).ThenBy(row => row.Name, StringComparer.Ordinal)];

    private static string Show(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);

    private sealed record Breakdown(
        string Key,
        string Title,
        string[] Columns,
        List<(string Name, double[] Values)> Rows
    );
}
