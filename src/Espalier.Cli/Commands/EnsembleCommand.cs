using System.CommandLine;
using Espalier.Cli.Options;
using Espalier.Cli.Output;
using Espalier.Parsers.Neural;

namespace Espalier.Cli.Commands;

/// <summary><c>espalier ensemble</c>: joins neural models into one that averages their probabilities.</summary>
internal sealed class EnsembleCommand : Command
{
    private readonly Argument<string[]> models = FlagFactory.CreatePaths(
        "MODEL",
        "Two or more neural models that were trained on trees of one scheme",
        ArgumentArity.OneOrMore
    );
    private readonly Option<string?> output = FlagFactory.CreateModelOutput();
    private readonly Terminal terminal;

    public EnsembleCommand(Terminal terminal)
        : base("ensemble", "Join neural models into one that is more accurate, and as slow as all of them")
    {
        this.terminal = terminal;
        Add(models);
        this.AddOptions(output);
        SetAction(Run);
    }

    private void Run(ParseResult commandLine)
    {
        string[] names = commandLine.GetRequiredValue(models);
        string outputPath = commandLine.GetRequiredValue(output)!;
        if (names.Length < 2)
        {
            throw new UsageException("an ensemble needs two or more models");
        }

        OutputPaths.ThrowIfAmongInputs(outputPath, [.. names.Select(ModelResolver.GetFilePath)]);
        OutputPaths.ThrowIfUnfitForModel(outputPath, []);
        OutputPaths.ThrowIfUnwritable(outputPath);
        Parser[] members = Array.ConvertAll(names, ModelResolver.LoadParser);
        NeuralEngine ensemble = NeuralEngine.CreateEnsemble([.. members.Select(member => member.Engine)], names);
        new Parser(members[0].Info, ensemble).Save(outputPath);
        terminal.Error.WriteLine($"wrote {outputPath}");
    }
}
