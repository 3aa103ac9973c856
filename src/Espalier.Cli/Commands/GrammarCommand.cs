using System.CommandLine;
using System.Globalization;
using System.Text;
using Espalier.IO;
using Espalier.Parsers.Dop;
using Espalier.Parsers.Lcfrs;

namespace Espalier.Cli.Commands;

internal sealed class GrammarCommand : Command
{
    private readonly Argument<string> model = new("MODEL") { Description = "A model file" };
    private readonly Argument<string> rules = new("RULES") { Description = "The file of rules" };
    private readonly Argument<string> lexicon = new("LEXICON") { Description = "The file of words" };
    private readonly Option<string?> output = Flags.Value("--output", "MODEL", "The model file to write", "-o");
    private readonly Option<bool> raises = Flags.Switch(
        "--raise-punct",
        "Parses hang punctuation from the root, as those of a model trained on Alpino, NeGra or TIGER do"
    );
    private readonly Option<int?> least = Flags.Count("--min-count", "Leave out rarer fragments [default: 1]");
    private readonly Terminal terminal;

    public GrammarCommand(Terminal terminal)
        : base("grammar", "Write, read and list the grammars of plcfrs and dop")
    {
        (this.terminal, output.Required) = (terminal, true);
        this.Add(
            new("export", "Write the PLCFRS of a plcfrs or dop model in disco-dop's text format")
            {
                model,
                rules,
                lexicon,
            },
            Export
        );
        this.Add(
            new("import", "Make a plcfrs model of a grammar in disco-dop's text format")
            {
                rules,
                lexicon,
                output,
                raises,
            },
            Import
        );
        this.Add(
            new("fragments", "List the recurring fragments of a dop model with their counts, the most frequent first")
            {
                model,
                least,
            },
            List
        );
    }

    private void Export(ParseResult result)
    {
        (string path, string rulesPath, string lexiconPath) = (
            result.GetRequiredValue(model),
            result.GetRequiredValue(rules),
            result.GetRequiredValue(lexicon)
        );
        if (
            rulesPath is not ("-" or "")
            && lexiconPath != ""
            && AtomicFile.RealPath(rulesPath) == AtomicFile.RealPath(lexiconPath)
        )
        {
            throw new UsageException("the rules and the lexicon need a file each");
        }

        Plcfrs grammar =
            (ModelNames.Load(path).Engine as PlcfrsEngine)?.Grammar
            ?? throw new Location(path).Error("is no plcfrs or dop model");
        using OutputText ofRules = Destination.Open(rulesPath, [path], terminal),
            ofWords = Destination.Open(lexiconPath, [path], terminal);
        ofRules.Write(GrammarFiles.RulesOf(grammar));
        ofWords.Write(GrammarFiles.LexiconOf(grammar));
        ofRules.Commit();
        ofWords.Commit();
    }

    private void Import(ParseResult result)
    {
        string[] paths = [result.GetRequiredValue(rules), result.GetRequiredValue(lexicon)];
        using AtomicFile file = new(Destination.OfModel(result.GetRequiredValue(output)!, paths));
        using InputText ofRules = InputText.Open(paths[0]),
            ofWords = InputText.Open(paths[1]);
        PlcfrsFamily.Import(GrammarFiles.Read(ofRules, ofWords), result.GetValue(raises)).Save(file.Stream);
        file.Commit();
    }

    private void List(ParseResult result)
    {
        string path = result.GetRequiredValue(model);
        DopEngine engine = ModelNames.Load(path).Engine is DopEngine { HasAllFragments: false } dop
            ? dop
            : throw new Location(path).Error("lists no fragments; train one with --parser dop --fragments recurring");
        using OutputText destination = new(terminal.Output);
        foreach (
            (string Fragment, int Count)[] some in new FragmentList(engine.Grammar, engine.Pieces)
                .All.TakeWhile(one => one.Count >= (result.GetValue(least) ?? 1))
                .Chunk(1000)
        )
        {
            StringBuilder text = new();
            Array.ForEach(some, one => text.Append(CultureInfo.InvariantCulture, $"{one.Fragment}\t{one.Count}\n"));
            destination.Write(text);
        }
    }
}
