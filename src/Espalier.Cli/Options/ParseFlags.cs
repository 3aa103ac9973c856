using System.CommandLine;
using Espalier.Cli.Output;
using Espalier.Cli.Parsing;
using Espalier.Formats;
using Espalier.Parsers;

namespace Espalier.Cli.Options;

/// <summary>The options that make a <see cref="ParseJob"/>, which <c>parse</c> and <c>slurm submit</c> share.</summary>
internal sealed class ParseFlags
{
    private readonly Option<string?> model = FlagFactory.CreateModel(
        "A built-in model or a model file "
            + $"[default: for text, the model of its language; else {ModelResolver.DefaultName}]"
    );
    private readonly Option<string?> to = FlagFactory.CreateString(
        "--to",
        "FORMAT",
        $"Format of the output: {string.Join(", ", Format.Writable)}; "
            + $"or a picture: {string.Join(", ", OutputKind.DrawingNames)} "
            + "[default: by the extension of -o; else a drawing on a terminal, and discbracket elsewhere]"
    );
    private readonly Option<int?> beam = FlagFactory.CreateInteger(
        "--beam",
        "Hypotheses that a beam search keeps; wider is slower and more accurate [default: as in training]",
        max: Setting.MaxBeamWidth
    );
    private readonly Option<int?> kBest = FlagFactory.CreateInteger(
        "--kbest",
        "Write up to N different trees for each sentence, with ranks and scores",
        max: Setting.MaxBeamWidth
    );
    private readonly Option<bool> retag = FlagFactory.CreateSwitch("--retag", "Ignore the tags that the input gives");
    private readonly Option<string?> root = FlagFactory.CreateString(
        "--root",
        "LABEL",
        "The label of each tree's root, such as TOP for EVALB; '' leaves it out in brackets "
            + "[default: the input's, else ROOT]"
    );
    private readonly InputFlags input;
    private readonly SettingFlags settings;
    private readonly Terminal terminal;

    public ParseFlags(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        command.AddOptions(model, to, beam, kBest, retag, root);
        input = new InputFlags(command, terminal);
        settings = new SettingFlags(command, forParsing: true);
    }

    /// <summary>Collects the options in a job. The path of the output only decides the default format.</summary>
    public ParseJob CreateJob(ParseResult commandLine, string[] inputPaths, string? outputPath) =>
        new()
        {
            Paths = inputPaths,
            Model = commandLine.GetValue(model) ?? ModelResolver.DefaultName,
            To = commandLine.GetValue(to) ?? ChooseDefaultFormat(outputPath),
            Input = input.GetSpecification(commandLine),
            Beam = commandLine.GetValue(beam),
            KBest = commandLine.GetValue(kBest),
            Retag = commandLine.GetValue(retag),
            Settings = new(settings.GetGivenValues(commandLine), StringComparer.Ordinal),
            Root = commandLine.GetValue(root),
            ChoosesByLanguage = commandLine.GetValue(model) is null,
        };

    /// <summary>A terminal gets drawings, and any other output the format or medium of its extension.</summary>
    private string ChooseDefaultFormat(string? outputPath) =>
        OutputPaths.IsTerminal(outputPath, terminal)
            ? OutputKind.TextDrawing
            : OutputKind.FindMediumByExtension(outputPath) ?? OutputPaths.ChooseFormat(outputPath, terminal).Name;
}
