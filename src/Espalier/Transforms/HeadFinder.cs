namespace Espalier.Transforms;

/// <summary>
/// Finds the head child of each phrase: by the user's rules if there are any, then by edge label, then by the table of
/// the scheme, and last by a guess from the treebank itself. Punctuation is a head only where there is nothing else.
/// </summary>
internal sealed class HeadFinder
{
    private static readonly string[] CommonFunctions = ["hd", "head", "h", "-hd", "gov", "p"];

    private readonly HeadRules? userRules;
    private readonly Scheme? scheme;
    private readonly string[] functions;
    private readonly Dictionary<(string Parent, string Child), double> affinity = [];

    /// <summary>Sets itself up from the trees of a treebank, or from a sample of them.</summary>
    public HeadFinder(IReadOnlyCollection<Tree> trees, HeadRules? userRules = null)
        : this(Scheme.Detect(trees.SelectMany(tree => tree.Nodes).Select(node => node.Label))) =>
        (this.userRules, affinity) = (userRules, Affinities(trees));

    /// <summary>For trees that are yet to come. Without a scheme, the guess is the first child.</summary>
    public HeadFinder(Scheme? scheme) =>
        (this.scheme, functions) = (scheme, scheme?.HeadFunctions is { Length: > 0 } own ? own : CommonFunctions);

    /// <summary>The head child of a phrase in a tree that has been marked.</summary>
    public static Node HeadOf(Node phrase) =>
        phrase.Children.FirstOrDefault(child => child.IsHead) ?? phrase.Children[0];

    /// <summary>The position of the head word of each node in a tree that has been marked.</summary>
    public static int[] HeadWords(Tree marked)
    {
        int[] heads = new int[marked.Nodes.Length];
        foreach (Node node in marked.Nodes)
        {
            heads[node.Index] = node.IsWord ? node.Index : heads[HeadOf(node).Index];
        }

        return heads;
    }

    /// <summary>Sets <see cref="Node.IsHead"/> on one child of every phrase.</summary>
    public Tree Mark(Tree tree)
    {
        Draft draft = new(tree);
        foreach (Node phrase in tree.Phrases)
        {
            Node head = Choose(phrase);
            foreach (Node child in phrase.Children)
            {
                draft[child].IsHead = child == head;
            }
        }

        return draft.ToTree();
    }

    /// <summary>
    /// A head is the child that its phrase seldom goes without and that seldom stands anywhere else, and it is more
    /// often a word than a phrase.
    /// </summary>
    private static Dictionary<(string, string), double> Affinities(IReadOnlyCollection<Tree> trees)
    {
        IEnumerable<Node> nodes = trees.SelectMany(tree => tree.Nodes);
        Dictionary<string, int> total = new(nodes.CountBy(node => node.Label));
        return nodes
            .SelectMany(phrase =>
                phrase
                    .Children.Select(child => (Parent: phrase.Label, Child: child.Label, child.IsWord))
                    .DistinctBy(pair => pair.Child)
            )
            .GroupBy(pair => (pair.Parent, pair.Child))
            .ToDictionary(
                group => group.Key,
                group =>
                    (double)group.Count()
                    / total[group.Key.Parent]
                    * Math.Pow((double)group.Count() / total[group.Key.Child], 0.25)
                    * (group.First().IsWord ? 2 : 1)
            );
    }

    private Node Choose(Node phrase)
    {
        Node[] children = [.. phrase.Children.Where(child => !Punctuation.Is(child) && child.Label != "-NONE-")];
        if (children.Length <= 1)
        {
            return children.FirstOrDefault() ?? phrase.Children[0];
        }

        return userRules?.Choose(phrase.Label, children)
            ?? functions
                .Select(function =>
                    children.FirstOrDefault(child =>
                        function.Equals(child.Function, StringComparison.OrdinalIgnoreCase)
                    )
                )
                .FirstOrDefault(child => child is not null)
            ?? (
                phrase.Parent is null
                    ? children.MaxBy(child => child.Size)
                    : scheme?.Rules.Choose(phrase.Label, children)
            )
            ?? children.MaxBy(child => affinity.GetValueOrDefault((phrase.Label, child.Label)))!;
    }
}
