using System.Text;
using Espalier.Evaluation;
using Espalier.Formats;

namespace Espalier.Drawing;

/// <summary>
/// A row of drawings in one medium. As a writer it draws each tree plainly, under its id and comment.
/// </summary>
internal abstract class Document : FormatWriter
{
    public static string[] Media => ["text", "svg", "html", "tikz"];

    public static Document Named(string medium) =>
        medium switch
        {
            "text" => new TextDocument(),
            "svg" => new SvgDocument(),
            "html" => new HtmlDocument(),
            "tikz" => new TikzDocument(),
            _ => throw UsageException.Unknown("medium", medium, Media),
        };

    /// <summary>A gold tree and its parse, each with a title, and marked where the other has no such phrase.</summary>
    public static IEnumerable<(Layout Layout, string Title)> Differences(Comparison pair, DrawingOptions options)
    {
        (HashSet<Node> missed, HashSet<Node> wrong) = (pair.Gold.NotIn(pair.Parsed), pair.Parsed.NotIn(pair.Gold));
        string id = pair.Gold.Tree.Sentence.Id is { } given ? $"{given}  " : "";
        yield return (new Layout(pair.Gold.Tree, options with { Marked = missed }), $"{id}gold, {missed.Count} missed");
        yield return (new Layout(pair.Parsed.Tree, options with { Marked = wrong }), $"{id}parse, {wrong.Count} wrong");
    }

    public static string TitleOf(string? id, string? comment) =>
        string.Join("  ", new[] { id, comment }.OfType<string>());

    public override void Write(Tree tree, long number, StringBuilder output) =>
        Draw(new Layout(tree, new DrawingOptions()), TitleOf(tree.Sentence.Id, CommentOf(tree, number)), output);

    /// <summary>Adds a drawing, under a title that may be empty.</summary>
    public abstract void Draw(Layout layout, string title, StringBuilder output);
}
