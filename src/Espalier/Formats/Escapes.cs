using System.Buffers;
using System.Globalization;
using System.Text;

namespace Espalier.Formats;

/// <summary>
/// Lets formats that are cut at spaces hold any word. A character that would break the format is written
/// <c>#x20#</c>, with its code in hexadecimal; in bracket formats, parentheses are <c>#LRB#</c> and <c>#RRB#</c>.
/// Ordinary words are written as they are.
/// </summary>
internal static class Escapes
{
    private static readonly SearchValues<char> Plain = SearchValues.Create([
        .. Enumerable.Range('!', '~' - '!' + 1).Select(code => (char)code).Where(c => c is not ('#' or '(' or ')')),
    ]);

    /// <summary>Null for the dashes that treebanks write where there is no value.</summary>
    public static string? NullIfNone(string? value) => value is null or "" or Node.NoLabel ? null : value;

    /// <summary>Whether a # before this text could be taken for the start of an escape.</summary>
    public static bool LooksLikeCode(ReadOnlySpan<char> rest) =>
        rest is ['x', var digit, ..] && char.IsAsciiHexDigit(digit);

    public static StringBuilder AppendCode(this StringBuilder output, char c) =>
        output.Append(CultureInfo.InvariantCulture, $"#x{(int)c:X2}#");

    public static StringBuilder AppendEscaped(
        this StringBuilder output,
        ReadOnlySpan<char> text,
        bool parentheses = false
    )
    {
        for (int next; (next = text.IndexOfAnyExcept(Plain)) >= 0; text = text[(next + 1)..])
        {
            output.Append(text[..next]);
            ReadOnlySpan<char> rest = text[(next + 1)..];
            _ = text[next] switch
            {
                '(' when parentheses => output.Append("#LRB#"),
                ')' when parentheses => output.Append("#RRB#"),
                '#' when LooksLikeCode(rest) => output.AppendCode('#'),
                '#' when parentheses && rest is ['L' or 'R', 'R', 'B', ..] => output.AppendCode('#'),
                var c when char.IsWhiteSpace(c) || char.IsControl(c) || c == '\uFEFF' => output.AppendCode(c),
                var c => output.Append(c),
            };
        }

        return output.Append(text);
    }

    public static string Unescape(string text, bool parentheses = false)
    {
        if (text.Length < 5 || !text.Contains('#', StringComparison.Ordinal))
        {
            return text;
        }

        StringBuilder plain = new(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            ReadOnlySpan<char> rest = text.AsSpan(i + 1, Math.Min(6, text.Length - i - 1));
            ReadOnlySpan<char> name = text[i] == '#' && rest.IndexOf('#') is >= 3 and var end ? rest[..end] : [];
            char? meant = name switch
            {
                "LRB" when parentheses => '(',
                "RRB" when parentheses => ')',
                ['x', .. var hex]
                    when ushort.TryParse(
                        hex,
                        NumberStyles.AllowHexSpecifier,
                        CultureInfo.InvariantCulture,
                        out ushort code
                    ) && !char.IsSurrogate((char)code) => (char)code,
                _ => null,
            };
            plain.Append(meant ?? text[i]);
            i += meant is null ? 0 : name.Length + 1;
        }

        return plain.ToString();
    }
}
