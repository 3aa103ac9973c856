using System.Globalization;
using System.Text.RegularExpressions;
using Espalier.Formats;

namespace Espalier.Benchmarks;

/// <summary>
/// The four reordering parsers beside uparse on Alpino. The peer runs SKIPSHIFT-i with DIST-2, which both trains and
/// parses faster than its SWAP-i: extended features, beam 4, max-violation, 20 epochs, gold tags.
/// </summary>
internal static partial class UparseBenchmark
{
    private static readonly string[] Common = ["-heads", "negra", "-features", "extended", "-beamSize", "4"];

    private static readonly string[] LikePeer = ["--features", "extended", "--beam", "4"];

    // The two that have no counterpart in uparse run with their defaults.
    private static readonly (string Parser, string[] Options)[] Ours =
    [
        ("swap", LikePeer),
        ("skipshift", LikePeer),
        ("easyfirst", []),
        ("adg", []),
    ];

    /// <summary>
    /// A script that starts uparse on one thread, with a head table for Alpino in place of its German one.
    /// </summary>
    private static string Uparse => Bench.Required("ESPALIER_UPARSE", "a script that runs uparse");

    private static string PeerModel => Bench.Work("uparse/skipshift.model");

    /// <summary>Trains all, and leaves the models for <see cref="Parse"/>.</summary>
    public static void Train()
    {
        Run peer = Run.Of(
            Uparse,
            [
                .. Common,
                "-train",
                Export("train"),
                "-dev",
                Export("dev"),
                "-updateMode",
                "maxviolation",
                "-iterations",
                "20",
                "-stallStop",
                "0",
                "-trainBeamSize",
                "4",
                "-model",
                PeerModel,
                "-transitionifier",
                "dshiftc",
                "-continuifierMode",
                "dist",
                "-continuifierDistanceThreshold",
                "2",
            ]
        );
        Bench.Header("uparse");
        foreach ((string parser, string[] options) in Ours)
        {
            Run ours = Run.Of(
                Bench.Tool,
                [
                    "train",
                    Bench.Data("alpino/train.export"),
                    "--dev",
                    Bench.Data("alpino/dev.export"),
                    "--threads",
                    "1",
                    "-o",
                    Bench.Work($"{parser}.espalier"),
                    "--parser",
                    parser,
                    "--tags",
                    "gold",
                    .. options,
                ]
            );
            Bench.Row($"`{parser}`, CPU seconds to train", peer.CpuSeconds, ours.CpuSeconds, lessIsBetter: true);
        }
    }

    public static void Parse()
    {
        string many = Bench.Write("many.tagged", Format.Tagged, Bench.Alpino("dev"), times: 40),
            gold = Bench.Data("alpino/dev.export");
        string dev = Bench.Write("dev.tagged", Format.Tagged, Bench.Alpino("dev"));
        double peer = Bench.Median(Enumerable.Range(0, Bench.Rounds).Select(_ => PeerSpeed()));
        Bench.Header("uparse");
        foreach ((string parser, _) in Ours)
        {
            string model = Bench.Work($"{parser}.espalier");
            double ours = Bench.Median(
                Enumerable
                    .Range(0, Bench.Rounds)
                    .Select(_ => Bench.Parse(many, "--model", model, "--threads", "1").WordsPerSecond)
            );
            Bench.Parse(dev, "--model", model);
            Bench.Row(
                $"`{parser}` ({Bench.Score(gold, Bench.Work("parsed.discbracket"))}), words a second",
                peer,
                ours
            );
        }
    }

    private static string Export(string part, int times = 1) =>
        Bench.Write(
            $"uparse/{part}{times}.export",
            Format.Export3,
            Enumerable.Repeat(Bench.Alpino(part), times).SelectMany(trees => trees).Select(MtgBenchmark.ForPeer)
        );

    /// <summary>By the time that uparse prints, which leaves out loading, reading and writing.</summary>
    private static double PeerSpeed()
    {
        const int Times = 2;
        Run run = Run.Of(
            Uparse,
            [
                .. Common,
                "-model",
                PeerModel,
                "-test",
                Export("dev", Times),
                "-out",
                Bench.Work("uparse/parsed.export"),
                "-noEvaluate",
            ]
        );
        return Times
            * Bench.Alpino("dev").Sum(tree => tree.Length)
            / double.Parse(Seconds().Matches(run.Error)[^1].Groups[1].Value, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(@"\[([\d.]+) seconds")]
    private static partial Regex Seconds();
}
