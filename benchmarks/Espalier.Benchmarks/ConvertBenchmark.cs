using Espalier.Formats;

namespace Espalier.Benchmarks;

/// <summary>
/// Export to discbracket beside disco-dop's treetransforms, each from its start to its exit, on one thread.
/// </summary>
internal static class ConvertBenchmark
{
    public static void Run()
    {
        string peer = Bench.Required("ESPALIER_DISCODOP", "the discodop program");
        Tree[] trees = [.. Bench.Alpino("train").Select(tree => tree.With(new Sentence(tree.Sentence.Tokens)))];

        // disco-dop insists on unique ids, so the copies are numbered through.
        string small = Bench.Write("small.export", Format.Export, Enumerable.Repeat(trees, 8).SelectMany(copy => copy));
        string large = Bench.Write(
            "large.export",
            Format.Export,
            Enumerable.Repeat(trees, 40).SelectMany(copy => copy)
        );
        Run Ours(string input) =>
            Benchmarks.Run.Of(
                Bench.Tool,
                ["convert", input, "--threads", "1", "-o", Bench.Work("converted.discbracket")]
            );
        double Megabytes(string path) => new FileInfo(path).Length / 1e6;

        Run theirs = Benchmarks.Run.Of(
            peer,
            ["treetransforms", large, Bench.Work("peer.discbracket"), "--inputfmt=export", "--outputfmt=discbracket"]
        );
        Run[] ours = [Ours(large), Ours(large), Ours(large)];
        Bench.Header("disco-dop");
        Bench.Row(
            $"MB a second, over {Megabytes(large):F0} MB",
            Megabytes(large) / theirs.Seconds,
            Megabytes(large) / Bench.Median(ours.Select(run => run.Seconds))
        );
        Bench.Row("Peak MB", theirs.PeakMegabytes, ours.Max(run => run.PeakMegabytes), lessIsBetter: true);
        Console.WriteLine($"Espalier's peak on a fifth of the input: {Ours(small).PeakMegabytes:F0} MB.");
    }
}
