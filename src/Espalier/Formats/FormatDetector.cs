using System.Text.RegularExpressions;
using Espalier.IO;

namespace Espalier.Formats;

/// <summary>Tells a format from the start of the content. The extension only settles what content leaves open.</summary>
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

        return OfTrees(sample.ToString().ReplaceLineEndings("\n")) ?? byName ?? OfSentences(sample, isCut);
    }

    private static Format? OfTrees(string sample) => sample switch
    {
        _ when ExportStart().IsMatch(sample) => Format.Export,
        _ when NumberedLeaf().IsMatch(sample) && BracketStart().IsMatch(sample) => Format.Discbracket,
        _ => null,
    };

    private static Format OfSentences(ReadOnlySpan<char> sample, bool isCut)
    {
        (int words, int tagged, int apart, int attached) = (0, 0, 0, 0);
        for (Fields fields = new(sample); fields.MoveNext() && !(isCut && fields.Rest.IsEmpty);)
        {
            ReadOnlySpan<char> word = fields.Current;
            words++;
            tagged += TaggedWord().IsMatch(word) ? 1 : 0;
            apart += word is "." or "," or "?" or "!" or ";" or ":" or "(" or ")" or "\"" or "n't" ? 1 : 0;
            attached += AttachedPunctuation().IsMatch(word) ? 1 : 0;
        }

        return tagged * 3 > words * 2 ? Format.Tagged : attached > apart ? Format.Text : Format.Tokens;
    }

    [GeneratedRegex(@"\A(?:\s*%%.*\n)*\s*(?:#BOS[ \t]+\S|#BOT[ \t]+[A-Z]|#FORMAT[ \t]+\d)|\A(?:\s*%%.*\n){20}")]
    private static partial Regex ExportStart();

    // After any comment lines: nested brackets down to a first leaf, or a line that is a single leaf.
    [GeneratedRegex(@"\A(?:\s*(?:[#%;]|\*x\*).*\n)*\s*(?:\((?>\s*)(?>[^\s()]*)\s*\((?>\s*)[^\s)]|\([^\s()\p{Ll}]+\s+[^\s()]+\s*\)\s*(?:\(|\z)|\([^\s()]+\s+\d+=[^\s()]+\)|\({3})")]
    private static partial Regex BracketStart();

    [GeneratedRegex(@"\A[^)]*\s\d+=[^\s()]|^[^\n]*\s0\)[^\n]*\)[ \t]+[^\s(]|\A[^\n]*\s0\)+\t", RegexOptions.Multiline)]
    private static partial Regex NumberedLeaf();

    [GeneratedRegex("^(?!https?:).+/[^/]{1,60}$")]
    private static partial Regex TaggedWord();

    [GeneratedRegex("""^[("“„‘«]\w|\w['"”’»)]?[.,;:?!…]+['"”’»)]*$|\w["”»)]$|\wn['’]t$""")]
    private static partial Regex AttachedPunctuation();
}
