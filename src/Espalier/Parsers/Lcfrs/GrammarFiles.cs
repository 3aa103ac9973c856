using System.Globalization;
using System.Text;
using Espalier.Formats;
using Espalier.IO;
using Espalier.Parsers.Charts;
using Espalier.Text;

namespace Espalier.Parsers.Lcfrs;

/// <summary>
/// A PLCFRS in disco-dop's two text files, whose fields have tabs between them. A line of the rules has the parent, one
/// child or two, the yield function and a weight. A line of the lexicon has a word, and then tags with their weights.
/// </summary>
internal sealed class GrammarFiles
{
    /// <summary>Far above any treebank's, and low enough that a rule cannot make a grammar of its own.</summary>
    private const int MostParts = 200;

    private readonly Dictionary<string, (int FanOut, Location Since)> fanOuts = [];

    /// <summary>A symbol as one printable field: the private characters of prepared trees get escapes too.</summary>
    public static string Show(string symbol) =>
        new StringBuilder()
            .AppendEscaped(symbol, parentheses: true)
            .ToString()
            .Aggregate(
                new StringBuilder(),
                (text, c) =>
                    char.GetUnicodeCategory(c) == UnicodeCategory.PrivateUse ? text.AppendCode(c) : text.Append(c)
            )
            .ToString();

    public static StringBuilder RulesOf(Plcfrs grammar)
    {
        StringBuilder text = new();
        foreach ((Rule rule, double count) in grammar.Rules.Zip(grammar.Counts).OrderBy(pair => pair.First.Parent))
        {
            foreach ((int symbol, _) in rule.FanOuts)
            {
                text.Append(Show(grammar.Symbols[symbol])).Append('\t');
            }

            text.Append(CultureInfo.InvariantCulture, $"{rule.Function}\t{count}\n");
        }

        return text;
    }

    public static StringBuilder LexiconOf(Plcfrs grammar)
    {
        StringBuilder text = new();
        foreach (IGrouping<string, WordCount> word in grammar.Words.Entries.GroupBy(entry => entry.Word))
        {
            text.AppendEscaped(word.Key);
            foreach ((_, int tag, double count) in word)
            {
                text.Append('\t').Append(Show(grammar.Symbols[tag])).Append(CultureInfo.InvariantCulture, $" {count}");
            }

            text.Append('\n');
        }

        return text;
    }

    /// <summary>The start symbol is ROOT or the like, or else the parent of the first rule.</summary>
    /// <exception cref="InputException">A line is malformed, or a symbol has two fan-outs.</exception>
    public static Plcfrs Read(InputText rules, InputText lexicon)
    {
        GrammarFiles files = new();
        (Production Production, double Weight)[] productions =
        [
            .. LinesOf(rules).Select(line => files.ToRule(line, rules.Location)),
        ];
        (string Word, string Tag, double Weight)[] words =
        [
            .. LinesOf(lexicon).SelectMany(line => files.ToWords(line, lexicon.Location)),
        ];
        if (productions.Length == 0 || words.Length == 0)
        {
            throw productions.Length == 0
                ? new Location(rules.Name).Error("holds no rules")
                : new Location(lexicon.Name).Error("holds no words");
        }

        string[] parents = [.. productions.Select(rule => rule.Production.Parent)];
        string start = Array.Find(parents, parent => Tree.IsRootLabel(parent)) ?? parents[0];
        if (files.fanOuts[start] is ( > 1 and var fanOut, var since))
        {
            throw since.Error($"the start symbol {Location.Quote(start)} must have a fan-out of 1, not {fanOut}");
        }

        // The lexicon needs counts, to know which words are rare. Where it has probabilities, the least is taken for
        // one.
        Dictionary<string, double> units = words
            .GroupBy(word => word.Tag, word => word.Weight)
            .ToDictionary(tag => tag.Key, tag => tag.Sum() < 1.01 ? Math.Max(1e-9, tag.Min()) : 1);
        Symbols symbols = new([start, .. files.fanOuts.Keys]);
        KeyValuePair<Rule, double>[] summed =
        [
            .. productions.AggregateBy(
                rule => Rule.Of(rule.Production, symbols.Find),
                0.0,
                (sum, rule) => sum + (rule.Weight / units.GetValueOrDefault(rule.Production.Parent, 1))
            ),
        ];
        return new(
            symbols,
            [.. summed.Select(pair => pair.Key)],
            [.. summed.Select(pair => pair.Value)],
            new(
                words.Select(word => new WordCount(word.Word, symbols.Find(word.Tag), word.Weight / units[word.Tag])),
                symbols.Count
            )
        );
    }

