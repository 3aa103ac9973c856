using System.Runtime.CompilerServices;
using Espalier.Drawing.Writers;

namespace Espalier;

/// <summary>Draws trees. Thread-safe.</summary>
public static class TreeDrawing
{
    /// <summary>The tree as a whole document, as <c>espalier draw</c> writes it.</summary>
    /// <param name="tree">What to draw.</param>
    /// <param name="medium"><c>text</c>, <c>svg</c>, <c>html</c> or <c>tikz</c>.</param>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">The medium is unknown.</exception>
    public static string Draw(this Tree tree, string medium = "text")
    {
        ArgumentNullException.ThrowIfNull(tree);
        ArgumentNullException.ThrowIfNull(medium);
        Tree[] sentenceParses = [tree];
        return DrawingWriter.CreateForMedium(medium).RenderDocument([sentenceParses]).ToString();
    }

    /// <summary>The tree as a whole document, as <c>espalier draw</c> writes it.</summary>
    /// <param name="tree">What to draw.</param>
    /// <param name="medium">What to draw it in.</param>
    /// <exception cref="ArgumentNullException"><paramref name="tree"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The medium is unknown.</exception>
    [OverloadResolutionPriority(-1)]
    public static string Draw(this Tree tree, DrawingMedium medium) =>
        Enum.IsDefined(medium)
            ? tree.Draw(medium.ToString().ToLowerInvariant())
            : throw new ArgumentOutOfRangeException(nameof(medium), medium, "The medium is unknown.");
}
