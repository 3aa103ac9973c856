namespace Espalier.Drawing;

/// <summary>What a drawing shows besides phrases, tags and words.</summary>
internal sealed record DrawingOptions
{
    public bool Functions { get; init; } = true;

    public bool Morphology { get; init; }

    /// <summary>Phrases to mark as wrong or missing.</summary>
    public IReadOnlySet<Node> Marked { get; init; } = new HashSet<Node>();
}
