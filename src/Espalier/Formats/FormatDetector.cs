using System.Text.RegularExpressions;
using Espalier.IO;

namespace Espalier.Formats;

/// <summary>
/// Tells a format from the start of the content. The extension only settles what content leaves open.
/// </summary>
internal static partial class FormatDetector
{
    private const int SampleLength = 8192;

    public static Format Detect(InputText input)
    {
        ReadOnlySpan<char> sample = input.LookAhead(SampleLength);
        bool isCut = sample.Length == SampleLength;
        Format? byName = Format.OfPath(input.Name);
        if (byName == Format.Tokens || byName == Format.Tagged)
        {
            return byName;
        }

        return OfStructure(sample.ToString().Replace('\r', '\n'), input.Name) ?? byName ?? OfSentences(sample, isCut);
    }

    /// <summary>
    /// Whether the first lines all have the same number of tabs and no spaces, as in a file with a word a line.
    /// </summary>
    public static bool HasColumns(InputText input) =>
        input
            .LookAhead(1000)
            .ToString()
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .SkipLast(1)
            .ToArray()
            is { Length: >= 3 } lines
        && lines.All(line =>
            !line.Contains(' ', StringComparison.Ordinal)
            && line.AsSpan().Count('\t') is > 0 and var tabs
            && tabs == lines[0].AsSpan().Count('\t')
        );

    private static Format? OfStructure(string sample, string file) =>
        sample switch
        {
            _ when ExportStart().IsMatch(sample) => Format.Export,
            _ when BracketStart().IsMatch(sample) && !ProseInParentheses().IsMatch(sample) => HasNumberedLeaves(sample)
                ? Format.Discbracket
                : Format.Bracket,
            _ when XmlRoot().Match(sample) is { Success: true } root => root.Groups[1].Value switch
            {
                "s" when !sample.Contains("<graph", StringComparison.Ordinal) => null,
                "corpus"
                or "subcorpus"
                or "body"
                or "s" when !sample.Contains("<alpino_ds", StringComparison.Ordinal) => Format.Tiger,
                var name when name == "alpino" || sample.Contains("<alpino_ds", StringComparison.Ordinal) =>
                    Format.Alpino,
                var name when sample.TrimStart().StartsWith("<?xml", StringComparison.Ordinal) => throw new Location(
                    file,
                    1
                ).Error($"XML with the root element {Location.Quote(name)} is neither TIGER-XML nor Alpino XML"),
                _ => null,
            },
            _ when JsonStart().IsMatch(sample) => Format.Json,
            _ when ConllStart().IsMatch(sample) => Format.Conllu,
            _ => null,
        };

    // Penn trees have words like 0 and 1=2 too, but not as most of their leaves.
    private static bool HasNumberedLeaves(string sample) =>
        Leaf().Matches(sample) is var leaves
        && (
            leaves.Count(leaf => leaf.Groups[1].Success) * 2 > leaves.Count
            || (
                leaves.Take(3).All(leaf => char.IsAsciiDigit(leaf.Value.TrimEnd(')', ' ')[^1]))
                && TreeBeforeItsWords().IsMatch(sample)
            )
        );

    private static Format OfSentences(ReadOnlySpan<char> sample, bool isCut)
    {
        (int words, int tagged, int apart, int attached) = (0, 0, 0, 0);
        for (Fields fields = new(sample); fields.MoveNext() && !(isCut && fields.Rest.IsEmpty);)
        {
            ReadOnlySpan<char> word = fields.Current;
            words++;
            tagged += TaggedWord().IsMatch(word) ? 1 : 0;
            apart += word is "." or "," or "?" or "!" or ";" or ":" or "(" or ")" or "\"" or "n't" ? 1 : 0;

            // A short word with a full stop, in the middle of a line, may be an abbreviation in either format.
            bool tellsNothing =
                word is [.., '.']
                && (word.Length <= 4 || word.Count('.') > 1)
                && fields.Rest.TrimStart(' ') is [not ('\r' or '\n'), ..];
            attached += AttachedPunctuation().IsMatch(word) && !tellsNothing ? 1 : 0;
        }

        return tagged * 3 > words * 2 ? Format.Tagged
            : attached > apart ? Format.Text
            : Format.Tokens;
    }

    [GeneratedRegex(@"\A(?:\s*%%.*\n)*\s*(?:#BOS[ \t]+\S|#BOT[ \t]+[A-Z]|#FORMAT[ \t]+\d)|\A(?:\s*%%.*\n){20}")]
    private static partial Regex ExportStart();

    // After any comment lines: nested brackets down to a first leaf, or a line that is a single leaf.
    [GeneratedRegex(
        @"\A(?:\s*(?:[#%;]|\*x\*).*\n)*\s*(?:\((?>\s*)(?>[^\s()]*)\s*\((?>\s*)[^\s)]|\([^\s()\p{Ll}]+\s+[^\s()]+\s*\)\s*(?:\(|\z)|\([^\s()]+\s+\d+=[^\s()]+\)|\({3})"
    )]
    private static partial Regex BracketStart();

    [GeneratedRegex(@"\([^\s()]+\s+(?:(\d+=)[^\s()]+|[^\s()]+)\s*\)")]
    private static partial Regex Leaf();

    // (Like (this one) here.) has a small letter where a tree has a label, and words after a bracket.
    [GeneratedRegex(@"\A\s*\(\p{Lu}?\p{Ll}+ \(\p{Ll}[^()]*\) \p{L}")]
    private static partial Regex ProseInParentheses();

    // A line on which all leaves are numbers, and words follow the tree.
    [GeneratedRegex(
        @"^(?:[ \t]*\([^\s()]*|[ \t]+\d+\)|[ \t]*\))+(?<=\))(?:\t+| +)[^\s()]|^(?:[ \t]*\([^\s()]*|[ \t]+\d+\)|[ \t]*\))+(?<=\))\t[()] ",
        RegexOptions.Multiline
    )]
    private static partial Regex TreeBeforeItsWords();

    [GeneratedRegex(
        @"\A(?>\s*(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^>[]|\[.*?\])*>))*\s*<(?:\w+:)?([A-Za-z_][\w.-]*)[\s>/]",
        RegexOptions.Singleline
    )]
    private static partial Regex XmlRoot();

    [GeneratedRegex("""\A\s*\{\s*"\w+"\s*:""")]
    private static partial Regex JsonStart();

    [GeneratedRegex(
        @"\A(?>\s*#.*\n)*\s*(?:1|1-\d+|0\.1)(?:\t[^\t\n]+(?:\t[^\t\n]*){3,}\t[^\t\n]+|(?: +\S+){5} +(?:\d+|_)(?: +\S+){3})[ \t]*(?:\n|\z)|\A\s*# (?:sent_id|newdoc|global\.columns)\b"
    )]
    private static partial Regex ConllStart();

    [GeneratedRegex("^(?!https?:).+/[^/]{1,60}$")]
    private static partial Regex TaggedWord();

    [GeneratedRegex("""^[("“„‘«]\w|\w['"”’»)]?[.,;:?!…]+['"”’»)]*$|\w["”»)]$|\wn['’]t$""")]
    private static partial Regex AttachedPunctuation();
}
