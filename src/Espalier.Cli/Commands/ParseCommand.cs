using System.CommandLine;
using System.Diagnostics;
using Espalier.Drawing;
using Espalier.Formats;
using Espalier.IO;
using Espalier.Parsers;
using Espalier.Transforms;

namespace Espalier.Cli.Commands;

internal sealed class ParseCommand : Command
{
    private const string Drawing = "drawing";

    private readonly Argument<string[]> files = Flags.Paths(
        "FILE",
        "Text, tokens, tagged words or a treebank: files, folders or - [default: standard input]",
        ArgumentArity.ZeroOrMore
    );
    private readonly Option<string?> model = Flags.Value(
        "--model",
        "NAME|PATH",
        $"A built-in model or a model file [default: {BuiltInModels.Default}]",
        "-m"
    );
    private readonly Option<string?> to = Flags.Value(
        "--to",
        "FORMAT",
        $"Format of the output: {string.Join(", ", Format.All)}, or {Drawing} [default: by the extension of -o; else a drawing on a terminal, and discbracket elsewhere]"
    );
    private readonly Option<string?> output = Flags.Value(
        "--output",
        "FILE",
        "Write to a file, which appears only when it is whole",
        "-o"
    );
    private readonly Option<int?> threads = Flags.Threads();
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
    private readonly Option<bool> stats = Flags.Switch(
        "--stats",
        "End with a line of JSON on standard error: counts and times"
    );
    private readonly SettingFlags settings;
    private readonly InputFlags input;
    private readonly Terminal terminal;
    private long sentences;
    private long tokens;
    private long fallbacks;
    private long uncrossed;
    private long givenTags;
    private long unknownTags;

    public ParseCommand(Terminal terminal)
        : base("parse", "Parse text or sentences: one tree for each sentence, in order, with the same words")
    {
        this.terminal = terminal;
        Add(files);
        Array.ForEach<Option>([model, to, output, threads, beam, kbest, retag, stats], Add);
        input = new InputFlags(this, terminal);
        settings = new SettingFlags(this, forParsing: true);
        SetAction(Run);
    }

    private void Run(ParseResult result)
    {
        string[] paths = result.GetValue(files) is [_, ..] given ? given : [InputFiles.StandardInput];
        (FormatWriter writer, Format? format) = ChooseWriter(result.GetValue(to), result.GetValue(output));
        ReadOptions reading = input.Options(result);
        ParseOptions options = new()
        {
            Beam = result.GetValue(beam),
            KBest = result.GetValue(kbest) ?? 1,
            Retag = result.GetValue(retag),
            Overrides = settings.Given(result),
            WantsMorphology = format?.Holds.HasFlag(Layers.Morphology) == true,
            WantsConfidence = format?.Holds.HasFlag(Layers.ScoresAndOffsets) == true,
        };
        string modelPath = BuiltInModels.PathOf(result.GetValue(model) ?? BuiltInModels.Default);
        using OutputText destination = Destination.Open(result.GetValue(output), [.. paths, modelPath], terminal);

        Stopwatch clock = Stopwatch.StartNew();
        Parser parser = Parser.Load(modelPath);
        double loadSeconds = clock.Elapsed.TotalSeconds;
        parser.Check(options);
        if (terminal.InputIsTerminal && paths is [InputFiles.StandardInput])
        {
            terminal.Error.WriteLine("Type a sentence and press Enter; end with Ctrl-D.");
            reading = reading with { Format = reading.Format ?? Format.Text.Name };
        }

        Corpus corpus = new(paths, reading with { Conventions = parser.Info.Conventions })
        {
            Selection = input.SelectionOf(result),
        };
        HeadFinder heads = new(Scheme.Detect(parser.Engine.Tagset.Tags.Names.Take(12)));
        bool showsRanks = result.GetValue(kbest) is not null;
        Tree Finish(Tree tree, int place) =>
            Fit(tree, format, heads).With(tree.Provenance with { Rank = showsRanks ? place + 1 : 0 });
        new TreeOutput(writer, destination.Write).Run(
            corpus.InBatches(corpus.Entries().WithoutTraces(), parser.Engine.WordsPerCall),
            result.GetValue(threads) ?? Environment.ProcessorCount,
            batch => [.. Parse(batch, parser, options).Select(trees => trees.Select(Finish).ToArray())]
        );
        destination.Commit();
        Report(result.GetValue(stats), loadSeconds, clock.Elapsed.TotalSeconds - loadSeconds);
    }

    private (FormatWriter, Format?) ChooseWriter(string? name, string? path)
    {
        bool isTerminal = path is null or "-" && terminal.OutputIsTerminal;
        Format? format = name == Drawing || (name is null && isTerminal) ? null : Format.ForOutput(name, path);
        return (
            format?.Writer ?? (isTerminal ? new TextDocument(terminal.UsesColour, terminal.Width) : new TextDocument()),
            format
        );
    }

    private Tree[][] Parse(List<Entry> batch, Parser parser, ParseOptions options)
    {
        Sentence[] all = [.. batch.Select(entry => entry.Sentence)];
        Tree[][] trees = parser.Parse(all, options);
        (int given, int unknown) = (0, 0);
        foreach (Sentence sentence in options.Retag ? [] : all)
        {
            foreach (Token token in sentence.Tokens)
            {
                given += token.Tag is null ? 0 : 1;
                unknown += token.Tag is null || parser.Engine.Tagset.Tags.Contains(token.Tag) ? 0 : 1;
            }
        }

        Interlocked.Add(ref sentences, all.Length);
        Interlocked.Add(ref tokens, all.Sum(sentence => sentence.Length));
        Interlocked.Add(ref fallbacks, trees.Count(parses => parses[0].IsFallback));
        Interlocked.Add(ref givenTags, given);
        Interlocked.Add(ref unknownTags, unknown);
        return trees;
    }

    /// <summary>Every sentence is to get its tree, so where the format has no crossing branches, those go.</summary>
    private Tree Fit(Tree tree, Format? format, HeadFinder heads)
    {
        if (format == Format.Bracket && (tree = Punctuation.Attach(tree)).IsDiscontinuous)
        {
            Interlocked.Increment(ref uncrossed);
            return Uncrossing.RaiseNodes(heads.Mark(tree));
        }

        return format?.NeedsHeads == true ? heads.Mark(tree) : tree;
    }

    private void Report(bool inJson, double loadSeconds, double parseSeconds)
    {
        input.ReportSkipped();
        if (unknownTags * 2 > givenTags)
        {
            terminal.Warn(
                $"the model does not know {unknownTags} of the {givenTags} given tags; they are kept, but it parsed with its own (--retag shows them)"
            );
        }

        if (uncrossed > 0)
        {
            terminal.Warn(
                $"the bracket format cannot hold crossing branches, so nodes were raised in {uncrossed} tree(s); discbracket holds them"
            );
        }

        if (fallbacks > 0)
        {
            terminal.Warn(
                $"{fallbacks} of {sentences} sentences had no parse within the parser's limits, and got a fallback tree"
            );
        }

        terminal.Error.Write(
            !inJson
                ? ""
                : JsonLine.Of(json =>
                {
                    json.WriteNumber("sentences", sentences);
                    json.WriteNumber("tokens", tokens);
                    json.WriteNumber("load_seconds", Math.Round(loadSeconds, 4));
                    json.WriteNumber("parse_seconds", Math.Round(parseSeconds, 4));
                    json.WriteNumber("fallbacks", fallbacks);
                })
        );
    }
}
