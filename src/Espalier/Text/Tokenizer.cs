using System.Text.RegularExpressions;

namespace Espalier.Text;

/// <summary>
/// Cuts a chunk of text without spaces into words. The pieces are always the chunk's own characters, all of them.
/// </summary>
internal sealed partial class Tokenizer(Conventions conventions)
{
    public List<Token> Cut(string chunk, long offset)
    {
        List<Token> tokens = [];
        for (int start = 0; start < chunk.Length;)
        {
            int length = NextLength(chunk, start);
            tokens.Add(new Token(chunk.Substring(start, length)) { Offset = offset + start });
            start += length;
        }

        return tokens;
    }

    [GeneratedRegex(
        """\G(?:(?:https?://|ftp://|www\.)[^<>"“”]*[^<>"“”.,;:!?'’)\]]|[\w.+-]{1,64}@\w[\w-]*(?:\.\w[\w-]*)+|[:;]-?[()DP](?!\w))"""
    )]
    private static partial Regex AddressOrSmiley();

    // Letters and digits, held together by an apostrophe, a hyphen, a full stop or the punctuation of numbers.
    [GeneratedRegex(
        @"\G(?:[#@](?=\p{L}))?\w+(?:(?:['’.&\u00AD]|-|(?<=\d)[,:/](?=\d)|(?<=\p{L})/(?=\p{L}))\w+)*(?:-(?=,?$)|(?<=\d),-)?"
    )]
    private static partial Regex Word();

    [GeneratedRegex(@"\G(?:\.{2,}|[!?]+|-{2,}|``|''|,,|\*+|=+)")]
    private static partial Regex Run();

    [GeneratedRegex(
        @"(?<=\w)(?:n['’]t|['’](?:s|re|ve|ll|d|m))$|(?<=^can)not$|(?<=^(?:gon|wan))na$|(?<=^got)ta$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Clitic();

    [GeneratedRegex(@"^(?:\p{Lu}|(?:\p{L}{1,2}\.)+\p{L}{1,2})$")]
    private static partial Regex Initials();

    // The prefixes that the Penn Treebank's later guidelines leave attached.
    [GeneratedRegex(
        "^(?:e|anti|co|de|ex|inter|intra|mid|multi|non|over|post|pre|pro|re|semi|sub|un|vice)-",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex BoundPrefix();

    private int NextLength(string chunk, int start)
    {
        if (
            start == 0
            && !chunk.AsSpan().ContainsAnyExceptInRange('a', 'z')
            && chunk is not ("cannot" or "gonna" or "wanna" or "gotta")
        )
        {
            return chunk.Length;
        }

        if (AddressOrSmiley().Match(chunk, start) is { Success: true } special)
        {
            return special.Length;
        }

        if (Word().Match(chunk, start) is { Success: true } word)
        {
            return WordLength(word.Value, chunk.AsSpan(start + word.Length));
        }

        if (
            chunk[start] is '\'' or '’'
            && Word().Match(chunk, start + 1) is { Success: true } rest
            && OwnsApostrophe(rest.Value)
        )
        {
            return 1 + rest.Length;
        }

        return Run().Match(chunk, start) is { Success: true } run
            ? run.Length
            : System.Globalization.StringInfo.GetNextTextElementLength(chunk, start);
    }

    private bool OwnsApostrophe(string rest) =>
        conventions.WholeWords.Contains(WordForms.Fold("'" + rest.Split('-')[0]))
        || (conventions.SplitsClitics && Clitic().Match("x'" + rest) is { Success: true, Index: 1 })
        || (rest is [_, _] or [_, _, 's'] && char.IsAsciiDigit(rest[0]) && char.IsAsciiDigit(rest[1]));

    private int WordLength(string word, ReadOnlySpan<char> after)
    {
        int from = BoundPrefix().Match(word).Length;
        if (
            conventions.SplitsHyphens
            && word.IndexOfAny(['-', '/'], from) is > 0 and var hyphen
            && !(word[hyphen] == '/' && char.IsDigit(word[hyphen - 1]))
        )
        {
            return hyphen;
        }

        if (conventions.SplitsClitics && Clitic().Match(word) is { Success: true } clitic)
        {
            return clitic.Index;
        }

        bool ownsStop =
            after is ['.'] or ['.', not '.', ..]
            && (
                conventions.IsAbbreviation(WordForms.Fold(word + "."))
                || (Initials().IsMatch(Accents.Compose(word)) && !(word == "I" && conventions.SplitsClitics))
                || (conventions.HasDottedOrdinals && word.Length <= 2 && word.All(char.IsAsciiDigit))
            );
        return word.Length + (ownsStop ? 1 : 0);
    }
}
