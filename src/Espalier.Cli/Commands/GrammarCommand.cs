using System.CommandLine;
using System.Globalization;
using System.Text;
using Espalier.Cli.Options;
using Espalier.Cli.Output;
using Espalier.IO;
using Espalier.Parsers.Dop;
using Espalier.Parsers.Lcfrs;

namespace Espalier.Cli.Commands;

/// <summary><c>espalier grammar</c>: exports and imports a PLCFRS as text, and lists a DOP model's fragments.</summary>
internal sealed class GrammarCommand : Command
{
    private const int FragmentsPerWrite = 1000;

    private readonly Argument<string> model = new("MODEL") { Description = "A model file" };
    private readonly Argument<string> rules = new("RULES") { Description = "The file of rules" };
    private readonly Argument<string> lexicon = new("LEXICON") { Description = "The file of words" };
    private readonly Option<string?> output = FlagFactory.CreateModelOutput();
    private readonly Option<bool> raisePunctuation = FlagFactory.CreateSwitch(
        "--raise-punct",
        "Parses hang punctuation from the root, as those of a model trained on Alpino, NeGra or TIGER do"
    );
    private readonly Option<int?> minCount = FlagFactory.CreateInteger(
        "--min-count",
        "Leave out rarer fragments [default: 1]"
    );
    private readonly Terminal terminal;

    public GrammarCommand(Terminal terminal)
        : base("grammar", "Write, read and list the grammars of plcfrs and dop")
    {
        this.terminal = terminal;
        Command export = new("export", "Write the PLCFRS of a plcfrs or dop model in disco-dop's text format")
        {
            model,
            rules,
            lexicon,
        };
        Command import = new("import", "Make a plcfrs model of a grammar in disco-dop's text format")
        {
            rules,
            lexicon,
            output,
            raisePunctuation,
        };
        Command fragments = new(
            "fragments",
            "List the recurring fragments of a dop model with their counts, the most frequent first"
        )
        {
            model,
            minCount,
        };
        this.AddSubcommand(export, Export);
        this.AddSubcommand(import, Import);
        this.AddSubcommand(fragments, ListFragments);
    }

    /// <summary>Both outputs may be standard output. An empty path is refused later, when it is opened.</summary>
    private static bool AreSameFile(string rulesPath, string lexiconPath) =>
        rulesPath is not (OutputPaths.StandardOutput or "")
        && lexiconPath != ""
        && SystemPath.GetRealPath(rulesPath) == SystemPath.GetRealPath(lexiconPath);

    private void Export(ParseResult commandLine)
    {
        string modelPath = commandLine.GetRequiredValue(model);
        string rulesPath = commandLine.GetRequiredValue(rules);
        string lexiconPath = commandLine.GetRequiredValue(lexicon);
        if (AreSameFile(rulesPath, lexiconPath))
        {
            throw new UsageException("the rules and the lexicon need a file each");
        }

        if (ModelResolver.LoadParser(modelPath).Engine is not PlcfrsEngine engine)
        {
            throw new InputLocation(modelPath).Error("is no plcfrs or dop model");
        }

        using OutputText rulesOutput = OutputPaths.Open(rulesPath, [modelPath], terminal);
        using OutputText lexiconOutput = OutputPaths.Open(lexiconPath, [modelPath], terminal);
        rulesOutput.Write(GrammarFiles.FormatRules(engine.Grammar));
        lexiconOutput.Write(GrammarFiles.FormatLexicon(engine.Grammar));
        rulesOutput.Commit();
        lexiconOutput.Commit();
    }

    private void Import(ParseResult commandLine)
    {
        string rulesPath = commandLine.GetRequiredValue(rules);
        string lexiconPath = commandLine.GetRequiredValue(lexicon);
        string modelPath = commandLine.GetRequiredValue(output)!;
        OutputPaths.ThrowIfUnfitForModel(modelPath, [rulesPath, lexiconPath]);
        using AtomicFile modelFile = new(modelPath);
        using InputText rulesInput = InputText.Open(rulesPath);
        using InputText lexiconInput = InputText.Open(lexiconPath);
        Plcfrs grammar = GrammarFiles.Read(rulesInput, lexiconInput);
        Parser parser = PlcfrsFamily.Import(grammar, commandLine.GetValue(raisePunctuation));
        parser.Save(modelFile.Stream);
        modelFile.Commit();
    }

    private void ListFragments(ParseResult commandLine)
    {
        string modelPath = commandLine.GetRequiredValue(model);
        if (ModelResolver.LoadParser(modelPath).Engine is not DopEngine { HasAllFragments: false } engine)
        {
            throw new InputLocation(modelPath).Error(
                "lists no fragments; train one with --parser dop --fragments recurring"
            );
        }

        int threshold = commandLine.GetValue(minCount) ?? 1;
        FragmentFormatter fragments = new(engine.Grammar, engine.Fragments);
        IEnumerable<(string Fragment, int Count)> frequent = fragments.ByFrequency.TakeWhile(entry =>
            entry.Count >= threshold
        );
        using OutputText destination = new(terminal.Output);
        foreach ((string Fragment, int Count)[] chunk in frequent.Chunk(FragmentsPerWrite))
        {
            StringBuilder text = new();
            foreach ((string fragment, int count) in chunk)
            {
                text.Append(CultureInfo.InvariantCulture, $"{fragment}\t{count}\n");
            }

            destination.Write(text);
        }
    }
}
