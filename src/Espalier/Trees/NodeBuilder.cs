using System.Diagnostics.CodeAnalysis;

namespace Espalier;

/// <summary>A word or a phrase in a <see cref="TreeBuilder"/>. Not thread-safe.</summary>
public sealed class NodeBuilder
{
    internal NodeBuilder(TreeBuilder owner, DraftNode draft)
    {
        Owner = owner;
        Draft = draft;
    }

    /// <summary>A phrase's category, or a word's tag.</summary>
    /// <exception cref="ArgumentException">The value is null or empty.</exception>
    public string Label
    {
        get => Draft.Token is { } token ? token.Tag ?? Node.NoLabel : Draft.Label;
        set
        {
            ArgumentException.ThrowIfNullOrEmpty(value);
            if (Draft.Token is { } token)
            {
                Draft.Token = token with { Tag = value };
            }
            else
            {
                Draft.Label = value;
            }
        }
    }

    /// <summary>The label of the edge to the parent, if any.</summary>
    /// <exception cref="ArgumentException">The value is empty.</exception>
    public string? Function
    {
        get => Draft.Function;
        set => Draft.Function = CheckFunction(value, nameof(value));
    }

    /// <summary>The word, or null for a phrase.</summary>
    /// <exception cref="ArgumentException">The value is null, or its word is empty.</exception>
    /// <exception cref="InvalidOperationException">A phrase is given a value.</exception>
    [DisallowNull]
    public Token? Token
    {
        get => Draft.Token;
        set
        {
            ArgumentException.ThrowIfNullOrEmpty(value?.Word, nameof(value));
            Draft.Token = IsWord ? value : throw new InvalidOperationException("A phrase has no token.");
        }
    }

    /// <summary>The phrase above, or null for the root. A new parent moves the node, but not its words.</summary>
    /// <exception cref="ArgumentException">
    /// The value is null, a word, removed or of another builder; or it is this node, or below it.
    /// </exception>
    [DisallowNull]
    public NodeBuilder? Parent
    {
        get => IsRoot ? null : Owner.GetBuilder(Owner.Draft.FindRemainingParent(Draft));
        set
        {
            CheckParent(value, nameof(value));
            Draft.Parent = value.Draft;
        }
    }

    internal TreeBuilder Owner { get; }

    internal DraftNode Draft { get; }

    private bool IsRoot => this == Owner.Root;

    private bool IsWord => Draft.Token is not null;

    /// <summary>Gives the node a further parent, as where two clauses share a subject.</summary>
    /// <param name="parent">A phrase.</param>
    /// <param name="function">The label of the edge, if any.</param>
    /// <exception cref="ArgumentException">
    /// The parent is null, a word, removed or of another builder; or it is this node, or below it; or the label is
    /// empty.
    /// </exception>
    public void AddSecondaryEdge(NodeBuilder parent, string? function = null)
    {
        CheckParent(parent, nameof(parent));
        Draft.AddSecondaryEdge(parent.Draft, CheckFunction(function, nameof(function)));
    }

    /// <summary>Takes the node's further parents away.</summary>
    public void ClearSecondaryEdges() => Draft.SecondaryEdges = null;

    /// <summary>
    /// Removes the node with its secondary edges. The children of a phrase go to its parent, and a phrase that loses
    /// its last word goes too.
    /// </summary>
    /// <exception cref="InvalidOperationException">The node is the root.</exception>
    public void Remove() =>
        Draft.IsRemoved = IsRoot ? throw new InvalidOperationException("The root cannot be removed.") : true;

    internal bool IsAtOrAbove(NodeBuilder other)
    {
        NodeBuilder? ancestor = other;
        while (ancestor is not null && ancestor != this)
        {
            ancestor = ancestor.Parent;
        }

        return ancestor == this;
    }

    private static string? CheckFunction(string? function, string parameterName) =>
        function is ""
            ? throw new ArgumentException("The label is empty; give null for none.", parameterName)
            : function;

    private void CheckParent(NodeBuilder parent, string parameterName)
    {
        Owner.CheckNode(parent, parameterName);
        if (parent.IsWord)
        {
            throw new ArgumentException("A word cannot be a parent.", parameterName);
        }

        if (IsAtOrAbove(parent))
        {
            throw new ArgumentException("A node cannot hang from itself, or from a node below it.", parameterName);
        }
    }
}
