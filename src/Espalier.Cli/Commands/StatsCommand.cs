using System.CommandLine;
using Espalier.Evaluation;
using Espalier.Formats;
using Espalier.IO;

namespace Espalier.Cli.Commands;

internal sealed class StatsCommand : Command
{
    private readonly Argument<string[]> treebanks = Flags.Paths(
        "TREEBANK",
        "Files, folders or - [default: standard input]",
        ArgumentArity.ZeroOrMore
    );
    private readonly Option<bool> json = Flags.Switch("--json", "Write one JSON object instead of tables");
    private readonly Option<bool> derivations = Flags.Switch(
        "--derivations",
        "Also measure the derivations of the trees in each shift-reduce system"
    );
    private readonly TransformFlags transforms;
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public StatsCommand(Terminal terminal)
        : base("stats", "Count a treebank's sentences, words and labels, and measure its discontinuity")
    {
        this.terminal = terminal;
        Add(treebanks);
        Add(json);
        Add(derivations);
        transforms = new TransformFlags(this, terminal);
        input = new InputFlags(this, terminal);
        SetAction(Run);
    }

    private void Run(ParseResult result)
    {
        TreebankStatistics statistics = new();
        List<Tree>? kept = result.GetValue(derivations) ? [] : null;
        foreach (
            Entry entry in transforms.Apply(
                result,
                input
                    .Open(result, result.GetValue(treebanks) is [_, ..] paths ? paths : [InputFiles.StandardInput])
                    .Entries()
            )
        )
        {
            statistics.Add(entry.TreeOrFlat);
            kept?.Add(entry.TreeOrFlat);
        }

        StatisticsView.Write(statistics, kept, result.GetValue(json), terminal);
        transforms.ReportEmptied();
        terminal.ReportSkipped();
    }
}
