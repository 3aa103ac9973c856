using System.CommandLine;
using System.Text;
using Espalier.Formats;
using Espalier.IO;

namespace Espalier.Cli.Commands;

internal sealed class ConvertCommand : Command
{
    // Enough to make the cost of a batch small, and few enough to stay in the cache.
    private const int WordsPerBatch = 3000;

    private readonly Argument<string[]> treebanks = Flags.Paths(
        "TREEBANK",
        "Files, folders or -",
        ArgumentArity.OneOrMore
    );
    private readonly Option<string?> to = Flags.Value(
        "--to",
        "FORMAT",
        $"Format of the output: {string.Join(", ", Format.All)} [default: by the extension of -o, else discbracket]"
    );
    private readonly Option<string?> output = Flags.Value(
        "--output",
        "FILE",
        "Write to a file, which appears only when it is whole. With --split NAME alone, x.export becomes x.train.export, x.dev.export and x.test.export",
        "-o"
    );
    private readonly Option<int?> threads = Flags.Threads();
    private readonly TransformFlags transforms;
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public ConvertCommand(Terminal terminal)
        : base("convert", "Select, transform and write trees in any format")
    {
        this.terminal = terminal;
        Add(treebanks);
        Array.ForEach<Option>([to, output, threads], Add);
        transforms = new TransformFlags(this, terminal, listsAll: true);
        input = new InputFlags(this, terminal);
        SetAction(Run);
    }

    /// <summary>Puts the name of a part before a file's extension.</summary>
    private static string PathOfPart(string path, string part)
    {
        int extensions = OutputText.IsGzip(path)
            ? Path.GetExtension(path[..^3]).Length + 3
            : Path.GetExtension(path).Length;
        return path.Insert(path.Length - extensions, $".{part}");
    }

    private void Run(ParseResult result)
    {
        (string[] paths, string? path, Selection selection) = (
            result.GetRequiredValue(treebanks),
            result.GetValue(output),
            input.SelectionOf(result)
        );
        Format format = result.GetValue(to) is { } name ? Format.Named(name) : Destination.FormatOf(path, terminal);
        (Selection Selection, string? Path)[] jobs =
            selection is { Split: not null, SplitParts: [] }
            && path is not (null or "-")
            && !paths.Contains(InputFiles.StandardInput)
                ?
                [
                    .. Selection.Parts.Select(part =>
                        (selection with { SplitParts = [part] }, (string?)PathOfPart(path, part))
                    ),
                ]
                : [(selection, path)];
        Losses losses = new(format);
        ReadOptions reading = input.Options(result);
        foreach ((Selection Selection, string? Path) job in jobs)
        {
            Corpus corpus = new(paths, reading) { Selection = job.Selection };
            IEnumerable<Entry> entries = transforms.Apply(result, corpus.Entries(), format.NeedsHeads);
            using OutputText destination = Destination.Open(
                job.Path,
                [.. paths, transforms.HeadRulesPath(result)],
                terminal
            );
            int threadCount = result.GetValue(threads) ?? Environment.ProcessorCount;
            void Write(StringBuilder text)
            {
                destination.Write(text);

                // On one thread no tree is alive now, so collecting is nearly free, and the next batch gets memory
                // that is still in the cache.
                if (threadCount == 1)
                {
                    GC.Collect(0);
                }
            }

            new TreeOutput(format.Writer, Write).Run(
                corpus.InBatches(entries, WordsPerBatch),
                threadCount,
                batch =>
                {
                    batch.ForEach(entry => losses.Add(entry.TreeOrFlat));
                    return [.. batch.Select(entry => new[] { entry.TreeOrFlat })];
                }
            );
            destination.Commit();

            // Each part reads the whole input, and its faults have been reported now.
            reading = reading.Quiet;
        }

        if (losses.Message is { } message)
        {
            terminal.Warn(message);
        }

        transforms.ReportEmptied();
        terminal.ReportSkipped();
    }
}
