using System.CommandLine;
using Espalier.Cli.Options;
using Espalier.Cli.Output;
using Espalier.Corpora;
using Espalier.Parsers.Neural;

namespace Espalier.Cli.Commands;

/// <summary><c>espalier calibrate</c>: fits a neural model's confidences to how it does on some trees.</summary>
internal sealed class CalibrateCommand : Command
{
    private readonly Argument<string[]> treebanks = FlagFactory.CreatePaths(
        "TREEBANK",
        "Right trees that the model was not trained on: files, folders or -",
        ArgumentArity.OneOrMore
    );
    private readonly Option<string?> model = FlagFactory.CreateModel("The neural model: a built-in one or a file");
    private readonly Option<string?> output = FlagFactory.CreateModelOutput();
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public CalibrateCommand(Terminal terminal)
        : base("calibrate", "Fit a model's confidences to your kind of text, without changing its trees")
    {
        this.terminal = terminal;
        model.Required = true;
        Add(treebanks);
        this.AddOptions(model, output);
        input = new InputFlags(this, terminal);
        SetAction(Run);
    }

    private void Run(ParseResult commandLine)
    {
        string[] paths = commandLine.GetRequiredValue(treebanks);
        string name = commandLine.GetRequiredValue(model)!;
        string outputPath = commandLine.GetRequiredValue(output)!;
        OutputPaths.ThrowIfUnfitForModel(outputPath, paths);
        OutputPaths.ThrowIfUnwritable(outputPath);
        Parser parser = ModelResolver.LoadParser(name);
        NeuralEngine engine =
            parser.Engine as NeuralEngine
            ?? throw new InputLocation(name).Error(
                $"is a model of {parser.Info.Family}, and only neural gives confidences"
            );

        Tree[] gold = [.. input.OpenCorpus(commandLine, paths).ReadTrees().ResolveTraces()];
        terminal.ReportSkippedSentences();
        if (gold.Length == 0)
        {
            throw new InputLocation(paths[0]).Error("holds no tree to calibrate on");
        }

        new Parser(parser.Info, engine.CalibrateOn(gold)).Save(outputPath);
        terminal.Error.WriteLine($"wrote {outputPath}");
    }
}
