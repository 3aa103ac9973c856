using System.CommandLine;
using Espalier.Cli.Options;
using Espalier.Cli.Output;
using Espalier.Corpora;
using Espalier.IO;
using Espalier.Numerics.Memory;
using Espalier.Parsers;
using Espalier.Parsers.Neural;
using Espalier.Parsers.Neural.Encoders;
using Espalier.Parsers.Neural.Pretraining;
using Espalier.Text;

namespace Espalier.Cli.Commands;

/// <summary><c>espalier pretrain</c>: learns an encoder for the neural parser from raw text.</summary>
internal sealed class PretrainCommand : Command
{
    private const int MaxVectorLimit = 1_000_000;

    private static readonly PretrainingOptions Defaults = new();

    private readonly Argument<string[]> texts = FlagFactory.CreatePaths(
        "TEXT",
        "Running text or tokens: files or folders",
        ArgumentArity.OneOrMore
    );
    private readonly Option<string?> output = FlagFactory.CreateString(
        "--output",
        "FILE",
        "The encoder to write",
        "-o"
    );
    private readonly Option<string[]> treebank = FlagFactory.CreateRepeatable(
        "--treebank",
        "TREEBANK",
        "Cut running text into words as this treebank does; its trees are not learned from"
    );
    private readonly Option<int?> words = FlagFactory.CreateInteger(
        "--words",
        "How many words the language model reads, from all over the text; with 0 only word vectors are learned "
            + "[default: as many as the text has]",
        min: 0
    );
    private readonly Option<int?> layers = FlagFactory.CreateInteger(
        "--layers",
        $"BiLSTM layers; a parser adds more on top [default: {Defaults.LayerCount}]",
        max: NeuralSettings.MaxLayers
    );
    private readonly Option<int?> hidden = FlagFactory.CreateInteger(
        "--hidden",
        $"The size of an LSTM in each direction, a multiple of {Matrix.ColumnMultiple} [default: {Defaults.HiddenSize}]",
        max: NeuralSettings.MaxHiddenSize
    );
    private readonly Option<int?> vectorSize = FlagFactory.CreateInteger(
        "--vector-size",
        $"The size of a word vector, a multiple of {Matrix.ColumnMultiple} [default: {Defaults.VectorSize}]",
        max: WordVectors.MaxDimension
    );
    private readonly Option<int?> vectorLimit = FlagFactory.CreateInteger(
        "--vector-limit",
        $"How many of the most frequent words get a vector [default: {Defaults.VectorLimit}]",
        max: MaxVectorLimit
    );
    private readonly Option<int?> seed = FlagFactory.CreateInteger(
        "--seed",
        $"Seed of all random choices [default: {Defaults.Seed}]",
        min: 0
    );
    private readonly Option<string?> precision = FlagFactory.CreateString(
        "--precision",
        "32|8",
        $"{NeuralSettings.Precision.Description} [default: 32]"
    );
    private readonly Option<bool> resume = FlagFactory.CreateSwitch(
        "--resume",
        $"Go on from FILE{Checkpoint.Extension}, which is written after each round; "
            + "the result is that of an unbroken run"
    );
    private readonly Option<int?> threads = FlagFactory.CreateThreads();
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public PretrainCommand(Terminal terminal)
        : base("pretrain", "Learn an encoder from raw text, for train --encoder")
    {
        this.terminal = terminal;
        output.Required = true;
        Add(texts);
        this.AddOptions(output, treebank, words, layers, hidden, vectorSize, vectorLimit);
        this.AddOptions(seed, precision, threads, resume);
        precision.AcceptOnlyFromAmong("32", "8");
        input = new InputFlags(this, terminal, offersSelection: false);
        SetAction(Run);
    }

    private static int? GetWidth(ParseResult commandLine, Option<int?> option)
    {
        int? width = commandLine.GetValue(option);
        return width % Matrix.ColumnMultiple > 0
            ? throw new UsageException($"{option.Name} must be a multiple of {Matrix.ColumnMultiple}, not {width}")
            : width;
    }

    private static TokenizationConventions? LearnConventions(string[] treebankPaths, ReadOptions textOptions)
    {
        Corpus corpus = new(treebankPaths, textOptions with { Format = null, Encoding = null });
        IEnumerable<Sentence> sentences = corpus.ReadEntries().ResolveTraces().Select(entry => entry.Sentence);
        return treebankPaths.Length == 0 ? null : TokenizationConventions.Learn(sentences);
    }

    private PretrainingOptions GetOptions(ParseResult commandLine) =>
        new()
        {
            LayerCount = commandLine.GetValue(layers) ?? Defaults.LayerCount,
            HiddenSize = GetWidth(commandLine, hidden) ?? Defaults.HiddenSize,
            VectorSize = GetWidth(commandLine, vectorSize) ?? Defaults.VectorSize,
            VectorLimit = commandLine.GetValue(vectorLimit) ?? Defaults.VectorLimit,
            Words = commandLine.GetValue(words),
            Seed = commandLine.GetValue(seed) ?? Defaults.Seed,
            MultipliesBytes = commandLine.GetValue(precision) == "8",
        };

    private void Run(ParseResult commandLine)
    {
        PretrainingOptions options = GetOptions(commandLine);
        string[] paths = commandLine.GetRequiredValue(texts);
        string[] treebankPaths = commandLine.GetValue(treebank) ?? [];
        string encoderPath = commandLine.GetRequiredValue(output)!;
        ReadOptions readOptions = input.GetReadOptions(commandLine);
        OutputPaths.ThrowIfUnfitForModel(encoderPath, [.. paths, .. treebankPaths]);
        OutputPaths.ThrowIfInsideInputFolder(encoderPath, paths);
        OutputPaths.ThrowIfUnwritable(encoderPath);

        TrainingDisplay display = new(terminal);
        string? checkpointPath = SystemPath.IsDevice(encoderPath) ? null : encoderPath + Checkpoint.Extension;
        readOptions = readOptions with { Conventions = LearnConventions(treebankPaths, readOptions) };
        Pretrainer pretrainer = new(paths, readOptions, options)
        {
            Threads = commandLine.GetThreadCount(threads),
            Listener = display,
            CheckpointPath = checkpointPath,
            Resumes = commandLine.GetValue(resume) && Checkpoint.ExistsOrNote(checkpointPath, display),
        };
        pretrainer.Run().Save(encoderPath);
        if (checkpointPath is not null)
        {
            FileSystem.Delete(checkpointPath);
        }

        terminal.ReportSkippedSentences();
        display.OnNote($"wrote {encoderPath}");
    }
}
