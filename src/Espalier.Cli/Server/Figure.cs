using System.Globalization;
using System.Text;
using Espalier.Drawing;
using Espalier.Formats;

namespace Espalier.Cli.Server;

/// <summary>A tree as the page shows it.</summary>
/// <param name="Title">What stands before its sentence; may be empty.</param>
/// <param name="Sentence">Its words.</param>
/// <param name="Svg">The drawing, with a group for each node.</param>
/// <param name="Tree">The tree in the json format, for converting.</param>
internal sealed record Figure(string Title, string Sentence, string Svg, string Tree)
{
    /// <summary>Phrases with less confidence than this are wrong about as often as they are right.</summary>
    private const double Doubtful = 0.6;

    public static Figure Of(Layout layout, string title)
    {
        (double width, double height) = SvgDocument.SizeOf(layout);
        StringBuilder svg = new StringBuilder(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"tree\" role=\"group\" aria-label=\"Tree\""
        )
            .AppendAttribute("width", width)
            .AppendAttribute("height", height)
            .Append('>');
        (ILookup<Node, Line> lines, ILookup<Node, Caption> captions) = (
            layout.Lines().ToLookup(line => line.Phrase),
            layout.Captions.ToLookup(caption => caption.Node)
        );
        foreach (
            Node node in layout
                .Tree.Root.SelfAndDescendants()
                .Where(node => !node.IsWord)
                .Concat(layout.Tree.Nodes.Take(layout.Tree.Length))
        )
        {
            svg.Append("<g");
            if (node.IsWord)
            {
                svg.AppendAttribute("data-position", node.Index).Append('>');
            }
            else
            {
                svg.AppendAttribute("class", node.Confidence < Doubtful ? "node doubtful" : "node")
                    .AppendAttribute("tabindex", node.Parent is null ? 0 : -1)
                    .AppendAttribute(
                        "data-spans",
                        string.Join(' ', layout.Tree.YieldOf(node).Blocks.Select(block => $"{block.Start}-{block.End}"))
                    )
                    .Append("><title>")
                    .AppendMarkupText(Location.Printable(Describe(layout.Tree, node)))
                    .Append("</title>");
            }

            SvgDocument.AppendShapes(lines[node], captions[node], svg);
            svg.Append("</g>");
        }

        return new(
            title,
            layout.Tree.Sentence.ToString(),
            svg.Append("</svg>").ToString(),
            Format
                .Json.Writer.Render([
                    [layout.Tree],
                ])
                .ToString()
        );
    }

    private static string Describe(Tree tree, Node phrase)
    {
        IEnumerable<string> words = tree.YieldOf(phrase)
            .Blocks.Select(block =>
                string.Join(
                    ' ',
                    tree.Sentence.Tokens[block.Start..Math.Min(block.End, block.Start + 30)].Select(token => token.Word)
                ) + (block.End > block.Start + 30 ? " etc." : "")
            );
        return $"{phrase.Label}{(phrase.Function is { } function ? $" ({function})" : "")}: {string.Join(" … ", words.Take(10))}"
            + (
                phrase.Confidence is { } confidence
                    ? string.Create(CultureInfo.InvariantCulture, $", {confidence * 100:F0}% sure")
                    : ""
            );
    }
}