    private static IEnumerable<string[]> LinesOf(InputText input)
    {
        while (input.TryReadLine(out ReadOnlySpan<char> line))
        {
            if (!line.IsWhiteSpace())
            {
                yield return line.ToString().Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            }
        }
    }

    /// <summary>A count, a decimal number or a fraction.</summary>
    private static double ToWeight(string text, Location location)
    {
        double[] parts =
        [
            .. text.Split('/', 2)
                .Select(part =>
                    double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                        ? number
                        : 0
                ),
        ];
        return parts[0] / (parts.Length > 1 ? parts[1] : 1) is > 1e-80 and < 1e80 and var weight && parts[0] > 0
            ? weight
            : throw location.Error(
                $"a weight must be a number above zero, such as 3, 0.25 or 1/4; not {Location.Quote(text)}"
            );
    }

    private (Production, double) ToRule(string[] fields, Location location)
    {
        if (fields.Length is not (4 or 5))
        {
            throw location.Error(
                $"a rule has a parent, one child or two, a yield function and a weight; but here are {fields.Length} field(s)"
            );
        }

        (string[] labels, string function) = (
            [.. fields[..^2].Select(label => Escapes.Unescape(label, parentheses: true))],
            fields[^2]
        );
        if (labels.Length == 3 && function[0] == '1')
        {
            // The parser wants the child with the first word first.
            (labels[1], labels[2]) = (labels[2], labels[1]);
            function = string.Concat(function.Select(c => c is '0' or '1' ? (char)(c ^ 1) : c));
        }

        Rule shape = new(0, 1, labels.Length == 3 ? 2 : -1, function);
        if ((function.Length > MostParts ? $"is longer than {MostParts}" : shape.Fault) is { } fault)
        {
            throw location.Error($"the yield function {Location.Quote(fields[^2])} {fault}");
        }

        foreach ((int place, int fanOut) in shape.FanOuts)
        {
            Note(labels[place], fanOut, location);
        }

        return (new Production(labels[0], labels[1..], function), ToWeight(fields[^1], location));
    }

    private List<(string, string, double)> ToWords(string[] fields, Location location)
    {
        if (fields.Length < 3 || fields.Length % 2 == 0)
        {
            throw location.Error("a line of the lexicon has a word, and then one or more tags, each with a weight");
        }

        List<(string, string, double)> words = [];
        foreach (string[] pair in fields[1..].Chunk(2))
        {
            Note(Escapes.Unescape(pair[0], parentheses: true), 1, location);
            words.Add(
                (
                    WordForms.Normalize(Escapes.Unescape(fields[0])),
                    Escapes.Unescape(pair[0], parentheses: true),
                    ToWeight(pair[1], location)
                )
            );
        }

        return words;
    }

    private void Note(string symbol, int fanOut, Location location)
    {
        if (!fanOuts.TryAdd(symbol, (fanOut, location)) && fanOuts[symbol] is var (before, since) && before != fanOut)
        {
            throw location.Error(
                $"{Location.Quote(symbol)} has a fan-out of {fanOut} here, but of {before} at {since.File}:{since.Line}"
            );
        }
    }
}
