using Espalier.Transforms.Schemes;

namespace Espalier.Transforms.Heads;

/// <summary>
/// Finds the head child of each phrase: by the user's rules if there are any, then by edge label, then by the table of
/// the annotation scheme, and last by a guess from the treebank itself. Punctuation and empty elements are heads only
/// where there is nothing else.
/// </summary>
internal sealed class HeadFinder
{
    /// <summary>The edge labels that mark a head in many treebanks, for a scheme that lists none of its own.</summary>
    private static readonly string[] CommonHeadFunctions = ["hd", "head", "h", "-hd", "gov", "p"];

    private readonly HeadRules? userRules;
    private readonly AnnotationScheme? scheme;
    private readonly string[] headFunctions;
    private readonly HeadAffinities affinities = new([]);

    /// <summary>Makes a head finder for a treebank, from its trees or a sample of them.</summary>
    public HeadFinder(IReadOnlyCollection<Tree> trees, HeadRules? userRules = null)
        : this(AnnotationScheme.Detect(trees.SelectMany(tree => tree.Nodes).Select(node => node.Label)))
    {
        this.userRules = userRules;
        affinities = new HeadAffinities(trees);
    }

    /// <summary>Makes a head finder for trees that are yet to come. Its last guess is the first child.</summary>
    public HeadFinder(AnnotationScheme? scheme)
    {
        this.scheme = scheme;
        headFunctions = scheme?.HeadFunctions.Length > 0 ? scheme.HeadFunctions : CommonHeadFunctions;
    }

    /// <summary>The head child of a phrase in a tree whose heads are marked, or else its first child.</summary>
    public static Node HeadChildOf(Node phrase) =>
        phrase.Children.FirstOrDefault(child => child.IsHead) ?? phrase.Children[0];

    /// <summary>The position of the head word of each node, by its index, in a tree whose heads are marked.</summary>
    public static int[] FindHeadWords(Tree marked)
    {
        int[] headWords = new int[marked.Nodes.Length];
        foreach (Node node in marked.Nodes)
        {
            headWords[node.Index] = node.IsWord ? node.Index : headWords[HeadChildOf(node).Index];
        }

        return headWords;
    }

    /// <summary>Returns the tree with <see cref="Node.IsHead"/> set on one child of every phrase.</summary>
    public Tree MarkHeads(Tree tree)
    {
        TreeDraft draft = new(tree);
        foreach (Node phrase in tree.Phrases)
        {
            Node head = ChooseHead(phrase);
            foreach (Node child in phrase.Children)
            {
                draft[child].IsHead = child == head;
            }
        }

        return draft.ToTree();
    }

    private static bool IsCandidate(Node child) =>
        !Punctuation.IsPunctuation(child) && child.Label != PennLabel.EmptyElementTag;

    public Node ChooseHead(Node phrase)
    {
        Node[] candidates = [.. phrase.Children.Where(IsCandidate)];
        if (candidates.Length <= 1)
        {
            return candidates.FirstOrDefault() ?? phrase.Children[0];
        }

        return userRules?.ChooseHead(phrase.Label, candidates)
            ?? ChooseByEdgeLabel(candidates)
            ?? ChooseByScheme(phrase, candidates)
            ?? affinities.ChooseHead(phrase.Label, candidates);
    }

    private Node? ChooseByEdgeLabel(Node[] candidates)
    {
        foreach (string function in headFunctions)
        {
            foreach (Node candidate in candidates)
            {
                if (function.Equals(candidate.Function, StringComparison.OrdinalIgnoreCase))
                {
                    return candidate;
                }
            }
        }

        return null;
    }

    /// <summary>No scheme has a rule for the root, whose head is the child with the most words.</summary>
    private Node? ChooseByScheme(Node phrase, Node[] candidates) =>
        phrase.Parent is null
            ? candidates.MaxBy(child => child.WordCount)
            : scheme?.HeadTable.ChooseHead(phrase.Label, candidates);
}
