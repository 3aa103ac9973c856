namespace Espalier;

/// <summary>What a tree is drawn in.</summary>
public enum DrawingMedium
{
    /// <summary>Lines of characters, for a terminal or any font of fixed width.</summary>
    Text,

    /// <summary>A picture in SVG.</summary>
    Svg,

    /// <summary>A web page.</summary>
    Html,

    /// <summary>LaTeX with TikZ.</summary>
    Tikz,
}
