using System.Text;

namespace Espalier.Drawing;

/// <summary>
/// Draws a layout with box characters. Where branches cross, the stem runs through a break in the bar.
/// </summary>
/// <param name="colour">Whether to use a terminal's colour codes.</param>
/// <param name="width">A wider drawing is cut between words, into strips that follow each other.</param>
internal sealed class TextDocument(bool colour = false, int width = int.MaxValue) : Document
{
    // Indexed by the directions in which lines leave a cell: up 1, down 2, left 4, right 8.
    private const string Junctions = " │││─┘┐┤─└┌├─┴┬┼";

    private const string Plain = "0";

    public override void Draw(Layout layout, string title, StringBuilder output)
    {
        output.Append(title.Length > 0 ? Location.Printable(title) + "\n" : "");

        // A row is drawn only from what is on it, so a deep and wide tree never needs a whole canvas.
        ILookup<int, Caption> captions = layout.Captions.ToLookup(caption => caption.Y);
        ILookup<int, Bar> bars = layout.Bars.ToLookup(bar => bar.Y);
        var row = new (string Text, string Style)[layout.Width + 1];
        foreach ((int left, int right) in Strips(layout))
        {
            bool hasBegun = false;
            for (int y = 0; y < layout.Height; y++)
            {
                Array.Fill(row, (" ", Plain));
                DrawLines(layout, bars[y], y, row);
                foreach (Caption caption in captions[y])
                {
                    DrawCaption(caption, row);
                }

                hasBegun |= Append(row.AsSpan(left..right), hasBegun, output);
            }

            output.Append('\n');
        }
    }

    private static string LineStyle(Layout layout, Node phrase) =>
        layout.LookOf(phrase) switch
        {
            Look.Marked => "31",
            Look.Discontinuous => "35",
            _ => "90",
        };

    private static void DrawLines(Layout layout, IEnumerable<Bar> bars, int y, (string, string)[] row)
    {
        ILookup<Node?, Stem> stems = layout
            .Stems.Where(stem => stem.Top <= y && y <= stem.Bottom)
            .ToLookup(stem => stem.Top == y ? stem.Child.Parent : null);
        foreach (Bar bar in bars)
        {
            HashSet<int> children = [.. stems[bar.Phrase].Select(stem => stem.X)];
            for (int x = bar.Left; x <= bar.Right; x++)
            {
                int directions =
                    (x == bar.X ? 1 : 0)
                    | (children.Contains(x) ? 2 : 0)
                    | (x > bar.Left ? 4 : 0)
                    | (x < bar.Right ? 8 : 0);
                row[x] = (Junctions[directions].ToString(), LineStyle(layout, bar.Phrase));
            }
        }

        foreach (Stem stem in stems[null])
        {
            row[stem.X] = ("│", LineStyle(layout, stem.Child.Parent!));
        }
    }

    private static void DrawCaption(Caption caption, (string Text, string Style)[] row)
    {
        string style = caption.Look switch
        {
            Look.Marked => "1;31",
            Look.Discontinuous => "1;35",
            Look.Phrase => "1;34",
            Look.Tag => "32",
            Look.Function => "33",
            Look.Morphology => "90",
            _ => Plain,
        };
        int x = caption.Left;
        string pending = "";
        foreach ((string glyph, int cells) in Cells.Glyphs(caption.Text))
        {
            // A glyph without width rides along with the next one; the second cell of a wide one stays empty.
            pending += glyph;
            for (int cell = 0; cell < cells; cell++, pending = "")
            {
                row[x++] = (pending, style);
            }
        }

        row[x].Text = pending + row[x].Text;
    }

    private IEnumerable<(int Left, int Right)> Strips(Layout layout)
    {
        int[] cuts = [.. layout.WordStarts, layout.Width + 1];
        for (int first = 0, last = 1; last < cuts.Length; last++)
        {
            if (last == cuts.Length - 1 || cuts[last + 1] - cuts[first] > width)
            {
                yield return (cuts[first], cuts[last]);
                first = last;
            }
        }
    }

    /// <summary>
    /// Writes a row without its trailing spaces; a blank one only inside the drawing. Says whether it wrote.
    /// </summary>
    private bool Append(ReadOnlySpan<(string Text, string Style)> row, bool keepBlank, StringBuilder output)
    {
        while (row is [.., (" ", _)])
        {
            row = row[..^1];
        }

        if (row.IsEmpty && !keepBlank)
        {
            return false;
        }

        string current = Plain;
        foreach ((string text, string style) in row)
        {
            if (colour && style != current && text != " ")
            {
                output.Append("\e[0;").Append(current = style).Append('m');
            }

            output.Append(text);
        }

        output.Append(current == Plain ? "\n" : "\e[0m\n");
        return true;
    }
}
