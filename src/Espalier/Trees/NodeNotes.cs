using System.Collections.Immutable;

namespace Espalier;

/// <summary>What a few treebanks record on a node besides its label, kept so that conversion loses nothing.</summary>
/// <param name="Lemma">A phrase's lemma; a word's is in its token.</param>
/// <param name="Morphology">A phrase's morphology; a word's is in its token.</param>
/// <param name="Comment">A remark on the node.</param>
/// <param name="Attributes">Anything else.</param>
internal sealed record NodeNotes(string? Lemma, string? Morphology, string? Comment, Attributes? Attributes)
{
    public static NodeNotes? Of(string? lemma, string? morphology, string? comment, Attributes? attributes = null) =>
        (lemma ?? morphology ?? comment) is null && attributes is null
            ? null
            : new(lemma, morphology, comment, attributes);
}

/// <summary>Named values that have a meaning only in the format that they were read from.</summary>
internal sealed class Attributes
{
    private Attributes(string format, ImmutableArray<KeyValuePair<string, string>> values) =>
        (Format, Values) = (format, values);

    public string Format { get; }

    public ImmutableArray<KeyValuePair<string, string>> Values { get; }

    public string? this[string name] => Values.FirstOrDefault(pair => pair.Key == name).Value;

    public static Attributes? Of(string format, IReadOnlyCollection<KeyValuePair<string, string>>? values) =>
        values is { Count: > 0 } ? new(format, [.. values]) : null;

    /// <summary>These attributes if they belong to the format, or else null.</summary>
    public Attributes? In(string format) => Format == format ? this : null;
}
