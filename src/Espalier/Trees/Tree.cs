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

    internal Tree(Sentence sentence, ImmutableArray<Node> nodes, ParseInfo parseInfo)
    {
        Sentence = sentence;
        Nodes = nodes;
        ParseInfo = parseInfo;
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
    public double? Score => ParseInfo.Score;

    /// <summary>For a tree from the neural parser, the estimated probability that it is wholly right.</summary>
    public double? Confidence => ParseInfo.Confidence;

    /// <summary>Whether the parser found no parse within its limits and made do with this tree.</summary>
    public bool IsFallback => ParseInfo.IsFallback;

    internal ParseInfo ParseInfo { get; }

    /// <summary>The number of words.</summary>
    internal int Length => Sentence.Length;

    internal ReadOnlySpan<Node> Words => Nodes.AsSpan()[..Length];

    /// <summary>The phrases, children before parents; the root is the last.</summary>
    internal ReadOnlySpan<Node> Phrases => Nodes.AsSpan()[Length..];

    internal bool IsDiscontinuous => Nodes.Any(node => node.IsDiscontinuous);

    /// <summary>Returns a changed copy of the tree, without the scores and confidences that a parser gave it.</summary>
    /// <param name="change">Makes the changes, in a builder that starts as a copy of this tree.</param>
    /// <exception cref="ArgumentNullException"><paramref name="change"/> is null.</exception>
    /// <exception cref="InvalidOperationException">No word is left.</exception>
    public Tree Edit(Action<TreeBuilder> change)
    {
        ArgumentNullException.ThrowIfNull(change);
        TreeBuilder builder = new(this);
        change(builder);
        return builder.Build();
    }

    /// <summary>Whether treebanks use this label for the root of all their trees.</summary>
    internal static bool IsRootLabel(ReadOnlySpan<char> label) => label is RootLabel or "VROOT" or "TOP" or "S1";

    /// <summary>The tree in which every word hangs from the root.</summary>
    internal static Tree CreateFlat(Sentence sentence, ParseInfo parseInfo = default) =>
        new TreeDraft(sentence) { ParseInfo = parseInfo }.ToTree();

    /// <summary>The positions that a node covers. The first call computes them for all nodes.</summary>
    internal Yield YieldOf(Node node)
    {
        // Two threads may both compute the yields, which does no harm.
        yields ??= ComputeYields();
        return yields[node.Index];
    }

    internal Tree WithParseInfo(ParseInfo parseInfo) => new(Sentence, Nodes, parseInfo);

    private Yield[] ComputeYields()
    {
        var computed = new Yield[Nodes.Length];
        foreach (Node node in Nodes)
        {
            computed[node.Index] = node.IsWord
                ? Yield.FromPosition(node.Index)
                : Yield.Union(node.Children.Select(child => computed[child.Index]));
        }

        return computed;
    }
}
