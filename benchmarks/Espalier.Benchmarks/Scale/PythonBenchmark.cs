using System.Text.Json;
using Espalier.Formats;
using static Espalier.Benchmarks.MarkdownReport;

namespace Espalier.Benchmarks;

/// <summary>Measures the Python package beside the tool, and its memory over a million sentences.</summary>
internal static class PythonBenchmark
{
    private const string Model = "nl";

    private static string Script => Path.Join(AppContext.BaseDirectory, "python_package.py");

    public static void Measure()
    {
        string python = BenchmarkSettings.RequirePath("ESPALIER_PYTHON", "a Python that has the package");
        double[] Run(params string[] arguments) =>
            JsonSerializer.Deserialize<double[]>(TimedProcess.Run(python, [Script, .. arguments, Model]).Output);

        Tree[] trees = BenchmarkData.AlpinoTrainAndExtra;
        string text = WorkFiles.WriteTrees("text.tokens", Format.Tokens, trees);
        List<double[]> rounds = []; // [round][the tool, Python, Python with every tree read]
        for (int round = 0; round < Measurements.Rounds; round++)
        {
            TimedParse tool = EspalierTool.Current.Parse(text, "--model", Model, "--threads", "1", "--to", "export");
            rounds.Add([tool.ParsingSeconds, .. Run("speed", text)]);
        }

        PrintHeading("The Python package beside the tool");
        PrintTableHeader("", "Words a second on one thread", "Of the tool's");
        string[] rows = ["The tool", "`parse_sentences`", "The same, with every tree's nodes taken into Python"];
        foreach ((int index, string row) in rows.Index())
        {
            double seconds = rounds.Median(round => round[index]);
            double share = rounds.Median(round => round[0]) / seconds;
            PrintRow(row, FormatFigure(BenchmarkData.CountWords(trees) / seconds), $"{share:P0}");
        }

        int sentences = BenchmarkSettings.TrialSentences ?? 1_000_000;
        PrintParagraph(
            $"MB at even intervals over {sentences:N0} sentences: {string.Join(", ", Run("memory", $"{sentences}"))}"
        );
    }
}
