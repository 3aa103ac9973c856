using System.CommandLine;
using Espalier.Evaluation;
using Espalier.Formats;

namespace Espalier.Cli.Commands;

internal sealed class EvalCommand : Command
{
    private readonly Argument<string[]> gold = Flags.Paths("GOLD", "The right trees: a file, a folder or -", ArgumentArity.ExactlyOne);
    private readonly Argument<string[]> parses = Flags.Paths("PARSES", "The trees to score, in the same order and in any format", ArgumentArity.ExactlyOne);
    private readonly Option<string?> parameters = Flags.Value("--params", "FILE", "An EVALB or disco-dop parameter file [default: no root, no punctuation]");
    private readonly Option<bool> json = Flags.Switch("--json", "Write one JSON object instead of tables");
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public EvalCommand(Terminal terminal)
        : base("eval", "Score parses against gold trees")
    {
        this.terminal = terminal;
        Add(gold);
        Add(parses);
        Array.ForEach<Option>([parameters, json], Add);
        input = new InputFlags(this, terminal, maySkip: false);
        SetAction(Run);
    }

    private void Run(ParseResult result)
    {
        (string[] goldPath, string[] parsesPath) = (result.GetRequiredValue(gold), result.GetRequiredValue(parses));
        if (goldPath is ["-"] && parsesPath is ["-"])
        {
            throw new UsageException("only one of GOLD and PARSES can be standard input");
        }

        ScoringRules rules = result.GetValue(parameters) is { } path ? ScoringRules.Load(path) : ScoringRules.Standard;
        IEnumerable<Entry> Read(string[] paths) => new Corpus(paths, input.Options(result)).EntriesWithTrees();
        Report report = new(rules);
        long count = Pairing.Compare(Read(goldPath), Read(parsesPath), rules).Select(report.Add).ToList().Count;
        if (count == 0)
        {
            throw new Location(goldPath[0]).Error("holds no trees");
        }

        if (result.GetValue(json))
        {
            terminal.Write(ReportView.Json(report));
        }
        else
        {
            ReportView.Tables(report, terminal);
        }
    }
}
