namespace Espalier.Transforms;

/// <summary>
/// Head-outward binarization with markovization (Klein and Manning 2003). A phrase grows from its head, a sibling at a
/// time. The steps between are labelled <c>NP|&lt;A,B&gt;</c> after the children that came last, and with a vertical
/// order above one every phrase names its ancestors, as in <c>NP^&lt;S&gt;</c>.
/// </summary>
internal sealed record Binarizer
{
    private const string StepMark = "|<";
    private const string AncestorMark = "^<";

    /// <summary>How many children a step remembers.</summary>
    public int Horizontal { get; init; } = int.MaxValue;

    /// <summary>How many ancestors a label holds, counting the phrase itself.</summary>
    public int Vertical { get; init; } = 1;

    /// <summary>Whether the head takes the siblings on its right before those on its left.</summary>
    public bool RightFirst { get; init; }

    /// <summary>
    /// Whether a step also names the side on which it grew last, and its head, as in <c>NP|&lt;l:NN;ADJA&gt;</c>.
    /// </summary>
    public bool MarksHeads { get; init; }

    /// <summary>A label without its ancestors, and a step's without its siblings.</summary>
    public static string WithoutContext(string label) =>
        label.IndexOf(StepMark, StringComparison.Ordinal) is >= 0 and var step ? $"{label[..step]}{StepMark}>"
        : label.IndexOf(AncestorMark, StringComparison.Ordinal) is > 0 and var mark ? label[..mark]
        : label;

    public static bool IsStep(string label) => label.Contains(StepMark, StringComparison.Ordinal);

    /// <summary>
    /// The category of the phrase whose children a node holds: without the marks of steps, and the lowest of a chain.
    /// </summary>
    public static string CategoryOf(string label) =>
        label.Split([StepMark, AncestorMark], StringSplitOptions.None)[0].Split(UnaryChains.Joint)[^1];

    public static Tree Undo(Tree tree)
    {
        Draft draft = new(tree);
        Undo(draft);
        return draft.ToTree();
    }

    public static void Undo(Draft draft)
    {
        foreach (DraftNode phrase in draft.Phrases)
        {
            phrase.IsRemoved |= IsStep(phrase.Label);
            if (phrase.Label.IndexOf(AncestorMark, StringComparison.Ordinal) is > 0 and var mark)
            {
                phrase.Label = phrase.Label[..mark];
            }
        }
    }

    /// <summary>Binarizes a tree whose heads are marked. A step is the head of its parent.</summary>
    public Tree Apply(Tree marked)
    {
        Draft draft = new(marked);
        foreach (Node phrase in marked.Phrases)
        {
            string ancestors = Ancestors(phrase);
            draft[phrase].Label += ancestors;
            if (phrase.Children.Length <= 2)
            {
                continue;
            }

            // In a collapsed chain, the children are those of its lowest phrase.
            string category = phrase.Label[(phrase.Label.LastIndexOf(UnaryChains.Joint) + 1)..];
            Node[] order = Outward(phrase);
            DraftNode grown = draft[order[0]];
            for (int taken = 1; taken < order.Length - 1; taken++)
            {
                IEnumerable<string> recent = order[Math.Max(0, taken + 1 - Horizontal)..(taken + 1)]
                    .Select(child => child.Label);
                string head = MarksHeads
                    ? $"{(order[taken].First < order[0].First ? 'l' : 'r')}:{order[0].Label};"
                    : "";
                grown = draft[order[taken]].Parent = draft.Wrap(
                    grown,
                    $"{category}{StepMark}{head}{string.Join(',', recent)}>{ancestors}"
                );
                grown.IsHead = true;
            }
        }

        return draft.ToTree();
    }

    private Node[] Outward(Node phrase)
    {
        int head = phrase.Children.IndexOf(HeadFinder.HeadOf(phrase));
        IEnumerable<Node> left = phrase.Children.Take(head).Reverse();
        IEnumerable<Node> right = phrase.Children.Skip(head + 1);
        return [phrase.Children[head], .. RightFirst ? right.Concat(left) : left.Concat(right)];
    }

    private string Ancestors(Node phrase)
    {
        List<string> labels = [.. phrase.Ancestors.Take(Vertical - 1).Select(above => above.Label)];
        return labels.Count == 0 ? "" : $"{AncestorMark}{string.Join(',', labels)}>";
    }
}
