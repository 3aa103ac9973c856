using System.Globalization;
using System.Text;
using Espalier.Formats;

namespace Espalier.Drawing;

/// <summary>
/// Draws as one SVG picture. Its size comes first and depends on all the trees, so they are held back until the end,
/// and only one thread may draw. Where branches cross, the bar breaks.
/// </summary>
internal sealed class SvgDocument : Document
{
    public const string Style = """
        .tree text { font: 13px 'DejaVu Sans', Verdana, sans-serif; text-anchor: middle; white-space: pre; }
        .tree path { fill: none; stroke: #59636e; stroke-width: 1.1; stroke-linecap: square; }
        .tree .word { font-size: 14px; fill: #1f2328; }
        .tree .tag { font-size: 11px; fill: #1a7f37; }
        .tree .morphology { font-size: 11px; fill: #59636e; }
        .tree .function { font-size: 11px; font-style: italic; fill: #9a6700; }
        .tree text.phrase { font-weight: bold; fill: #0550ae; }
        .tree text.discontinuous { font-weight: bold; fill: #8250df; }
        .tree path.discontinuous { stroke: #8250df; stroke-width: 1.8; }
        .tree text.marked { font-weight: bold; fill: #cf222e; }
        .tree path.marked { stroke: #cf222e; stroke-width: 1.8; }
        .tree .title { font-size: 12px; text-anchor: start; fill: #59636e; }

        """;

    private const double Cell = 9;
    private const double Row = 17;
    private const double Margin = 14;

    private readonly StringBuilder held = new();
    private double width;
    private double height;

    /// <summary>The size of a drawing in pixels.</summary>
    public static (double Width, double Height) SizeOf(Layout layout) =>
        ((layout.Width * Cell) + (2 * Margin), (layout.Height * Row) + Margin);

    /// <summary>Appends the lines and texts of a drawing, with its corner at the origin.</summary>
    public static void AppendShapes(Layout layout, StringBuilder output) =>
        AppendShapes(layout.Lines(), layout.Captions, output);

    /// <summary>The same for a part of one.</summary>
    public static void AppendShapes(IEnumerable<Line> all, IEnumerable<Caption> captions, StringBuilder output)
    {
        static double X(double column) => Margin + ((column + 0.5) * Cell);
        static double Y(double row) => (Margin / 2) + ((row + 0.5) * Row);

        foreach (IGrouping<Look, Line> lines in all.GroupBy(line => line.Look))
        {
            output.Append("<path").AppendAttribute("class", lines.Key.ToString().ToLowerInvariant()).Append(" d=\"");
            foreach (Line line in lines)
            {
                output.Append(
                    CultureInfo.InvariantCulture,
                    $"M{X(line.X1):0.#} {Y(line.Y1):0.#}L{X(line.X2):0.#} {Y(line.Y2):0.#}"
                );
            }

            output.Append("\"/>\n");
        }

        foreach (Caption caption in captions)
        {
            output
                .Append("<text")
                .AppendAttribute("class", caption.Look.ToString().ToLowerInvariant())
                .AppendAttribute("x", X(caption.X))
                .AppendAttribute("y", Y(caption.Y) + 4.5)
                .Append('>')
                .AppendMarkupText(caption.Text)
                .Append("</text>\n");
        }
    }

    public override void Draw(Layout layout, string title, StringBuilder output)
    {
        if (title.Length > 0)
        {
            held.Append("<text class=\"title\"")
                .AppendAttribute("x", Margin)
                .AppendAttribute("y", height + Row)
                .Append('>')
                .AppendMarkupText(Location.Printable(title))
                .Append("</text>\n");
            (width, height) = (
                Math.Max(width, (Cells.Width(title) * Cell) + (2 * Margin)),
                height + Row + (Margin / 2)
            );
        }

        held.Append(CultureInfo.InvariantCulture, $"<g transform=\"translate(0 {height})\">\n");
        AppendShapes(layout, held);
        held.Append("</g>\n");
        (width, height) = (Math.Max(width, SizeOf(layout).Width), height + SizeOf(layout).Height + Margin);
    }

    public override void WriteEnd(StringBuilder output) =>
        output
            .Append(
                CultureInfo.InvariantCulture,
                $"<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"tree\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n"
            )
            .Append("<style>\n")
            .Append(Style)
            .Append("</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n")
            .Append(held)
            .Append("</svg>\n");
}
