using System.Collections.Immutable;

namespace Espalier;

/// <summary>
/// A phrase structure tree whose branches may cross. Its root stands for the whole sentence and is no constituent.
/// Immutable and thread-safe.
/// </summary>
public sealed class Tree
{
    internal const string RootLabel = "ROOT";

    private Yield[]? yields;

    internal Tree(Sentence sentence, ImmutableArray<Node> nodes, Provenance provenance)
    {
        Sentence = sentence;
        Nodes = nodes;
        Provenance = provenance;
    }

    /// <summary>The words, with the id and the comment.</summary>
    public Sentence Sentence { get; }

    /// <summary>The node that covers every word.</summary>
    public Node Root => Nodes[^1];

    /// <summary>Every node: the words in sentence order, then the phrases, each after its children.</summary>
    public ImmutableArray<Node> Nodes { get; }

    /// <summary>The phrases without the root, each after its children.</summary>
    public IEnumerable<Node> Constituents => Nodes.Skip(Length).SkipLast(1);

    /// <summary>The score that a parser gave the tree; higher is better. Null in a treebank.</summary>
    public double? Score => Provenance.Score;

    /// <summary>For a tree from the neural parser, the estimated probability that it is wholly right.</summary>
    public double? Confidence => Provenance.Confidence;

    /// <summary>Whether the parser found no parse within its limits and made do with this tree.</summary>
    public bool IsFallback => Provenance.IsFallback;

    internal Provenance Provenance { get; }

    internal int Length => Sentence.Length;

    internal ReadOnlySpan<Node> Words => Nodes.AsSpan()[..Length];

    /// <summary>The phrases, children before parents; the root is the last.</summary>
    internal ReadOnlySpan<Node> Phrases => Nodes.AsSpan()[Length..];

    internal bool IsDiscontinuous => Nodes.Any(node => node.IsDiscontinuous);

    /// <summary>Whether treebanks use this label for the root of all their trees.</summary>
    internal static bool IsRootLabel(ReadOnlySpan<char> label) => label is RootLabel or "VROOT" or "TOP" or "S1";

    /// <summary>The tree in which every word hangs from the root.</summary>
    internal static Tree Flat(Sentence sentence, Provenance provenance = default) =>
        new Draft(sentence) { Provenance = provenance }.ToTree();

    internal Yield YieldOf(Node node) => (yields ??= ComputeYields())[node.Index];

    internal Tree With(Provenance provenance) => new(Sentence, Nodes, provenance);

    private Yield[] ComputeYields()
    {
        var all = new Yield[Nodes.Length];
        foreach (Node node in Nodes)
        {
            all[node.Index] = node.IsWord
                ? Yield.Of(node.Index)
                : Yield.Union(node.Children.Select(child => all[child.Index]));
        }

        return all;
    }
}

/// <summary>What a parser says about a tree that it made.</summary>
/// <param name="Score">The model's score.</param>
/// <param name="Confidence">The estimated probability that all constituents are right.</param>
/// <param name="IsFallback">Whether the search failed.</param>
/// <param name="Rank">Its place, from one, in a k-best list that is to be written out as such; or else zero.</param>
internal readonly record struct Provenance(
    double? Score = null,
    double? Confidence = null,
    bool IsFallback = false,
    int Rank = 0
)
{
    public static Provenance Fallback => new(IsFallback: true);
}
