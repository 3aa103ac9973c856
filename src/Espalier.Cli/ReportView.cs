using System.Globalization;
using Espalier.Evaluation;

namespace Espalier.Cli;

/// <summary>Shows scores as tables or as JSON, from one list of figures.</summary>
internal static class ReportView
{
    private static readonly Figure[] Figures =
    [
        new("sentences", "Sentences", s => s.Sentences, IsCount: true),
        new("gold_brackets", "Gold brackets", s => s.Brackets.Gold, IsCount: true),
        new("parsed_brackets", "Parsed brackets", s => s.Brackets.Parsed, IsCount: true),
        new("recall", "Recall", s => s.Brackets.Recall),
        new("precision", "Precision", s => s.Brackets.Precision),
        new("f1", "F1", s => s.Brackets.F1),
        new("disc_gold_brackets", "Disc. gold brackets", s => s.Discontinuous.Gold, IsCount: true),
        new("disc_parsed_brackets", "Disc. parsed brackets", s => s.Discontinuous.Parsed, IsCount: true),
        new("disc_recall", "Disc. recall", s => s.Discontinuous.Recall),
        new("disc_precision", "Disc. precision", s => s.Discontinuous.Precision),
        new("disc_f1", "Disc. F1", s => s.Discontinuous.F1),
        new("exact", "Exact match", s => s.Exact),
        new("leaf_ancestor", "Leaf-ancestor", s => s.LeafAncestor),
        new("tags", "Tag accuracy", s => s.Tags.Recall),
        new("morphology", "Morphology accuracy", s => s.Morphology.Recall, IsShown: s => s.GoldHasMorphology),
        new("function_recall", "Function recall", s => s.Functions.Recall, IsShown: s => s.Functions.Gold > 0),
        new("function_precision", "Function precision", s => s.Functions.Precision, IsShown: s => s.Functions.Gold > 0),
        new("function_f1", "Function F1", s => s.Functions.F1, IsShown: s => s.Functions.Gold > 0),
    ];

    public static void Tables(Report report, (string Key, string Title, Bootstrap Test)[] tests, Terminal terminal)
    {
        foreach (
            (_, string title, List<KeyValuePair<string, Tally>> rows) in Breakdowns(report)
                .Where(table => table.Rows.Count > 0)
        )
        {
            terminal.WriteTable(
                [title, "gold", "parsed", "recall", "precision", "F1"],
                rows.Select(row =>
                    new[]
                    {
                        row.Key,
                        Show(row.Value.Gold, true),
                        Show(row.Value.Parsed, true),
                        Show(row.Value.Recall),
                        Show(row.Value.Precision),
                        Show(row.Value.F1),
                    }
                )
            );
            terminal.Write("\n");
        }

        terminal.WriteTable(
            ["", $"≤ {report.Cutoff}", "all"],
            FiguresOf(report)
                .Select(figure =>
                    new[]
                    {
                        figure.Title,
                        Show(figure.Of(report.WithinCutoff), figure.IsCount),
                        Show(figure.Of(report.All), figure.IsCount),
                    }
                )
        );
        if (tests.Length > 0)
        {
            terminal.Write("\n");
            terminal.WriteTable(
                ["Paired bootstrap", "first", "second", "difference", "95% from", "to", "p"],
                tests.Select(row =>
                    new[] { row.Test.First, row.Test.Second, row.Test.Difference, row.Test.Low, row.Test.High }
                        .Select(value => Show(value))
                        .Prepend(row.Title)
                        .Append(row.Test.P.ToString("F4", CultureInfo.InvariantCulture))
                )
            );
        }
    }

    public static string Json(Report report, (string Key, string Title, Bootstrap Test)[] tests) =>
        JsonLine.Of(json =>
        {
            void WriteAll(Scores scores) =>
                FiguresOf(report).ForEach(figure => json.WritePercent(figure.Key, figure.Of(scores)));

            WriteAll(report.All);
            json.WriteNumber("cutoff", report.Cutoff);
            json.WriteObject("within_cutoff", () => WriteAll(report.WithinCutoff));
            foreach ((string key, _, Bootstrap test) in tests)
            {
                json.WriteObject(
                    $"compared_{key}",
                    () =>
                    {
                        Array.ForEach(
                            [
                                ("first", test.First),
                                ("second", test.Second),
                                ("difference", test.Difference),
                                ("low", test.Low),
                                ("high", test.High),
                            ],
                            pair => json.WritePercent(pair.Item1, pair.Item2)
                        );
                        json.WriteNumber("p", Math.Round(test.P, 4));
                    }
                );
            }

            foreach ((string key, _, List<KeyValuePair<string, Tally>> rows) in Breakdowns(report))
            {
                json.WriteObject(
                    key,
                    () =>
                        rows.ForEach(row =>
                            json.WriteObject(
                                row.Key,
                                () =>
                                {
                                    json.WriteNumber("gold", row.Value.Gold);
                                    json.WriteNumber("parsed", row.Value.Parsed);
                                    json.WritePercent("recall", row.Value.Recall);
                                    json.WritePercent("precision", row.Value.Precision);
                                    json.WritePercent("f1", row.Value.F1);
                                }
                            )
                        )
                );
            }
        });

    /// <summary>The figures, without those of annotation that gold does not have.</summary>
    private static List<Figure> FiguresOf(Report report) =>
        [.. Figures.Where(figure => figure.IsShown?.Invoke(report.All) != false)];

    private static IEnumerable<(string Key, string Title, List<KeyValuePair<string, Tally>> Rows)> Breakdowns(
        Report report
    ) =>
        new[]
        {
            ("by_label", "Phrase", report.ByLabel),
            ("disc_by_label", "Discontinuous", report.DiscontinuousByLabel),
            ("by_tag", "Tag", report.ByTag),
        }.Select(table =>
            (
                table.Item1,
                table.Item2,
                table
                    .Item3.Where(row => row.Value != default)
                    .OrderByDescending(row => row.Value.Gold)
                    .ThenBy(row => row.Key, StringComparer.Ordinal)
                    .ToList()
            )
        );

    private static string Show(double value, bool isCount = false) =>
        value.ToString(isCount ? "F0" : "F2", CultureInfo.InvariantCulture);

    private sealed record Figure(
        string Key,
        string Title,
        Func<Scores, double> Of,
        bool IsCount = false,
        Func<Scores, bool>? IsShown = null
    );
}
