namespace Espalier.Formats;

/// <summary>The kinds of annotation that a tree can have and a format can hold.</summary>
[Flags]
internal enum Layers
{
    None = 0,
    Phrases = 1,
    Tags = 2,
    Lemmas = 4,
    Morphology = 8,
    EdgeLabels = 16,
    SecondaryEdges = 32,
    Ids = 64,
    Comments = 128,

    /// <summary>Comments on nodes, and the lemmas and morphology of phrases.</summary>
    NodeNotes = 256,

    /// <summary>What only a parser or a tokenizer gives: scores, confidences and character offsets.</summary>
    ScoresAndOffsets = 512,

    /// <summary>
    /// Tables, headers, attributes and columns that mean something only in the format that they came in.
    /// </summary>
    FormatSpecificData = 1024,

    OfWords = Tags | Lemmas | Morphology,
    OfTreebanks = Phrases | OfWords | EdgeLabels | SecondaryEdges | Ids | Comments | NodeNotes,
}
