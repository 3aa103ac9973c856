using Espalier.Models;
using Espalier.Parsers.Charts;
using Espalier.Text;

namespace Espalier.Parsers.Lcfrs;

/// <summary>
/// An ordered, binarized LCFRS whose probabilities are relative frequencies. Immutable and thread-safe.
/// </summary>
internal sealed class Plcfrs
{
    private readonly Dictionary<Rule, int> numbers;

    /// <summary>The rules must agree on the fan-out of each symbol. Symbol 0 is the start.</summary>
    public Plcfrs(Symbols symbols, Rule[] rules, double[] counts, WordModel words)
    {
        (Symbols, Rules, Counts, Words) = (symbols, rules, counts, words);
        numbers = rules.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        FanOuts = [.. symbols.Names.Select(_ => 1)];
        Totals = [.. Enumerable.Range(0, symbols.Count).Select(words.CountOfTag)];
        foreach ((Rule rule, double count) in rules.Zip(counts))
        {
            Totals[rule.Parent] += count;
            foreach ((int symbol, int fanOut) in rule.FanOuts)
            {
                FanOuts[symbol] = fanOut;
            }
        }

        Weights = [.. rules.Zip(counts, (rule, count) => Math.Log(count / Totals[rule.Parent]))];
        Labels = [.. symbols.Names.Zip(FanOuts, Production.WithoutMark)];
    }

    /// <summary>With their fan-out marks.</summary>
    public Symbols Symbols { get; }

    /// <summary>The symbols without the marks.</summary>
    public string[] Labels { get; }

    public int[] FanOuts { get; }

    public Rule[] Rules { get; }

    public double[] Counts { get; }

    /// <summary>How often each symbol occurs.</summary>
    public double[] Totals { get; }

    /// <summary>The logarithm of each rule's probability.</summary>
    public double[] Weights { get; }

    public WordModel Words { get; }

    /// <summary>Reads the grammar off binarized trees whose roots have one label.</summary>
    public static Plcfrs Of(IReadOnlyList<Tree> trees)
    {
        Symbols symbols = new([Production.LabelOf(trees[0], trees[0].Root)]);
        KeyValuePair<Rule, int>[] rules =
        [
            .. trees
                .SelectMany(tree =>
                    tree.Nodes.Skip(tree.Length).Select(phrase => Rule.Of(Production.Of(tree, phrase), symbols.Add))
                )
                .CountBy(rule => rule),
        ];
        IEnumerable<WordCount> words = trees.SelectMany(tree =>
            tree.Nodes.Take(tree.Length)
                .Select(word => new WordCount(
                    WordForms.Normalize(word.Token!.Word),
                    symbols.Find(Production.LabelOf(tree, word)),
                    1
                ))
        );
        return new(
            symbols,
            [.. rules.Select(pair => pair.Key)],
            [.. rules.Select(pair => (double)pair.Value)],
            new(words, symbols.Count)
        );
    }

    public static Plcfrs Load(ModelReader reader)
    {
        Symbols symbols = reader.ReadSymbols();
        int last = symbols.Count - 1;
        Rule[] rules = reader.ReadList(() =>
            new Rule(reader.ReadInt(0, last), reader.ReadInt(0, last), reader.ReadInt(-1, last), reader.ReadString())
        );
        double[] counts = reader.ReadArray<double>().ToArray();
        reader.Require(counts.Length == rules.Length && counts.All(WordModel.IsCount));
        reader.Require(rules.All(rule => rule.Fault is null) && rules.Distinct().Count() == rules.Length);
        Plcfrs grammar = new(symbols, rules, counts, WordModel.Load(reader, symbols.Count));
        reader.Require(
            rules
                .SelectMany(rule => rule.FanOuts)
                .Concat(grammar.Words.Tags.Append(0).Select(symbol => (Symbol: symbol, FanOut: 1)))
                .All(use => grammar.FanOuts[use.Symbol] == use.FanOut)
        );
        return grammar;
    }

    public void Save(ModelWriter writer)
    {
        writer.Write(Symbols.Names);
        writer.WriteList(
            Rules,
            rule =>
            {
                writer.Write(rule.Parent);
                writer.Write(rule.Left);
                writer.Write(rule.Right);
                writer.Write(rule.Function);
            }
        );
        writer.WriteArray<double>(Counts);
        Words.Save(writer);
    }

    /// <summary>For a node of one of the grammar's own trees: the number of its rule, or of its word's entry.</summary>
    public int NumberOf(Tree tree, Node node) =>
        node.Token is { } token
            ? Words.Find(WordForms.Normalize(token.Word), Symbols.Find(Production.LabelOf(tree, node)))
            : numbers[Rule.Of(Production.Of(tree, node), Symbols.Find)];

    /// <summary>The symbol that an edge of a forest makes.</summary>
    public int SymbolOf(in Edge edge) => edge.IsWord ? edge.Rule : Rules[edge.Rule].Parent;
}
