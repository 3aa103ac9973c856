using System.Text;
using Espalier.Formats;

namespace Espalier.Drawing;

/// <summary>Writes trees as drawings in text, with a blank line after each.</summary>
internal sealed class TextDrawingWriter(TextRenderer renderer, DrawingOptions options) : FormatWriter
{
    public override void Write(Tree tree, long number, StringBuilder output)
    {
        if (string.Join("  ", new[] { tree.Sentence.Id, CommentOf(tree, number) }.OfType<string>()) is { Length: > 0 } title)
        {
            output.Append(Location.Printable(title)).Append('\n');
        }

        renderer.Render(new Layout(tree, options), output);
        output.Append('\n');
    }
}
