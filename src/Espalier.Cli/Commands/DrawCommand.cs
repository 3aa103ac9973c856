using System.CommandLine;
using System.Text;
using Espalier.Drawing;
using Espalier.Formats;
using Espalier.IO;

namespace Espalier.Cli.Commands;

internal sealed class DrawCommand : Command
{
    private readonly Argument<string[]> treebanks = Flags.Paths(
        "TREEBANK",
        "Files, folders or - [default: standard input]",
        ArgumentArity.ZeroOrMore
    );
    private readonly Option<string?> to = Flags.Value(
        "--to",
        "MEDIUM",
        "text, svg, html or tikz [default: by the extension of -o (.svg, .html, .tex), else text]"
    );
    private readonly Option<string?> output = Flags.Output();
    private readonly Option<string?> parses = Flags.Value(
        "--parses",
        "PARSES",
        "Parses of all the TREEBANK's sentences; each is drawn under its gold tree, and brackets that differ are marked"
    );
    private readonly Option<bool> morphology = Flags.Switch("--morphology", "Show morphology under the words");
    private readonly Option<bool> noFunctions = Flags.Switch("--no-functions", "Leave out edge labels");
    private readonly Option<int?> width = Flags.Count(
        "--width",
        "Cut text drawings into strips of so many columns [default: the terminal's width; in a file, none]"
    );
    private readonly TransformFlags transforms;
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public DrawCommand(Terminal terminal)
        : base("draw", "Draw trees as text, SVG, a web page or TikZ")
    {
        this.terminal = terminal;
        Add(treebanks);
        Array.ForEach<Option>([to, output, parses, morphology, noFunctions, width], Add);
        transforms = new TransformFlags(this, terminal);
        input = new InputFlags(this, terminal);
        SetAction(Run);
    }

    private void Run(ParseResult result)
    {
        string[] paths = result.GetValue(treebanks) is [_, ..] given ? given : [InputFiles.StandardInput];
        if (result.GetValue(parses) is not null && transforms.AreGiven(result))
        {
            throw new UsageException("--parses compares trees as they are; transform them with convert first");
        }

        Document document = ChooseDocument(result);
        DrawingOptions options = new()
        {
            Functions = !result.GetValue(noFunctions),
            Morphology = result.GetValue(morphology),
        };
        IEnumerable<(Layout Layout, string Title)> drawings = result.GetValue(parses) is { } other
            ? input.Pairs(result, paths, other).SelectMany(pair => Document.Differences(pair, options))
            : transforms
                .Apply(result, input.Open(result, paths).EntriesWithTrees())
                .Select(entry =>
                    (new Layout(entry.TreeOrFlat, options), Document.TitleOf(entry.Sentence.Id, entry.Sentence.Comment))
                );

        using OutputText destination = Destination.Open(
            result.GetValue(output),
            [.. paths, result.GetValue(parses), transforms.HeadRulesPath(result)],
            terminal
        );
        StringBuilder text = new();
        document.WriteStart(null, text);
        foreach ((Layout layout, string title) in drawings)
        {
            document.Draw(layout, title, text);
            destination.Write(text);
            text.Clear();
        }

        document.WriteEnd(text);
        destination.Write(text);
        destination.Commit();
        transforms.ReportEmptied();
        terminal.ReportSkipped();
    }

    private Document ChooseDocument(ParseResult result)
    {
        string? path = result.GetValue(output);
        bool isTerminal = path is null or "-" && terminal.OutputIsTerminal;
        string? medium =
            result.GetValue(to)
            ?? Format.ExtensionOf(path) switch
            {
                ".svg" => "svg",
                ".html" or ".htm" => "html",
                ".tex" or ".tikz" => "tikz",
                _ => null,
            };
        if (medium is null)
        {
            Destination.WarnOfExtension(path, "the trees are drawn as text; use .svg, .html or .tex", terminal);
        }

        return medium is null or "text"
            ? new TextDocument(
                isTerminal && terminal.UsesColour,
                result.GetValue(width) ?? (isTerminal ? terminal.Width : int.MaxValue)
            )
            : Document.Named(medium);
    }
}
