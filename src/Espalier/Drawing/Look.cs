namespace Espalier.Drawing;

/// <summary>
/// What a piece of a drawing is, as far as its colour and weight go. Every medium has a style for each.
/// </summary>
internal enum Look
{
    Word,
    Tag,
    Morphology,
    Function,
    Phrase,
    Discontinuous,

    /// <summary>A phrase that the other of gold and parse lacks.</summary>
    Marked,
}
