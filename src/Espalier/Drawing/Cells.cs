using System.Globalization;
using System.Text;
using Wcwidth;

namespace Espalier.Drawing;

/// <summary>Measures text in terminal cells: two for a wide character, none for a combining mark.</summary>
internal static class Cells
{
    public static int Width(string text) => Ascii.IsValid(text) ? text.Length : Glyphs(text).Sum(glyph => glyph.Width);

    /// <summary>What a reader sees as single characters, with their widths.</summary>
    public static IEnumerable<(string Text, int Width)> Glyphs(string text)
    {
        for (int start = 0; start < text.Length;)
        {
            string glyph = text.Substring(start, StringInfo.GetNextTextElementLength(text, start));
            start += glyph.Length;

            // A joined emoji, a flag and a symbol in emoji style are each one picture, two cells wide.
            yield return (
                glyph,
                Ascii.IsValid(glyph) ? 1
                : glyph.Contains('\uFE0F', StringComparison.Ordinal) ? 2
                : Math.Min(2, glyph.EnumerateRunes().Sum(rune => Math.Max(0, UnicodeCalculator.GetWidth(rune.Value))))
            );
        }
    }
}
