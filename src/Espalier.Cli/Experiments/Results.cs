using System.Globalization;
using Espalier.Drawing;

namespace Espalier.Cli.Experiments;

/// <summary>The results of an experiment as tables and a plot.</summary>
internal sealed class Results(string? title, IReadOnlyList<(string Data, string System, Result Result)> rows)
{
    private readonly bool namesData = rows.Any(row => row.Data.Length > 0);

    public string Markdown =>
        (title is null ? "" : $"# {title}\n\n")
        + string.Concat(
            Cells(
                    "N0",
                    text =>
                        string.Concat(
                            text.Select(c => @"|\`*_<[&".Contains(c, StringComparison.Ordinal) ? $"\\{c}" : $"{c}")
                        )
                )
                .Select(
                    (cells, i) =>
                        $"| {string.Join(" | ", cells)} |\n"
                        + (
                            i > 0
                                ? ""
                                : $"|{string.Concat(cells.Select((_, column) => column < Names ? "---|" : "---:|"))}\n"
                        )
                )
        );

    public string Csv =>
        string.Concat(
            Cells(
                    "F0",
                    text =>
                        text.AsSpan().ContainsAny(",\"")
                            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                            : text
                )
                .Select(cells => string.Join(',', cells) + "\n")
        );

    /// <summary>A tabular that needs no package.</summary>
    public string Latex =>
        $"\\begin{{tabular}}{{{new string('l', Names)}rrrrrrr}}\n\\hline\n"
        + string.Concat(
            Cells("N0", TikzDocument.Escape)
                .Select((cells, i) => $"{string.Join(" & ", cells)} \\\\\n{(i == 0 ? "\\hline\n" : "")}")
        )
        + "\\hline\n\\end{tabular}\n";

    public string Svg =>
        Plot.Draw(
            new("Words a second, on one thread", IsLogarithmic: true),
            new("F1"),
            [
                .. rows.Select(row => new Series(
                    rows.All(other => other.Data == row.Data) ? row.System : $"{row.Data}: {row.System}",
                    [(row.Result.WordsPerSecond, row.Result.F1)]
                )),
            ]
        );

    private int Names => namesData ? 2 : 1;

    private IEnumerable<string[]> Cells(string whole, Func<string, string> escape)
    {
        static string Show(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);
        string Name(string text) => escape(Location.Printable(text));
        return rows.Select(row =>
                (string[])
                    [
                        Name(row.Data),
                        Name(row.System),
                        .. new[] { row.Result.F1, row.Result.DiscF1, row.Result.Exact, row.Result.Tags }.Select(share =>
                            Show(share, "F2")
                        ),
                        .. new[] { row.Result.WordsPerSecond, row.Result.Sentences, row.Result.Fallbacks }.Select(
                            count => Show(count, whole)
                        ),
                    ]
            )
            .Prepend(["Data", "System", "F1", "Disc. F1", "Exact", "Tags", "Words/s", "Sentences", "Fallbacks"])
            .Select(cells => cells[(2 - Names)..]);
    }
}
