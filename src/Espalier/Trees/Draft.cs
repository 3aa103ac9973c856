using System.Runtime.InteropServices;

namespace Espalier;

/// <summary>
/// A tree under construction: the one way in which readers, transforms and parsers make a <see cref="Tree"/>.
/// Nothing here recurses, so depth is no danger.
/// </summary>
internal sealed class Draft
{
    private readonly DraftNode[] copies = [];

    public Draft() { }

    /// <summary>Starts with the words of a sentence, all under the root.</summary>
    public Draft(Sentence sentence)
    {
        (Id, Comment, Attributes) = (sentence.Id, sentence.Comment, sentence.Attributes);
        Words.Capacity = Phrases.Capacity = sentence.Length;
        foreach (Token token in sentence.Tokens)
        {
            AddWord(token);
        }
    }

    /// <summary>Starts as a copy of a tree; the indexer finds the copy of each of its nodes.</summary>
    public Draft(Tree tree)
        : this(tree.Sentence)
    {
        Provenance = tree.Provenance;
        Root.Label = tree.Root.Label;
        copies = new DraftNode[tree.Nodes.Length];
        foreach (Node node in tree.Nodes)
        {
            DraftNode copy =
                node.IsWord ? Words[node.Index]
                : node.Parent is null ? Root
                : AddPhrase(node.Label);
            (copy.Function, copy.IsHead, copy.Confidence, copy.Notes) = (
                node.Function,
                node.IsHead,
                node.Confidence,
                node.Notes
            );
            copies[node.Index] = copy;
        }

        foreach (Node node in tree.Nodes)
        {
            this[node].Parent = node.Parent is null ? null : this[node.Parent];
            foreach (SecondaryEdge edge in node.SecondaryEdges)
            {
                this[node].AddSecondaryEdge(this[edge.Parent], edge.Function);
            }
        }
    }

    public string? Id { get; set; }

    public string? Comment { get; set; }

    public Attributes? Attributes { get; set; }

    public Provenance Provenance { get; set; }

    public DraftNode Root { get; } = new(Tree.RootLabel, null);

    /// <summary>The words in sentence order.</summary>
    public List<DraftNode> Words { get; } = [];

    /// <summary>The phrases without the root, in the order in which they were added.</summary>
    public List<DraftNode> Phrases { get; } = [];

    public DraftNode this[Node original] => copies[original.Index];

    public DraftNode AddWord(Token token, DraftNode? parent = null)
    {
        DraftNode word = new("", token) { Parent = parent };
        Words.Add(word);
        return word;
    }

    public DraftNode AddPhrase(string label, DraftNode? parent = null)
    {
        DraftNode phrase = new(label, null) { Parent = parent };
        Phrases.Add(phrase);
        return phrase;
    }

    /// <summary>Adds the words and phrases of a tree after those that are there, under the one root.</summary>
    public void Append(Tree tree)
    {
        Draft other = new(tree);
        (other.Root.IsRemoved, other.Root.Parent) = (true, null);
        Words.AddRange(other.Words);
        Phrases.AddRange(other.Phrases);
    }

    /// <summary>Puts a new phrase between a node and its parent.</summary>
    public DraftNode Wrap(DraftNode node, string label) => node.Parent = AddPhrase(label, node.Parent);

    /// <summary>Phrases that are each other's ancestors, if there are any. Readers ask before they build.</summary>
    public List<DraftNode>? FindCycle()
    {
        Phrases.ForEach(phrase => phrase.Visit = 0);
        for (int walk = 1; walk <= Phrases.Count; walk++)
        {
            DraftNode? node = Phrases[walk - 1];
            for (; node is { Visit: 0 }; node = node.Parent)
            {
                node.Visit = node == Root ? -1 : walk;
            }

            if (node?.Visit == walk)
            {
                List<DraftNode> cycle = [node];
                while (cycle[^1].Parent is { } next && next != node)
                {
                    cycle.Add(next);
                }

                return cycle;
            }
        }

        return null;
    }

