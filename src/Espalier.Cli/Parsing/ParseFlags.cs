using System.CommandLine;
using Espalier.Formats;
using Espalier.Parsers;

namespace Espalier.Cli.Parsing;

/// <summary>The options that make a <see cref="ParseJob"/>.</summary>
internal sealed class ParseFlags
{
    private readonly Option<string?> model = Flags.Value(
        "--model",
        "NAME|PATH",
        $"A built-in model or a model file [default: {ModelNames.Default}]",
        "-m"
    );
    private readonly Option<string?> to = Flags.Value(
        "--to",
        "FORMAT",
        $"Format of the output: {string.Join(", ", Format.All)}, or {Presentation.Drawing} [default: by the extension of -o; else a drawing on a terminal, and discbracket elsewhere]"
    );
    private readonly Option<int?> beam = Flags.Count(
        "--beam",
        "Hypotheses that a beam search keeps; wider is slower and more accurate [default: as in training]",
        Setting.WidestBeam
    );
    private readonly Option<int?> kbest = Flags.Count(
        "--kbest",
        "Write up to N different trees for each sentence, with ranks and scores",
        Setting.WidestBeam
    );
    private readonly Option<bool> retag = Flags.Switch("--retag", "Ignore the tags that the input gives");
    private readonly SettingFlags settings;
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public ParseFlags(Command command, Terminal terminal)
    {
        Array.ForEach<Option>([model, to, beam, kbest, retag], command.Add);
        (this.terminal, input, settings) = (terminal, new(command, terminal), new(command, forParsing: true));
    }

    public ParseJob JobOf(ParseResult result, string[] paths, string? output) =>
        new()
        {
            Paths = paths,
            Model = result.GetValue(model) ?? ModelNames.Default,
            To =
                result.GetValue(to)
                ?? (
                    output is null or "-" && terminal.OutputIsTerminal
                        ? Presentation.Drawing
                        : Destination.FormatOf(output, terminal).Name
                ),
            Input = input.Choice(result),
            Beam = result.GetValue(beam),
            KBest = result.GetValue(kbest),
            Retag = result.GetValue(retag),
            Settings = new(settings.Given(result), StringComparer.Ordinal),
        };
}
