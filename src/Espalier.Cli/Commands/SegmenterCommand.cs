using System.CommandLine;
using Espalier.Cli.Options;
using Espalier.Cli.Output;
using Espalier.Corpora;
using Espalier.Learning.Segmentation;
using Espalier.Learning.Segmentation.Training;
using Espalier.Parsers;

namespace Espalier.Cli.Commands;

/// <summary><c>espalier segmenter</c>: gives a model a new segmenter, and leaves its parser as it is.</summary>
internal sealed class SegmenterCommand : Command
{
    private const int DefaultSeed = 1;

    private readonly Argument<string[]> treebanks = FlagFactory.CreatePaths(
        "TREEBANK",
        "Trees or tokenized sentences to learn from: files, folders or -",
        ArgumentArity.ZeroOrMore
    );
    private readonly Option<string?> model = FlagFactory.CreateModel(
        "The model that gets the segmenter: a built-in one or a file"
    );
    private readonly Option<string[]> text = FlagFactory.CreateRepeatable(
        "--text",
        "FILE",
        "CoNLL-U with '# text' lines, or raw text with blank lines between paragraphs, to learn from"
    );
    private readonly Option<string?> output = FlagFactory.CreateModelOutput();
    private readonly Option<int?> seed = FlagFactory.CreateInteger(
        "--seed",
        $"The seed of all that is random [default: {DefaultSeed}]",
        min: 0
    );
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public SegmenterCommand(Terminal terminal)
        : base("segmenter", "Teach a model to cut text into words and sentences, without training its parser again")
    {
        this.terminal = terminal;
        model.Required = true;
        Add(treebanks);
        this.AddOptions(model, text, output, seed);
        input = new InputFlags(this, terminal);
        SetAction(Run);
    }

    private void Run(ParseResult commandLine)
    {
        string[] treebankPaths = commandLine.GetValue(treebanks) ?? [];
        string[] textPaths = commandLine.GetValue(text) ?? [];
        string outputPath = commandLine.GetRequiredValue(output)!;
        if (treebankPaths.Length + textPaths.Length == 0)
        {
            throw new UsageException("there is nothing to learn from: name a treebank, or give --text");
        }

        OutputPaths.ThrowIfUnfitForModel(outputPath, [.. treebankPaths, .. textPaths]);
        OutputPaths.ThrowIfUnwritable(outputPath);
        Parser parser = ModelResolver.LoadParser(commandLine.GetRequiredValue(model)!);

        SegmenterTrainer trainer = new(parser.Info.Conventions, commandLine.GetValue(seed) ?? DefaultSeed);
        if (treebankPaths.Length > 0)
        {
            Corpus corpus = input.OpenCorpus(commandLine, treebankPaths);
            trainer.AddTreebank(corpus.ReadEntries().ResolveTraces().Select(entry => entry.Sentence));
            terminal.ReportSkippedSentences();
        }

        trainer.AddTextFiles(textPaths);
        LearntSegmenter segmenter = trainer.Train();
        ModelInfo info = parser.Info with { Conventions = parser.Info.Conventions with { Segmenter = segmenter } };
        new Parser(info, parser.Engine).Save(outputPath);
        terminal.Error.WriteLine($"wrote {outputPath}");
    }
}
