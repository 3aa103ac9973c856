namespace Espalier;

/// <summary>
/// A tree that can be changed: an empty one, or a copy of a <see cref="Tree"/>. Branches cross wherever a phrase is
/// given words that are not neighbours. Not thread-safe.
/// </summary>
public sealed class TreeBuilder
{
    private readonly TreeDraft draft;
    private readonly Tree? original;
    private readonly Dictionary<DraftNode, NodeBuilder> builders = [];

    /// <summary>Starts a tree that has only its root.</summary>
    public TreeBuilder() => draft = new TreeDraft();

    /// <summary>Starts with a copy of a tree, without the scores and confidences that a parser gave it.</summary>
    /// <param name="tree">The tree, which stays as it is.</param>
    /// <exception cref="ArgumentNullException"><paramref name="tree"/> is null.</exception>
    public TreeBuilder(Tree tree)
    {
        ArgumentNullException.ThrowIfNull(tree);
        original = tree;
        draft = new TreeDraft(tree) { ParseInfo = default };
        foreach (Node node in tree.Nodes)
        {
            draft[node].Confidence = null;
            draft[node].IsHead = false;
        }
    }

    /// <summary>The identifier of the sentence, if any.</summary>
    public string? Id
    {
        get => draft.Id;
        set => draft.Id = value;
    }

    /// <summary>The comment on the sentence, if any.</summary>
    public string? Comment
    {
        get => draft.Comment;
        set => draft.Comment = value;
    }

    /// <summary>The node that stands for the whole sentence.</summary>
    public NodeBuilder Root => GetBuilder(draft.Root);

    internal TreeDraft Draft => draft;

    /// <summary>The copy of a node of the tree that this builder started with.</summary>
    /// <param name="node">A node of that tree.</param>
    /// <exception cref="ArgumentNullException"><paramref name="node"/> is null.</exception>
    /// <exception cref="ArgumentException"><paramref name="node"/> is of another tree.</exception>
    public NodeBuilder this[Node node]
    {
        get
        {
            ArgumentNullException.ThrowIfNull(node);
            if (original?.Nodes.ElementAtOrDefault(node.Index) != node)
            {
                throw new ArgumentException(
                    "The node is not of the tree that this builder started with.",
                    nameof(node)
                );
            }

            return GetBuilder(draft[node]);
        }
    }

    /// <summary>Adds a word, which hangs from the root until it is put in a phrase.</summary>
    /// <param name="token">The word, with its tag and lemma.</param>
    /// <param name="before">The word that it is to precede, or null for the end of the sentence.</param>
    /// <exception cref="ArgumentNullException"><paramref name="token"/> or its word is null.</exception>
    /// <exception cref="ArgumentException">
    /// The word is empty, or <paramref name="before"/> is not a word of this builder.
    /// </exception>
    public NodeBuilder AddWord(Token token, NodeBuilder? before = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(token?.Word, nameof(token));
        int position = before is null ? draft.Words.Count : draft.Words.IndexOf(before.Draft);
        if (position < 0)
        {
            throw new ArgumentException("The node is not a word of this builder.", nameof(before));
        }

        DraftNode word = new(label: "", token);
        draft.Words.Insert(position, word);
        return GetBuilder(word);
    }

    /// <summary>Adds a phrase over some nodes. It hangs where the first of them hung.</summary>
    /// <param name="label">The phrase's category.</param>
    /// <param name="children">Words and phrases in any order. A phrase that never gets a word is left out.</param>
    /// <exception cref="ArgumentNullException">The label, the children or one of them is null.</exception>
    /// <exception cref="ArgumentException">
    /// The label is empty; or a child is removed, is of another builder, or stands above the first child.
    /// </exception>
    public NodeBuilder AddPhrase(string label, params IEnumerable<NodeBuilder> children)
    {
        ArgumentException.ThrowIfNullOrEmpty(label);
        ArgumentNullException.ThrowIfNull(children);
        NodeBuilder[] nodes = [.. children];
        foreach (NodeBuilder child in nodes)
        {
            CheckNode(child, nameof(children));
        }

        NodeBuilder parent = nodes.FirstOrDefault()?.Parent ?? Root;
        if (nodes.Any(child => child.IsAtOrAbove(parent)))
        {
            throw new ArgumentException("A child is the root, or stands above the first child.", nameof(children));
        }

        DraftNode phrase = draft.AddPhrase(label, parent.Draft);
        foreach (NodeBuilder child in nodes)
        {
            child.Draft.Parent = phrase;
        }

        return GetBuilder(phrase);
    }

    /// <summary>Makes the tree. The builder may be changed further, which does not affect that tree.</summary>
    /// <exception cref="InvalidOperationException">There is no word.</exception>
    public Tree Build() =>
        draft.Words.Exists(word => !word.IsRemoved)
            ? draft.ToTree()
            : throw new InvalidOperationException("A tree needs at least one word.");

    internal NodeBuilder GetBuilder(DraftNode node)
    {
        if (!builders.TryGetValue(node, out NodeBuilder? builder))
        {
            builder = new NodeBuilder(this, node);
            builders.Add(node, builder);
        }

        return builder;
    }

    internal void CheckNode(NodeBuilder node, string parameterName)
    {
        ArgumentNullException.ThrowIfNull(node, parameterName);
        if (node.Owner != this || node.Draft.IsRemoved)
        {
            throw new ArgumentException("The node is of another builder, or has been removed.", parameterName);
        }
    }
}
