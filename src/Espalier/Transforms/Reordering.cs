using System.Globalization;

namespace Espalier.Transforms;

/// <summary>
/// An order of the words in which a tree is continuous (Maier and Lichte 2016, section 3.2). Each phrase puts its
/// children from left to right, by their first words, or else from right to left.
/// </summary>
internal sealed class Reordering
{
    public const string Names = "left|right|rightd|distN|label|label+X+Y";

    private readonly Func<Tree, Node, bool> turns;

    private Reordering(Func<Tree, Node, bool> turns) => this.turns = turns;

    /// <summary>
    /// LEFT; RIGHT; RIGHTD; DIST-i as <c>dist2</c>; and LABEL, which is LEFT for NP and PP, or for the labels after
    /// plus signs, and RIGHTD for the rest. Null for any other name.
    /// </summary>
    public static Reordering? Named(string name) =>
        name.Split('+') switch
        {
            ["left"] => new((_, _) => false),
            ["right"] => new((_, _) => true),
            ["rightd"] => new((tree, phrase) => ClosesGap(tree, phrase, 1)),
            [['d', 'i', 's', 't', .. var digits]]
                when int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int size) => new(
                (tree, phrase) => ClosesGap(tree, phrase, size)
            ),
            ["label"] => Named("label+NP+PP"),
            ["label", .. var labels] => new(
                (tree, phrase) => ClosesGap(tree, phrase, 1) && !labels.Contains(Binarizer.CategoryOf(phrase.Label))
            ),
            _ => null,
        };

    /// <summary>The words in their new order.</summary>
    public List<Node> Order(Tree tree)
    {
        List<Node> words = [];
        Stack<Node> pending = new([tree.Root]);
        while (pending.TryPop(out Node? node))
        {
            words.AddRange(node.IsWord ? [node] : []);
            foreach (Node child in !node.IsWord && turns(tree, node) ? node.Children : node.Children.Reverse())
            {
                pending.Push(child);
            }
        }

        return words;
    }

    public Tree Apply(Tree tree)
    {
        Draft draft = new(tree);
        draft.Words.Clear();
        draft.Words.AddRange(Order(tree).Select(word => draft[word]));
        return draft.ToTree();
    }

    /// <summary>
    /// Whether a phrase is what the paper calls a gap creator, with a child that has a gap of at least so many words.
    /// </summary>
    private static bool ClosesGap(Tree tree, Node phrase, int size) =>
        !phrase.IsDiscontinuous
        && phrase.Children.Any(child =>
            child.IsDiscontinuous
            && tree.YieldOf(child)
                .Blocks.Zip(tree.YieldOf(child).Blocks.Skip(1))
                .Any(pair => pair.Second.Start - pair.First.End >= size)
        );
}