    /// <summary>
    /// Builds the tree. Phrases that cover no word go, and so do the secondary edges that lead to them.
    /// </summary>
    public Tree ToTree()
    {
        List<DraftNode> words = Words.Exists(word => word.IsRemoved) ? Words.FindAll(word => !word.IsRemoved) : Words;
        var nodes = new Node[words.Count + LinkChildren(words)];
        var tokens = new Token[words.Count];
        int built = 0;
        foreach (DraftNode word in words)
        {
            tokens[built] = word.Token ?? throw new InvalidOperationException("A word has no token.");
            nodes[built] = word.Built = new Node(word, built, []);
            built++;
        }

        // Depth first: a phrase is built when the walk comes back up from its last child.
        for (DraftNode? node = Root.FirstChild; node is not null;)
        {
            while (node.FirstChild is { } child)
            {
                node = child;
            }

            while (node is { NextSibling: null, Parent: { } parent })
            {
                node = parent;
                nodes[built] = node.Built = new Node(
                    node,
                    built,
                    ImmutableCollectionsMarshal.AsImmutableArray(ChildrenOf(node))
                );
                built++;
            }

            node = node.NextSibling;
        }

        ResolveSecondaryEdges(words);
        ResolveSecondaryEdges(Phrases);
        Sentence sentence = new(tokens, Id, Comment) { Attributes = Attributes };
        return new Tree(sentence, ImmutableCollectionsMarshal.AsImmutableArray(nodes), Provenance);
    }

    private static Node[] ChildrenOf(DraftNode phrase)
    {
        var children = new Node[phrase.ChildCount];
        int count = 0;
        for (DraftNode? child = phrase.FirstChild; child?.Built is { } built; child = child.NextSibling)
        {
            children[count++] = built;
        }

        return children;
    }

    private static void ResolveSecondaryEdges(List<DraftNode> nodes)
    {
        foreach (DraftNode node in nodes)
        {
            if (node is not { SecondaryEdges: { } edges, Built: { } built })
            {
                continue;
            }

            // Formats list them in different orders, so one order is imposed.
            built.SecondaryEdges =
            [
                .. edges
                    .Where(edge => edge.Parent.Built is { IsWord: false })
                    .Select(edge => new SecondaryEdge(edge.Parent.Built!, edge.Function))
                    .OrderBy(edge => edge.Parent.Index)
                    .ThenBy(edge => edge.Function, StringComparer.Ordinal),
            ];
        }
    }

    private static void Unlink(params ReadOnlySpan<DraftNode> nodes)
    {
        foreach (DraftNode node in nodes)
        {
            (node.FirstChild, node.LastChild, node.NextSibling, node.ChildCount, node.Built) = (
                null,
                null,
                null,
                0,
                null
            );
        }
    }

    /// <summary>
    /// Climbs from each word in turn until it meets a phrase that has a child already. That reaches exactly the
    /// phrases with words, and orders children by their first word without sorting. Returns their number.
    /// </summary>
    private int LinkChildren(List<DraftNode> words)
    {
        Unlink(Root);
        Unlink(CollectionsMarshal.AsSpan(Words));
        Unlink(CollectionsMarshal.AsSpan(Phrases));
        int reached = 1;
        foreach (DraftNode word in words)
        {
            for (DraftNode node = word; ; reached++)
            {
                DraftNode parent = node.Parent ?? Root;
                while (parent.IsRemoved)
                {
                    parent = parent.Parent ?? Root;
                }

                node.Parent = parent;
                parent.LastChild?.NextSibling = node;
                parent.FirstChild ??= node;
                parent.LastChild = node;
                if (parent.ChildCount++ > 0 || parent == Root)
                {
                    break;
                }

                node = parent;
            }
        }

        return reached;
    }
}
