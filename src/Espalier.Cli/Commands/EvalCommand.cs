using System.CommandLine;
using Espalier.Evaluation;
using Espalier.Numerics;

namespace Espalier.Cli.Commands;

internal sealed class EvalCommand : Command
{
    private readonly Argument<string[]> gold = Flags.Paths(
        "GOLD",
        "The right trees: a file, a folder or -. The options of input and selection are for these alone",
        ArgumentArity.ExactlyOne
    );
    private readonly Argument<string[]> parses = Flags.Paths(
        "PARSES",
        "The trees to score, in the same order and in any format",
        ArgumentArity.ExactlyOne
    );
    private readonly Option<string?> parameters = Flags.Value(
        "--params",
        "FILE",
        "An EVALB or disco-dop parameter file [default: no root, no punctuation]"
    );
    private readonly Option<string?> rival = Flags.Value(
        "--compare",
        "PARSES",
        "A second system's parses, to test against the first with a paired bootstrap"
    );
    private readonly Option<bool> json = Flags.Switch("--json", "Write one JSON object instead of tables");
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public EvalCommand(Terminal terminal)
        : base("eval", "Score parses against gold trees")
    {
        this.terminal = terminal;
        Add(gold);
        Add(parses);
        Array.ForEach<Option>([parameters, rival, json], Add);
        input = new InputFlags(this, terminal, maySkip: false);
        SetAction(Run);
    }

    private void Run(ParseResult result)
    {
        (string[] goldPath, string[] parsesPath) = (result.GetRequiredValue(gold), result.GetRequiredValue(parses));
        if (
            goldPath
                .Concat(parsesPath)
                .Concat(result.GetValue(rival) is { } again ? [again, .. goldPath] : [])
                .Count(name => name == "-") > 1
        )
        {
            throw new UsageException("standard input can be read only once");
        }

        ScoringRules rules = result.GetValue(parameters) is { } path ? ScoringRules.Load(path) : ScoringRules.Standard;

        // The selection is of the gold trees; the parses are of those alone.
        IEnumerable<Comparison> Compare(string[] paths) =>
            Pairing.Compare(input.Open(result, goldPath), input.OpenParses(result, paths), rules);
        Report report = new(rules);
        List<(Tally All, Tally Discontinuous)> first =
        [
            .. Compare(parsesPath).Select(report.Add).Select(scores => (scores.Brackets, scores.Discontinuous)),
        ];
        if (first.Count == 0)
        {
            throw new Location(goldPath[0]).Error("holds no trees");
        }

        (string Key, string Title, Bootstrap Test)[] tests = [];
        if (result.GetValue(rival) is { } other)
        {
            (Tally All, Tally Discontinuous)[] second =
            [
                .. Compare([other]).Select(pair => (pair.Brackets, pair.Discontinuous)),
            ];
            tests =
            [
                ("f1", "F1", Bootstrap.Of([.. first.Zip(second, (a, b) => (a.All, b.All))], new Rng(1).Next)),
                (
                    "disc_f1",
                    "Disc. F1",
                    Bootstrap.Of([.. first.Zip(second, (a, b) => (a.Discontinuous, b.Discontinuous))], new Rng(1).Next)
                ),
            ];
        }

        if (result.GetValue(json))
        {
            terminal.Write(ReportView.Json(report, tests));
        }
        else
        {
            ReportView.Tables(report, tests, terminal);
        }
    }
}
