using System.Text;
using Espalier.Formats;

namespace Espalier.Drawing;

/// <summary>
/// A row of drawings in one medium. As a writer it draws each tree plainly, under its id and comment.
/// </summary>
internal abstract class Document : FormatWriter
{
    public static string TitleOf(string? id, string? comment) =>
        string.Join("  ", new[] { id, comment }.OfType<string>());

    public override void Write(Tree tree, long number, StringBuilder output) =>
        Draw(new Layout(tree, new DrawingOptions()), TitleOf(tree.Sentence.Id, CommentOf(tree, number)), output);

    /// <summary>Adds a drawing, under a title that may be empty.</summary>
    public abstract void Draw(Layout layout, string title, StringBuilder output);
}
