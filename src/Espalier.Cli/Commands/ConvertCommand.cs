using System.CommandLine;
using Espalier.Formats;

namespace Espalier.Cli.Commands;

internal sealed class ConvertCommand : Command
{
    private const int WordsPerBatch = 1500;

    private readonly Argument<string[]> treebanks = Flags.Paths("TREEBANK", "Files, folders or -", ArgumentArity.OneOrMore);
    private readonly Option<string?> to = Flags.Value("--to", "FORMAT", $"Format of the output: {string.Join(", ", Format.All)} [default: by the extension of -o, else discbracket]");
    private readonly Option<string?> output = Flags.Value("--output", "FILE", "Write to a file, which appears only when it is whole", "-o");
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public ConvertCommand(Terminal terminal)
        : base("convert", "Write a treebank in another format")
    {
        this.terminal = terminal;
        Add(treebanks);
        Array.ForEach<Option>([to, output], Add);
        input = new InputFlags(this, terminal);
        SetAction(Run);
    }

    private void Run(ParseResult result)
    {
        string[] paths = result.GetRequiredValue(treebanks);
        Format format = result.GetValue(to) is { } name ? Format.Named(name) : Format.OfPath(result.GetValue(output)) ?? Format.Discbracket;
        Corpus corpus = new(paths, input.Options(result));
        using Destination destination = new(result.GetValue(output), paths, terminal);
        new TreeOutput(format.Writer, destination).Run(
            corpus.InBatches(corpus.Entries(), WordsPerBatch), 1, batch => [.. batch.Select(entry => new[] { entry.Tree ?? Tree.Flat(entry.Sentence) })]);
        input.ReportSkipped();
    }
}
