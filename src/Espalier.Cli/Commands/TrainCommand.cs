using System.CommandLine;
using System.Globalization;
using Espalier.Cli.Options;
using Espalier.Cli.Output;
using Espalier.Corpora;
using Espalier.IO;
using Espalier.Learning.Segmentation.Training;
using Espalier.Parsers;
using Espalier.Text;

namespace Espalier.Cli.Commands;

/// <summary><c>espalier train</c>: trains a parser of any family, whose settings are all options here.</summary>
internal sealed class TrainCommand : Command
{
    private const int MaxWeight = 1000;

    private readonly Argument<string[]> treebanks = FlagFactory.CreatePaths(
        "TREEBANK",
        "Training trees: files, folders or -",
        ArgumentArity.OneOrMore
    );
    private readonly Option<string?> output = FlagFactory.CreateModelOutput();
    private readonly Option<string?> parser = FlagFactory.CreateString("--parser", "NAME", DescribeFamilies());
    private readonly Option<string[]> dev = FlagFactory.CreateRepeatable(
        "--dev",
        "TREEBANK",
        "Trees to score each epoch on; the best epoch is kept"
    );
    private readonly Option<string?> weights = FlagFactory.CreateString(
        "--weights",
        "X,Y,...",
        "How often an epoch shows each TREEBANK, in their order, as in 3,0.5 [default: once]"
    );
    private readonly Option<string[]> segmenterText = FlagFactory.CreateRepeatable(
        "--segmenter-text",
        "FILE",
        "CoNLL-U with '# text' lines, or raw text, from which the model also learns to find words and sentences"
    );
    private readonly Option<bool> resume = FlagFactory.CreateSwitch(
        "--resume",
        $"Go on from MODEL{Checkpoint.Extension}, which is written after each epoch; "
            + $"the result is that of an unbroken run [{ResumableFamilyNames}]"
    );
    private readonly Option<int?> threads = FlagFactory.CreateThreads();
    private readonly InputFlags input;
    private readonly SettingFlags settingFlags;
    private readonly Terminal terminal;

    public TrainCommand(Terminal terminal)
        : base("train", "Train a parser, with its tagger, on a treebank")
    {
        this.terminal = terminal;
        Add(treebanks);
        this.AddOptions(output, parser, dev, weights, segmenterText, threads, resume);
        input = new InputFlags(this, terminal);
        settingFlags = new SettingFlags(this, forParsing: false);
        SetAction(Run);
    }

    private static string DefaultFamilyName => ParserFamilies.All[0].Name;

    private static string ResumableFamilyNames =>
        string.Join(", ", ParserFamilies.All.Where(family => family.CanResume).Select(family => family.Name));

    private static string DescribeFamilies() =>
        string.Concat(ParserFamilies.All.Select(family => $"{family.Name}: {family.Description}\n"))
        + $"[default: {DefaultFamilyName}]";

    /// <summary>Answers <c>--resume</c>: whether there is a checkpoint to go on from.</summary>
    private static bool CanResume(ParserFamily family, string? checkpointPath, TrainingDisplay display)
    {
        if (!family.CanResume)
        {
            throw new UsageException(
                $"--resume is not an option of the parser {family.Name}; it belongs to {ResumableFamilyNames}"
            );
        }

        return Checkpoint.ExistsOrNote(checkpointPath, display);
    }

    private static double[] ParseWeights(string text, int treebankCount)
    {
        string[] fields = text.Split(',');
        if (fields.Length != treebankCount)
        {
            throw new UsageException(
                $"--weights needs {treebankCount} number(s) between commas, one for each treebank"
            );
        }

        static double ParseWeight(string field)
        {
            bool isNumber = double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double weight);
            return isNumber && weight is > 0 and <= MaxWeight
                ? weight
                : throw new UsageException(
                    $"a weight must be above 0 and at most {MaxWeight}, not {InputLocation.Quote(field)}"
                );
        }

