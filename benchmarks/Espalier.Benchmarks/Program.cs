using BenchmarkDotNet.Running;
using Espalier.Benchmarks;

Dictionary<string, Action> benchmarks = new()
{
    ["prepare-peers"] = ModelPreparation.PreparePeers,
    ["prepare-espalier"] = ModelPreparation.PrepareEspalier,
    ["mtg-train"] = MtgComparison.TimeTraining,
    ["mtg-parse"] = MtgComparison.TimeParsing,
    ["uparse-train"] = UparseComparison.TimeTraining,
    ["uparse-parse"] = UparseComparison.TimeParsing,
    ["discodop-train"] = DiscoDopComparison.TimeTraining,
    ["discodop-parse"] = DiscoDopComparison.TimeParsing,
    ["berkeley-train"] = BerkeleyComparison.TimeTraining,
    ["berkeley-parse"] = BerkeleyComparison.TimeParsing,
    ["encoder-parse"] = OnnxRuntimeComparison.TimeParsing,
    ["convert"] = ConversionComparison.TimeConversion,
    ["baseline-bytes"] = BaselineBytesCheck.Check,
    ["baseline-speed"] = BaselineSpeedComparison.Compare,
    ["neural-train"] = ScaleBenchmark.TimeDefaultTraining,
    ["scale-parse"] = ScaleBenchmark.TimeParsing,
    ["scale-train"] = ScaleBenchmark.TimeTraining,
    ["scale-text"] = ScaleBenchmark.MeasureLearningFromText,
    ["lengths"] = SentenceLengthBenchmark.DrawPlot,
    ["segment"] = SegmentationBenchmark.TimeBesideParsing,
    ["serve"] = ServerBenchmark.TimeUnderLoad,
    ["python"] = PythonBenchmark.Measure,
    ["search-tgrep"] = TgrepComparison.TimeSearching,
    ["search-index"] = SearchIndexBenchmark.TimeFirstPage,
    ["calibration"] = CalibrationBenchmark.PrintTable,
    ["kernels"] = () => BenchmarkRunner.Run([typeof(WeightLookupBenchmarks), typeof(ByteProductBenchmarks)]),
};
if (args.Length == 0 || !args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more of: {string.Join(", ", benchmarks.Keys)}. See docs/benchmarks.md.");
    return 2;
}

// A benchmark that fails does not keep the later ones from running.
int exitCode = 0;
foreach (string name in args)
{
    try
    {
        benchmarks[name]();
    }
    catch (Exception failure)
    {
        string description = failure is BenchmarkException ? failure.Message : failure.ToString();
        Console.Error.WriteLine($"{name}: {description}");
        exitCode = 1;
    }
}

return exitCode;
