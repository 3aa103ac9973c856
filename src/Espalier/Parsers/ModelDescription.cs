using System.Collections.ObjectModel;

namespace Espalier;

/// <summary>What a model says about itself, as <c>espalier info</c> shows it. Immutable and thread-safe.</summary>
public sealed class ModelDescription
{
    internal ModelDescription(Parser parser)
    {
        Family = parser.Info.Family;
        Settings = ToDictionary(parser.Info.Settings);
        History = ToDictionary(parser.Info.History);
        Tags = [.. parser.Engine.Tagset.Tags.Names];
        PredictsLemmas = parser.Engine.PredictsLemmas;
    }

    /// <summary>The kind of parser, such as <c>neural</c> or <c>gap</c>.</summary>
    public string Family { get; }

    /// <summary>
    /// The options that trained the model, named as in <see cref="TrainOptions.Settings"/>. A file is given without its
    /// folder.
    /// </summary>
    public IReadOnlyDictionary<string, string> Settings { get; }

    /// <summary>Facts for people to read, such as the size of the treebank. Their wording may change.</summary>
    public IReadOnlyDictionary<string, string> History { get; }

    /// <summary>The part-of-speech tags that the model knows.</summary>
    public IReadOnlyList<string> Tags { get; }

    /// <summary>Whether the model gives words their lemmas.</summary>
    public bool PredictsLemmas { get; }

    /// <summary>The kind of parser, and the facts of its training.</summary>
    public override string ToString() =>
        string.Join("; ", History.Select(fact => $"{fact.Key}: {fact.Value}").Prepend(Family));

    private static ReadOnlyDictionary<string, string> ToDictionary(KeyValuePair<string, string>[] pairs) =>
        pairs.DistinctBy(pair => pair.Key).ToDictionary().AsReadOnly();
}