        return Array.ConvertAll(fields, ParseWeight);
    }

    /// <summary>
    /// Reads the training and the dev trees. The selection applies to the training files alone, and to each apart if
    /// they have weights. A split that is named without a part supplies the training trees, and the dev trees too
    /// unless those have files of their own.
    /// </summary>
    private static (WeightedTrees Train, Tree[] Dev) ReadTrees(
        string[] trainPaths,
        double[]? trainWeights,
        string[] devPaths,
        ReadOptions options,
        SentenceSelection selection
    )
    {
        bool isWholeSplit = selection is { Split: not null, SplitParts: [] };
        SentenceSelection trainSelection = isWholeSplit ? selection with { SplitParts = ["train"] } : selection;
        WeightedTrees trainTrees = trainWeights is null
            ? new WeightedTrees(Read(trainPaths, trainSelection), Weights: null)
            : WeightedTrees.Join([.. trainPaths.Select(path => Read([path], trainSelection))], trainWeights);
        Tree[] devTrees = [];
        if (devPaths.Length > 0)
        {
            devTrees = Read(devPaths, new SentenceSelection());
        }
        else if (isWholeSplit)
        {
            devTrees = Read(trainPaths, new SentenceSelection().WithSplit($"{selection.Split}:dev"));
        }

        return (trainTrees, devTrees);

        Tree[] Read(string[] paths, SentenceSelection sentences) =>
            new Corpus(paths, options) { Selection = sentences }.ReadAllTrees();
    }

    /// <summary>The segmenter is trained last, so its text is read once now, to fail before hours of work.</summary>
    private static void ThrowIfUnfitForSegmenter(string[] paths)
    {
        if (paths.Any(path => path == InputFiles.StandardInput || SystemPath.IsDevice(path)))
        {
            throw new UsageException("--segmenter-text is read twice, so it must be files and not a pipe");
        }

        new SegmenterTrainer(TokenizationConventions.Default, seed: 0).AddTextFiles(paths);
    }

    private static string DescribeOutcome(TrainingRun training, string modelPath)
    {
        string message = $"wrote {modelPath}";
        if (training.KeptEpoch is { Epoch: > 0 } kept)
        {
            message += $", the model of epoch {kept.Epoch}";
        }

        return training.FailureMessage is null ? message : $"{training.FailureMessage}\n{message}";
    }

    private int Run(ParseResult commandLine)
    {
        ParserFamily family = ParserFamilies.FromName(commandLine.GetValue(parser) ?? DefaultFamilyName);
        SettingValues settings = family.ResolveSettings(settingFlags.GetGivenValues(commandLine));
        string[] trainPaths = commandLine.GetRequiredValue(treebanks);
        string[] devPaths = commandLine.GetValue(dev) ?? [];
        string[] segmenterPaths = commandLine.GetValue(segmenterText) ?? [];
        string modelPath = commandLine.GetRequiredValue(output)!;
        double[]? trainWeights = commandLine.GetValue(weights) is { } text
            ? ParseWeights(text, trainPaths.Length)
            : null;
        ReadOptions readOptions = input.GetReadOptions(commandLine);
        OutputPaths.ThrowIfUnfitForModel(modelPath, [.. trainPaths, .. devPaths, .. segmenterPaths, .. settings.Files]);
        OutputPaths.ThrowIfInsideInputFolder(modelPath, [.. segmenterPaths, .. settings.Files]);
        OutputPaths.ThrowIfUnwritable(modelPath);
        ThrowIfUnfitForSegmenter(segmenterPaths);

        TrainingDisplay display = new(terminal);
        bool writesCheckpoints = family.CanResume && !SystemPath.IsDevice(modelPath);
        string? checkpointPath = writesCheckpoints ? modelPath + Checkpoint.Extension : null;
        bool resumes = commandLine.GetValue(resume) && CanResume(family, checkpointPath, display);

        SentenceSelection selection = input.GetSelection(commandLine);
        (WeightedTrees weighted, Tree[] devTrees) = ReadTrees(
            trainPaths,
            trainWeights,
            devPaths,
            readOptions,
            selection
        );
        (Tree[] trainTrees, double[]? treeWeights) = family.SamplesByWeight ? weighted : weighted.Repeat();
        terminal.ReportSkippedSentences();
        long wordCount = trainTrees.Sum(tree => (long)tree.Length);
        display.OnNote($"training {family.Name} on {trainTrees.Length} sentences, {wordCount} words");

        TrainingRun training = new(trainTrees, settings)
        {
            TreeWeights = treeWeights,
            Dev = devTrees,
            SegmenterTexts = segmenterPaths,

            // The format and the encoding that were named are those of the treebank, not of raw text or a side task.
            ReadOptions = readOptions with
            {
                Format = null,
                Encoding = null,
            },
            LoadModel = ModelResolver.LoadParser,
            Threads = commandLine.GetThreadCount(threads),
            Listener = display,
            CheckpointPath = checkpointPath,
            ResumesFromCheckpoint = resumes,
        };
        Parser.Train(family, training).Save(modelPath);
        if (checkpointPath is not null)
        {
            FileSystem.Delete(checkpointPath);
        }

        // Training that diverged has still written the model of its best epoch so far.
        display.OnNote(DescribeOutcome(training, modelPath));
        return training.FailureMessage is null ? ExitCode.Success : ExitCode.BadInput;
    }
}
