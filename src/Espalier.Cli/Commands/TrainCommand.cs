using System.CommandLine;
using Espalier.Formats;
using Espalier.IO;
using Espalier.Parsers;

namespace Espalier.Cli.Commands;

internal sealed class TrainCommand : Command
{
    private readonly Argument<string[]> treebanks = Flags.Paths(
        "TREEBANK",
        "Training trees: files, folders or -",
        ArgumentArity.OneOrMore
    );
    private readonly Option<string?> output = Flags.Value("--output", "MODEL", "The model file to write", "-o");
    private readonly Option<string?> parser = Flags.Value(
        "--parser",
        "NAME",
        $"{string.Join("\n", Families.All.Select(family => $"{family.Name}: {family.Description}"))}\n[default: {Families.All[0].Name}]"
    );

    private readonly Option<string[]> dev = new("--dev")
    {
        HelpName = "TREEBANK",
        Description = "Trees to score each epoch on; the best epoch is kept",
    };
    private readonly Option<bool> resume = Flags.Switch(
        "--resume",
        $"Go on from MODEL{Checkpoint.Extension}, which is written after each epoch; the result is that of an unbroken run [{Resumers}]"
    );
    private readonly Option<int?> threads = Flags.Threads();
    private readonly SettingFlags settings;
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public TrainCommand(Terminal terminal)
        : base("train", "Train a parser, with its tagger, on a treebank")
    {
        this.terminal = terminal;
        output.Required = true;
        Add(treebanks);
        Array.ForEach<Option>([output, parser, dev, threads, resume], Add);
        input = new InputFlags(this, terminal);
        settings = new SettingFlags(this, forParsing: false);
        SetAction(Run);
    }

    private static string Resumers =>
        string.Join(", ", Families.All.Where(family => family.Resumes).Select(family => family.Name));

    private static Tree[] Read(string[] paths, ReadOptions options, Selection selection) =>
        paths.Length == 0 ? [] : new Corpus(paths, options) { Selection = selection }.AllTrees();

    private int Run(ParseResult result)
    {
        Family family = Families.Named(result.GetValue(parser) ?? Families.All[0].Name);
        Settings chosen = family.Resolve(settings.Given(result));
        (string[] trainPaths, string[] devPaths, string path) = (
            result.GetRequiredValue(treebanks),
            result.GetValue(dev) ?? [],
            result.GetRequiredValue(output)!
        );
        string[] inputs = [.. trainPaths, .. devPaths, .. chosen.Files];
        ReadOptions reading = input.Options(result);

        // Better to learn now than after the last epoch that the model cannot be written.
        new AtomicFile(Destination.OfModel(path, inputs)).Dispose();
        TrainingDisplay display = new(terminal);
        string? checkpoint = family.Resumes && !AtomicFile.IsDevice(path) ? path + Checkpoint.Extension : null;
        if (result.GetValue(resume) && !File.Exists(checkpoint))
        {
            display.Note(
                family.Resumes
                    ? $"there is no {checkpoint}, so training starts anew"
                    : throw new UsageException(
                        $"--resume is not an option of the parser {family.Name}; it belongs to {Resumers}"
                    )
            );
        }

        // A split named without a part supplies both the training and the dev trees.
        Selection selection = input.SelectionOf(result);
        bool isWholeSplit = selection is { Split: not null, SplitParts: [] };
        Training training = new(
            Read(trainPaths, reading, isWholeSplit ? selection with { SplitParts = ["train"] } : selection),
            chosen
        )
        {
            Dev =
                isWholeSplit && devPaths.Length == 0
                    ? Read(trainPaths, reading, new Selection().WithSplit($"{selection.Split}:dev"))
                    : Read(devPaths, reading, new()),
            Threads = result.GetValue(threads) ?? Environment.ProcessorCount,
            Listener = display,
            CheckpointPath = checkpoint,
            Resumes = result.GetValue(resume) && File.Exists(checkpoint),
        };
        terminal.ReportSkipped();
        display.Note(
            $"training {family.Name} on {training.Trees.Count} sentences, {training.Trees.Sum(tree => (long)tree.Length)} words"
        );
        Parser.Train(family, training).Save(path);
        if (checkpoint is not null)
        {
            File.Delete(checkpoint);
        }

        display.Note(
            $"{(training.Failure is { } failure ? $"{failure}\n" : "")}wrote {path}{(training.Kept is ( > 0 and var epoch, _) ? $", the model of epoch {epoch}" : "")}"
        );
        return training.Failure is null ? Tool.Success : Tool.BadInput;
    }
}
