using BenchmarkDotNet.Running;
using Espalier.Benchmarks;

Dictionary<string, Action> benchmarks = new()
{
    ["mtg-train"] = MtgBenchmark.Train,
    ["mtg-parse"] = MtgBenchmark.Parse,
    ["gap-tuned"] = MtgBenchmark.Tuned,
    ["neural-train"] = NeuralBenchmark.Train,
    ["neural-parse"] = NeuralBenchmark.Parse,
    ["calibration"] = NeuralBenchmark.Calibration,
    ["uparse-train"] = UparseBenchmark.Train,
    ["uparse-parse"] = UparseBenchmark.Parse,
    ["discodop-train"] = DiscodopBenchmark.Train,
    ["discodop-parse"] = DiscodopBenchmark.Parse,
    ["lengths"] = DiscodopBenchmark.Lengths,
    ["berkeley-train"] = BerkeleyBenchmark.Train,
    ["berkeley-parse"] = BerkeleyBenchmark.Parse,
    ["serve"] = ServerBenchmark.Run,
    ["scale-parse"] = ScaleBenchmark.Parse,
    ["scale-train"] = ScaleBenchmark.Train,
    ["convert"] = ConvertBenchmark.Run,
    ["kernels"] = () => BenchmarkRunner.Run([typeof(KernelBenchmarks), typeof(ProductBenchmarks)]),
};
if (args.Length == 0 || !args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more of: {string.Join(", ", benchmarks.Keys)}. See docs/benchmarks.md.");
    return 2;
}

try
{
    Array.ForEach(args, name => benchmarks[name]());
    return 0;
}
catch (InvalidOperationException e)
{
    Console.Error.WriteLine(e.Message);
    return 1;
}
