using System.Runtime.InteropServices;

namespace Espalier;

/// <summary>
/// A mutable tree under construction: the one way in which readers, transforms and parsers make a <see cref="Tree"/>.
/// No method recurses, so a tree of any depth is safe.
/// </summary>
internal sealed class TreeDraft
{
    // The copy of each node of the tree that this draft started from, by the node's index.
    private readonly DraftNode[] copies = [];

    public TreeDraft() { }

    /// <summary>Starts with the words of a sentence, all under the root.</summary>
    public TreeDraft(Sentence sentence)
    {
        Id = sentence.Id;
        Comment = sentence.Comment;
        Attributes = sentence.Attributes;
        Origin = sentence.Origin;
        Words.Capacity = sentence.Length;
        Phrases.Capacity = sentence.Length;
        foreach (Token token in sentence.Tokens)
        {
            AddWord(token);
        }
    }

    /// <summary>Starts as a copy of a tree. The indexer finds the copy of each of its nodes.</summary>
    public TreeDraft(Tree tree)
        : this(tree.Sentence)
    {
        ParseInfo = tree.ParseInfo;
        Root.Label = tree.Root.Label;
        copies = new DraftNode[tree.Nodes.Length];
        foreach (Node node in tree.Nodes)
        {
            copies[node.Index] = CopyWithoutEdges(node);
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

    public FormatAttributes? Attributes { get; set; }

    public SentenceOrigin? Origin { get; set; }

    public ParseInfo ParseInfo { get; set; }

    public DraftNode Root { get; } = new(Tree.RootLabel, token: null);

    /// <summary>The words in sentence order.</summary>
    public List<DraftNode> Words { get; } = [];

    /// <summary>The phrases without the root, in the order in which they were added.</summary>
    public List<DraftNode> Phrases { get; } = [];

    /// <summary>The copy of a node of the tree that this draft started from.</summary>
    public DraftNode this[Node original] => copies[original.Index];

    public DraftNode AddWord(Token token, DraftNode? parent = null)
    {
        DraftNode word = new(label: "", token) { Parent = parent };
        Words.Add(word);
        return word;
    }

    public DraftNode AddPhrase(string label, DraftNode? parent = null)
    {
        DraftNode phrase = new(label, token: null) { Parent = parent };
        Phrases.Add(phrase);
        return phrase;
    }

    /// <summary>Adds the words and phrases of a tree after those that are there, under this draft's root.</summary>
    public void Append(Tree tree)
    {
        TreeDraft other = new(tree);
        other.Root.IsRemoved = true;
        Words.AddRange(other.Words);
        Phrases.AddRange(other.Phrases);
    }

    /// <summary>Puts a new phrase between a node and its parent, and returns that phrase.</summary>
    public DraftNode Wrap(DraftNode node, string label)
    {
        DraftNode phrase = AddPhrase(label, node.Parent);
        node.Parent = phrase;
        return phrase;
    }

    /// <summary>
    /// Finds phrases that are each other's ancestors, or returns null. A reader calls this before
    /// <see cref="ToTree"/>, because a file can name any node as a parent.
    /// </summary>
    public List<DraftNode>? FindCycle()
    {
        const int Unvisited = 0;
        Root.VisitedInWalk = Unvisited;
        Phrases.ForEach(phrase => phrase.VisitedInWalk = Unvisited);

        // One walk goes up from each phrase. It has gone round a cycle if it meets a node that it marked itself.
        for (int walk = 1; walk <= Phrases.Count; walk++)
        {
            DraftNode? node = Phrases[walk - 1];
            while (node is { VisitedInWalk: Unvisited })
            {
                node.VisitedInWalk = walk;
                node = node.Parent;
            }

            if (node?.VisitedInWalk == walk)
            {
                return ListCycle(node);
            }
        }

        return null;
    }

    /// <summary>
    /// Builds the immutable tree. Phrases that cover no word are left out, with the secondary edges that lead to them.
    /// </summary>
    public Tree ToTree()
    {
        List<DraftNode> words = Words.Exists(word => word.IsRemoved) ? Words.FindAll(word => !word.IsRemoved) : Words;
        int phraseCount = LinkChildren(words);
        var nodes = new Node[words.Count + phraseCount];
        var tokens = new Token[words.Count];
        for (int position = 0; position < tokens.Length; position++)
        {
            DraftNode word = words[position];
            tokens[position] = word.Token ?? throw new InvalidOperationException("A word has no token.");
            word.Built = new Node(word, position, []);
            nodes[position] = word.Built;
        }

        BuildPhrases(nodes, firstIndex: words.Count);
        BuildSecondaryEdges(words);
        BuildSecondaryEdges(Phrases);
        Sentence sentence = new(tokens, Id, Comment) { Attributes = Attributes, Origin = Origin };
        return new Tree(sentence, ImmutableCollectionsMarshal.AsImmutableArray(nodes), ParseInfo);
    }

    private static List<DraftNode> ListCycle(DraftNode start)
    {
        List<DraftNode> cycle = [start];
        for (DraftNode? node = start.Parent; node is not null && node != start; node = node.Parent)
        {
            cycle.Add(node);
        }

        return cycle;
    }

    private static Node BuildPhrase(DraftNode phrase, int index)
    {
        var children = new Node[phrase.ChildCount];
        int count = 0;
        for (DraftNode? child = phrase.FirstChild; child is not null; child = child.NextSibling)
        {
            children[count++] = child.Built!;
        }

        return new Node(phrase, index, ImmutableCollectionsMarshal.AsImmutableArray(children));
    }

    private static void BuildSecondaryEdges(List<DraftNode> nodes)
    {
        foreach (DraftNode node in nodes)
        {
            if (node.SecondaryEdges is null || node.Built is null)
            {
                continue;
            }

            // Formats list secondary edges in different orders, so they are sorted.
            node.Built.SecondaryEdges =
            [
                .. node
                    .SecondaryEdges.Where(edge => edge.Parent.Built is { IsWord: false })
                    .Select(edge => new SecondaryEdge(edge.Parent.Built!, edge.Function))
                    .OrderBy(edge => edge.Parent.Index)
                    .ThenBy(edge => edge.Function, StringComparer.Ordinal),
            ];
        }
    }

    private static void ClearLinks(List<DraftNode> nodes)
    {
        foreach (DraftNode node in CollectionsMarshal.AsSpan(nodes))
        {
            node.ClearLinks();
        }
    }

    private DraftNode CopyWithoutEdges(Node node)
    {
        DraftNode copy;
        if (node.IsWord)
        {
            copy = Words[node.Index];
        }
        else
        {
            copy = node.Parent is null ? Root : AddPhrase(node.Label);
        }

        copy.Function = node.Function;
        copy.IsHead = node.IsHead;
        copy.Confidence = node.Confidence;
        copy.Notes = node.Notes;
        return copy;
    }

    /// <summary>
    /// Gives each phrase its list of children, and returns how many phrases cover a word, the root among them. The
    /// method climbs from each word in turn until it meets a phrase that has a child already. That reaches exactly the
    /// phrases with words, and orders children by their first word without sorting.
    /// </summary>
    private int LinkChildren(List<DraftNode> words)
    {
        Root.ClearLinks();
        ClearLinks(Words);
        ClearLinks(Phrases);
        int phraseCount = 1;
        foreach (DraftNode word in words)
        {
            DraftNode node = word;
            while (true)
            {
                DraftNode parent = FindRemainingParent(node);
                parent.LinkLastChild(node);
                if (parent.ChildCount > 1 || parent == Root)
                {
                    break;
                }

                phraseCount++;
                node = parent;
            }
        }

        return phraseCount;
    }

    /// <summary>The lowest phrase above a node that is not removed.</summary>
    public DraftNode FindRemainingParent(DraftNode node)
    {
        DraftNode parent = node.Parent ?? Root;
        while (parent.IsRemoved)
        {
            parent = parent.Parent ?? Root;
        }

        return parent;
    }

    /// <summary>Builds the phrases in postorder: each one when the walk comes back up from its last child.</summary>
    private void BuildPhrases(Node[] nodes, int firstIndex)
    {
        int index = firstIndex;
        DraftNode? node = Root.FirstChild;
        while (node is not null)
        {
            while (node.FirstChild is { } child)
            {
                node = child;
            }

            while (node is { NextSibling: null, Parent: { } parent })
            {
                node = parent;
                node.Built = BuildPhrase(node, index);
                nodes[index++] = node.Built;
            }

            node = node.NextSibling;
        }
    }
}
