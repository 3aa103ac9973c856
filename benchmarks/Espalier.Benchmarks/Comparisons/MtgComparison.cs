namespace Espalier.Benchmarks;

/// <summary>SR-GAP and the neural parser beside mtg, on Alpino.</summary>
internal static class MtgComparison
{
    private const int PaperEpochs = 30;

    private const string TuningOptions =
        "--parser gap --beam 4 --tags gold --update all --margin 60 --epochs 17 --select 5 --actions 64 --bits 8";

    /// <summary>The fully trained models. All rows are in one table, so that mtg's rounds serve them all.</summary>
    public static PeerComparison FullyTrained
    {
        get
        {
            ComparedEspalier paper = CreatePaperGap(PaperEpochs);
            ComparedEspalier pruned = CreatePrunedGap(PaperEpochs);
            ComparedEspalier tuned = ComparedEspalier.WithPeerHeads(
                "`gap`, tuned",
                $"{TuningOptions} --features spans --prune 2.5",
                parsingOptions: "--lag 120"
            );
            ComparedEspalier lean = ComparedEspalier.WithPeerHeads(
                "`gap`, tuned and lean",
                $"{TuningOptions} --features lean --prune 3",
                parsingOptions: "--lag 55"
            );
            ComparedEspalier neural = ComparedEspalier.BuiltIn("`nl`, from words alone", "nl");
            return new PeerComparison(
                new MtgPeer(PaperEpochs),
                paper,
                paper.OnTwoThreads(),
                pruned,
                pruned.OnTwoThreads(),
                ComparedEspalier.WithPeerHeads(
                    "`gap`, pruned further",
                    $"--parser gap --preset paper --prune 2.01 --epochs {PaperEpochs}"
                ),
                tuned,
                tuned.OnTwoThreads(),
                tuned.WithoutAvx512(),
                lean,
                lean.OnTwoThreads(),
                lean.WithoutAvx512(),
                neural,
                neural.OnTwoThreads(),
                neural.WithoutAvx512(),
                ComparedEspalier.BuiltIn("`de`, from words alone", "de"),
                ComparedEspalier.BuiltIn("`en`, from words alone", "en"),
                ComparedEspalier.BuiltIn("`en-large`, from words alone", "en-large")
            );
        }
    }

    public static void TimeTraining()
    {
        int epochs = BenchmarkSettings.TimedEpochs;
        PeerComparison comparison = new(
            new MtgPeer(epochs),
            CreatePaperGap(epochs),
            CreatePrunedGap(epochs),
            ComparedEspalier.WithPeerHeads("`neural`", $"--parser neural --epochs {epochs}")
        );
        comparison.TimeTraining($"{epochs} epochs, then scored on dev with gold tags", BenchmarkData.AlpinoDev);
    }

    public static void TimeParsing()
    {
        PeerComparison comparison = FullyTrained;
        comparison.TimeParsing("the first sentence of dev", BenchmarkData.AlpinoDev[..1], isScored: false);
        comparison.TimeParsing("dev, once", BenchmarkData.AlpinoDev, isScored: true);
        comparison.TimeParsing("train and extra, once", BenchmarkData.AlpinoTrainAndExtra, isScored: false);
    }

    private static ComparedEspalier CreatePaperGap(int epochs) =>
        ComparedEspalier.WithPeerHeads("`gap`, paper", $"--parser gap --preset paper --epochs {epochs}");

    /// <summary>This threshold leaves out the features that were updated only once. mtg keeps them.</summary>
    private static ComparedEspalier CreatePrunedGap(int epochs) =>
        ComparedEspalier.WithPeerHeads("`gap`, pruned", $"--parser gap --preset paper --prune 1.01 --epochs {epochs}");
}
