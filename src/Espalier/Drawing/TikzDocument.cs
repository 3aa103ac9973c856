using System.Globalization;
using System.Text;

namespace Espalier.Drawing;

/// <summary>
/// Draws as a LaTeX document with a page for each tree. Each picture needs only TikZ, and can be pasted elsewhere.
/// </summary>
internal sealed class TikzDocument : Document
{
    private static readonly Dictionary<Look, string> Styles = new()
    {
        [Look.Word] = "font=\\small",
        [Look.Tag] = "font=\\scriptsize\\sffamily",
        [Look.Morphology] = "font=\\scriptsize\\sffamily, black!65",
        [Look.Function] = "font=\\scriptsize\\itshape",
        [Look.Phrase] = "font=\\footnotesize\\sffamily\\bfseries",
        [Look.Discontinuous] = "font=\\footnotesize\\sffamily\\bfseries, violet, thick",
        [Look.Marked] = "font=\\footnotesize\\sffamily\\bfseries, red!80!black, thick",
    };

    public override void WriteStart(Tree? first, StringBuilder output) =>
        output.Append(
            "\\documentclass[tikz, border=6pt]{standalone}\n\\usepackage[T1]{fontenc}\n\\usepackage{lmodern}\n\\begin{document}\n"
        );

    public override void Draw(Layout layout, string title, StringBuilder output)
    {
        // TeX cannot measure more than 575 cm, so the widest trees shrink.
        double scale = Math.Min(1, 2400.0 / Math.Max(layout.Width, 2 * layout.Height));
        output
            .Append(title.Length > 0 ? $"% {Location.Printable(title)}\n" : "")
            .Append(
                CultureInfo.InvariantCulture,
                $"\\begin{{tikzpicture}}[x={5.2 * scale:0.###}pt, y={-11.5 * scale:0.###}pt, line cap=rect, every node/.style={{anchor=mid, inner sep=0pt, scale={scale:0.###}}}"
            )
            .AppendJoin(
                "",
                layout
                    .Captions.Select(caption => caption.Look)
                    .Distinct()
                    .Order()
                    .Select(look => $",\n    {NameOf(look)}/.style={{{Styles[look]}}}")
            )
            .Append("]\n");
        foreach (Line line in layout.Lines())
        {
            output.Append(
                CultureInfo.InvariantCulture,
                $"  \\draw[{NameOf(line.Look)}] ({line.X1:0.##},{line.Y1:0.##}) -- ({line.X2:0.##},{line.Y2:0.##});\n"
            );
        }

        foreach (Caption caption in layout.Captions)
        {
            output
                .Append(
                    CultureInfo.InvariantCulture,
                    $"  \\node[{NameOf(caption.Look)}] at ({caption.X},{caption.Y}) {{"
                )
                .Append(Escape(caption.Text))
                .Append("};\n");
        }

        output.Append("\\end{tikzpicture}\n");
    }

    public override void WriteEnd(StringBuilder output) => output.Append("\\end{document}\n");

    /// <summary>A text as LaTeX source.</summary>
    public static string Escape(string text) => string.Concat(text.Select(Escaped));

    private static string NameOf(Look look) => look.ToString().ToLowerInvariant();

    private static string Escaped(char c) =>
        c switch
        {
            '\\' => "\\textbackslash{}",
            '~' => "\\textasciitilde{}",
            '^' => "\\textasciicircum{}",
            '<' => "\\textless{}",
            '>' => "\\textgreater{}",
            '|' => "\\textbar{}",
            '"' => "\\textquotedbl{}",
            '#' or '$' or '%' or '&' or '_' or '{' or '}' => $"\\{c}",

            // Doubled, these would join into dashes and quotes.
            '-' or '`' or '\'' or ',' => $"{c}{{}}",
            _ => c.ToString(),
        };
}
