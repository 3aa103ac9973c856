using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;

namespace Espalier;

/// <summary>A phrase or a word in a <see cref="Tree"/>. Immutable and thread-safe.</summary>
public sealed class Node
{
    /// <summary>What stands for a missing tag or label where one has to be shown.</summary>
    internal const string NoLabel = "--";

    private int indexInParent;

    internal Node(DraftNode draft, int index, ImmutableArray<Node> children)
    {
        Token = draft.Token;
        Label = Token is null ? draft.Label : Token.Tag ?? NoLabel;
        Function = draft.Function;
        IsHead = draft.IsHead;
        Confidence = draft.Confidence;
        Notes = draft.Notes;
        Index = index;
        Children = children;
        if (Token is not null)
        {
            FirstPosition = index;
            LastPosition = index;
            WordCount = 1;
            return;
        }

        FirstPosition = children[0].FirstPosition;
        for (int i = 0; i < children.Length; i++)
        {
            Node child = children[i];
            child.Parent = this;
            child.indexInParent = i;
            LastPosition = Math.Max(LastPosition, child.LastPosition);
            WordCount += child.WordCount;
        }
    }

    /// <summary>A phrase's category, or a word's tag.</summary>
    public string Label { get; }

    /// <summary>The label of the edge to the parent, such as subject or head, if any.</summary>
    public string? Function { get; }

    /// <summary>The word, or null for a phrase.</summary>
    public Token? Token { get; }

    /// <summary>The phrase above, or null for the root.</summary>
    public Node? Parent { get; private set; }

    /// <summary>The nodes below, ordered by their first word. A word has none.</summary>
    public ImmutableArray<Node> Children { get; }

    /// <summary>Edges to further parents, as where two clauses share a subject.</summary>
    public ImmutableArray<SecondaryEdge> SecondaryEdges { get; internal set; } = [];

    /// <summary>Whether other words stand between the words of this phrase.</summary>
    public bool IsDiscontinuous => LastPosition - FirstPosition + 1 != WordCount;

    /// <summary>The positions in the sentence of the words that the node covers, ascending from zero.</summary>
    public IEnumerable<int> Positions => Words.Select(word => word.Index);

    /// <summary>
    /// Whether the node is the head of its parent; set only in trees that have been through a head finder.
    /// </summary>
    internal bool IsHead { get; }

    /// <summary>
    /// For a phrase from the neural parser, the estimated probability that its label and words are right.
    /// </summary>
    public double? Confidence { get; }

    internal NodeNotes? Notes { get; }

    /// <summary>The index in <see cref="Tree.Nodes"/>; for a word, that is its position.</summary>
    internal int Index { get; }

    /// <summary>The position of the first word covered.</summary>
    internal int FirstPosition { get; }

    /// <summary>The position of the last word covered.</summary>
    internal int LastPosition { get; }

    /// <summary>The number of words covered.</summary>
    internal int WordCount { get; }

    /// <summary>Whether the node is a word, and not a phrase.</summary>
    [MemberNotNullWhen(true, nameof(Token))]
    public bool IsWord => Token is not null;

    /// <summary>The words that the node covers, in sentence order.</summary>
    public IEnumerable<Node> Words => SelfAndDescendants().Where(node => node.IsWord).OrderBy(node => node.Index);

    /// <summary>The tokens that the node covers, in sentence order.</summary>
    public IEnumerable<Token> Tokens => Words.Select(word => word.Token!);

    /// <summary>All nodes below, each before its children.</summary>
    public IEnumerable<Node> Descendants => SelfAndDescendants().Skip(1);

    /// <summary>The phrases above, from the parent up.</summary>
    public IEnumerable<Node> Ancestors
    {
        get
        {
            for (Node? ancestor = Parent; ancestor is not null; ancestor = ancestor.Parent)
            {
                yield return ancestor;
            }
        }
    }

    /// <summary>The label and the words.</summary>
    public override string ToString() => $"{Label}: {string.Join(' ', Tokens.Select(token => token.Word))}";

    /// <summary>The first child under an edge with this label, or null.</summary>
    internal Node? FindChildWithFunction(string function) =>
        Children.FirstOrDefault(child => child.Function == function);

    internal bool HasChildWithFunction(string function) => FindChildWithFunction(function) is not null;

    /// <summary>This node and all below it, in preorder.</summary>
    internal IEnumerable<Node> SelfAndDescendants()
    {
        for (Node? node = this; node is not null; node = node.NextInPreorder(this))
        {
            yield return node;
        }
    }

    /// <summary>The node after this one in a preorder walk of the subtree under a top node, or null.</summary>
    internal Node? NextInPreorder(Node top)
    {
        if (!Children.IsEmpty)
        {
            return Children[0];
        }

        for (Node node = this; node != top && node.Parent is { } parent; node = parent)
        {
            if (node.indexInParent + 1 < parent.Children.Length)
            {
                return parent.Children[node.indexInParent + 1];
            }
        }

        return null;
    }
}
