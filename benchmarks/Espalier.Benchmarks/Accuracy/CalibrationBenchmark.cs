using Espalier.Corpora;
using Espalier.Evaluation;
using Espalier.Formats;
using Espalier.Transforms.Schemes;
using static Espalier.Benchmarks.MarkdownReport;

namespace Espalier.Benchmarks;

/// <summary>
/// Counts how often the built-in models' phrases and trees of each confidence are right, on sentences that their
/// confidences were not fitted on.
/// </summary>
internal static class CalibrationBenchmark
{
    // The script models/rebuild fits the confidences on so many trees from the start of each dev set.
    private const int FittedAlpinoTrees = 357;
    private const int FittedMascTrees = 142;
    private const int FittedCraftTrees = 300;

    /// <summary>The confidences at which one bin ends and the next begins.</summary>
    private static readonly double[] BinBounds = [0.3, 0.5, 0.7, 0.9];

    public static void PrintTable()
    {
        IEnumerable<string> innerBins = BinBounds.Zip(BinBounds.Skip(1), (low, high) => $"{low} to {high}");
        PrintHeading("The share that is right at each confidence");
        PrintTableHeader(["Confidence", $"under {BinBounds[0]}", .. innerBins, $"{BinBounds[^1]} and more"]);
        PrintRows("de", "PCC", [.. BenchmarkData.Read("pcc/train"), .. BenchmarkData.Read("pcc/dev")]);
        PrintRows("nl", "Alpino", BenchmarkData.AlpinoDev[FittedAlpinoTrees..]);
        PrintRows("en", "MASC", BenchmarkData.Read("masc/dev")[FittedMascTrees..]);
        PrintRows("en", "CRAFT", [.. BenchmarkData.Read("craft/dev")[FittedCraftTrees..].Select(LayoutLabels.Remove)]);
    }

    private static void PrintRows(string model, string treebank, Tree[] goldTrees)
    {
        string goldPath = WorkFiles.WriteTrees("gold.export", Format.Export, goldTrees);
        string parsesFile = WorkFiles.Locate("parsed.json");
        EspalierTool.Current.Run("parse", goldPath, "--model", model, "--retag", "-o", parsesFile);
        Corpus gold = new([goldPath], new ReadOptions());
        Corpus parses = new([parsesFile], new ReadOptions());

        List<Prediction> phrases = [];
        List<Prediction> trees = [];
        foreach (TreeComparison pair in TreePairing.Compare(gold, parses, ScoringRules.Standard))
        {
            var wrongPhrases = pair.Parsed.FindUnmatchedPhrases(pair.Gold);
            foreach (Node phrase in pair.Parsed.Tree.Constituents)
            {
                // A phrase that holds only punctuation has no bracket, and is neither right nor wrong.
                if (pair.Parsed[phrase] is not null)
                {
                    phrases.Add(new Prediction(phrase.Confidence.Value, !wrongPhrases.Contains(phrase)));
                }
            }

            trees.Add(new Prediction(pair.Parsed.Tree.Confidence.Value, pair.Score().ExactMatches == 1));
        }

        PrintBins($"`{model}`, phrases of {treebank}", phrases);
        PrintBins($"`{model}`, trees of {treebank}", trees);
    }

    private static void PrintBins(string title, List<Prediction> predictions)
    {
        ILookup<int, Prediction> bins = predictions.ToLookup(FindBin);
        List<string> cells = [title];
        for (int bin = 0; bin <= BinBounds.Length; bin++)
        {
            int total = bins[bin].Count();
            int right = bins[bin].Count(prediction => prediction.IsRight);
            cells.Add(total == 0 ? "none" : $"{100.0 * right / total:F0}% of {total:N0}");
        }

        PrintRow([.. cells]);
    }

    private static int FindBin(Prediction prediction) => BinBounds.Count(bound => prediction.Confidence >= bound);

    private readonly record struct Prediction(double Confidence, bool IsRight);
}
