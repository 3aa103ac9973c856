using System.CommandLine;
using Espalier.Evaluation;
using Espalier.Formats;

namespace Espalier.Cli;

/// <summary>The options of every command that reads sentences or trees.</summary>
internal sealed class InputFlags
{
    private readonly Option<string?> from = Flags.Value(
        "--from",
        "FORMAT",
        $"Format of the input: {string.Join(", ", Format.All)} [default: detected]"
    );
    private readonly Option<string?> encoding = Flags.Value(
        "--encoding",
        "NAME",
        "Encoding of the input, such as utf-8, utf-16 or latin1 [default: detected]"
    );
    private readonly Option<bool> skipBad = Flags.Switch(
        "--skip-bad",
        "Report and skip malformed sentences instead of stopping at the first"
    );
    private readonly Option<string?> split = Flags.Value(
        "--split",
        "NAME[:PART]",
        $"Take a part (train, dev, test, train+dev) of a split of TIGER or NeGra: {string.Join(", ", Selection.SplitNames)}"
    );
    private readonly Option<string?> range = Flags.Value(
        "--range",
        "A-B",
        "Take these sentences, counted from 1, as in 7, 1-100 or 101-"
    );
    private readonly Option<int?> minLength = Flags.Count(
        "--min-length",
        "Take sentences of at least so many words",
        least: 0
    );
    private readonly Option<int?> maxLength = Flags.Count(
        "--max-length",
        "Take sentences of at most so many words, punctuation included"
    );
    private readonly Terminal terminal;

    public InputFlags(Command command, Terminal terminal, bool maySkip = true)
    {
        this.terminal = terminal;
        Array.ForEach<Option>([from, encoding, split, range, minLength, maxLength], command.Add);
        if (maySkip)
        {
            command.Add(skipBad);
        }
    }

    public InputChoice Choice(ParseResult result) =>
        new()
        {
            From = result.GetValue(from),
            Encoding = result.GetValue(encoding),
            SkipsBad = result.GetValue(skipBad),
            Split = result.GetValue(split),
            Range = result.GetValue(range),
            MinLength = result.GetValue(minLength),
            MaxLength = result.GetValue(maxLength),
        };

    public ReadOptions Options(ParseResult result) => Choice(result).ToOptions(terminal);

    public Selection SelectionOf(ParseResult result) => Choice(result).ToSelection();

    /// <summary>The selected sentences of some paths.</summary>
    public Corpus Open(ParseResult result, string[] paths) =>
        new(paths, Options(result)) { Selection = SelectionOf(result) };

    /// <summary>
    /// The parses that go with a treebank. They are seldom in its format or encoding, so both are detected.
    /// </summary>
    public Corpus OpenParses(ParseResult result, string[] paths) =>
        new(paths, Options(result) with { Format = null, Encoding = null });

    /// <summary>
    /// A split selects from gold alone, as in <c>eval</c>; a range and lengths select from the pairs.
    /// </summary>
    public IEnumerable<Comparison> Pairs(ParseResult result, string[] gold, string parses)
    {
        Corpus trees = new(gold, Options(result))
        {
            Selection = new InputChoice { Split = result.GetValue(split) }.ToSelection(),
        };
        return SelectionOf(result)
            .ByRangeAndLength(
                Pairing.Compare(trees, OpenParses(result, [parses]), ScoringRules.Standard),
                pair => pair.Gold.Tree.Length
            );
    }
}
