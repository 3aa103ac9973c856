using Espalier.Learning;
using Espalier.Models;
using Espalier.Numerics;
using Espalier.Transforms;

namespace Espalier.Parsers.EasyFirst;

/// <summary>The kinds of action, at a node and the one after it. Models store the numbers.</summary>
internal enum StepKind
{
    /// <summary>The node becomes a child of the phrase after it.</summary>
    AddLeft,

    /// <summary>The node after it becomes the phrase's child.</summary>
    AddRight,
    Swap,
    Binary,
    Unary,
    Retag,
}

/// <summary>An action; its label is a phrase's for a reduction, and a tag for <see cref="StepKind.Retag"/>.</summary>
internal readonly record struct Step(StepKind Kind, int Label = 0);

/// <summary>
/// What the easy-first parser takes from a treebank besides weights: its actions, its unary rules and its head table.
/// </summary>
internal sealed class Grammar
{
    /// <summary>Labels and tags share one numbering, in which this is the root's.</summary>
    public const int Root = 0;

    private readonly Dictionary<Step, int> numbers;
    private readonly Dictionary<(int Parent, int Child), int> headRanks;
    private readonly bool[] headIsLast;

    private Grammar(
        Symbols labels,
        Step[] steps,
        (int Parent, int Child)[] unaryRules,
        int longestChain,
        (int Parent, int Child)[] headOrder,
        bool[] headIsLast
    )
    {
        (Labels, Steps, UnaryRules, LongestChain, HeadOrder, this.headIsLast) = (
            labels,
            steps,
            unaryRules,
            longestChain,
            headOrder,
            headIsLast
        );
        numbers = steps.Numbered();
        headRanks = headOrder.Numbered();
        Atoms = [.. labels.Names.Select(label => Atom.Of(label))];
        ILookup<int, int> byChild = unaryRules
            .Where(rule => rule.Parent != Root)
            .ToLookup(rule => rule.Child, rule => NumberOf(new Step(StepKind.Unary, rule.Parent)));
        UnaryActions = [.. Enumerable.Range(0, labels.Count).Select(child => byChild[child].ToArray())];
    }

    public Symbols Labels { get; }

    public uint[] Atoms { get; }

    /// <summary>The first three are the adds and the swap, in the order of their kinds.</summary>
    public Step[] Steps { get; }

    public int Width => RowKernels.Padded(Steps.Length);

    /// <summary>For each label, the unary reductions that training saw over it, other than to the root.</summary>
    public int[][] UnaryActions { get; }

    /// <summary>The most unary phrases that training saw on top of each other.</summary>
    public int LongestChain { get; }

    private (int Parent, int Child)[] UnaryRules { get; }

    private (int Parent, int Child)[] HeadOrder { get; }

    /// <summary>
    /// Reads prepared trees with marked heads. The head table ranks the labels of each phrase's children by how often
    /// they are its head, and among equal labels takes the first or the last.
    /// </summary>
    public static Grammar Of(IReadOnlyList<Tree> trees, bool retags)
    {
        IEnumerable<Node> nodes = trees.SelectMany(tree => tree.Nodes);
        Symbols labels = new(nodes.Select(node => node.Label).Prepend(Tree.RootLabel));
        Node[] phrases = [.. nodes.Where(node => !node.IsWord)],
            branching = [.. phrases.Where(phrase => phrase.Children.Length > 1)];
        (int, int) Rule(Node child) => (labels.Find(child.Parent!.Label), labels.Find(child.Label));
        static int Chain(Node node) => node.SelfAndDescendants().TakeWhile(below => below.Children.Length == 1).Count();

        IEnumerable<Step> steps = phrases
            .Select(phrase => new Step(
                phrase.Children.Length == 1 ? StepKind.Unary : StepKind.Binary,
                labels.Find(phrase.Label)
            ))
            .MostFirst()
            .Union([new Step(StepKind.Unary, Root), new Step(StepKind.Binary, Root)])
            .Union(
                nodes
                    .Where(node => retags && node.IsWord)
                    .Select(word => new Step(StepKind.Retag, labels.Find(word.Label)))
            );
        ILookup<string, int> leanings = branching.ToLookup(
            phrase => phrase.Label,
            phrase =>
                HeadFinder.HeadOf(phrase) is var head
                    ? phrase
                        .Children.Where(child => child.Label == head.Label)
                        .Sum(child => Math.Sign(head.First - child.First))
                    : 0
        );
        return new Grammar(
            labels,
            [new(StepKind.AddLeft), new(StepKind.AddRight), new(StepKind.Swap), .. steps],
            [
                .. phrases
                    .Where(phrase => phrase.Children.Length == 1)
                    .Select(phrase => Rule(phrase.Children[0]))
                    .Distinct(),
            ],
            phrases.Max(Chain),
            [
                .. branching
                    .SelectMany(phrase =>
                        phrase.Children.GroupBy(
                            Rule,
                            (rule, children) => (Rule: rule, IsHead: children.Any(child => child.IsHead))
                        )
                    )
                    .GroupBy(pair => pair.Rule)
                    .OrderByDescending(group => (group.Count(pair => pair.IsHead) + 0.1) / (group.Count() + 1))
                    .Select(group => group.Key),
            ],
            [.. labels.Names.Select(label => leanings[label].Sum(Math.Sign) > 0)]
        );
    }

    public static Grammar Load(ModelReader reader)
    {
        Symbols labels = reader.ReadSymbols();
        int Label() => reader.ReadInt(0, labels.Count - 1);
        Grammar grammar = new(
            labels,
            reader.ReadList(() => new Step((StepKind)reader.ReadInt(0, (int)StepKind.Retag), Label())),
            reader.ReadList(() => (Label(), Label())),
            reader.ReadInt(0, IO.Limits.Depth),
            reader.ReadList(() => (Label(), Label())),
            [.. labels.Names.Select(_ => reader.ReadFlag())]
        );
        reader.Require(
            grammar.Steps
                is [{ Kind: StepKind.AddLeft }, { Kind: StepKind.AddRight }, { Kind: StepKind.Swap }, .. var rest]
                && rest.All(step => step.Kind > StepKind.Swap)
                && labels[Root] == Tree.RootLabel
                && grammar.UnaryActions.All(actions => !actions.Contains(-1))
                && rest.Contains(new(StepKind.Unary, Root))
                && rest.Contains(new(StepKind.Binary, Root))
        );
        return grammar;
    }

    public void Save(ModelWriter writer)
    {
        void WritePair((int, int) pair)
        {
            writer.Write(pair.Item1);
            writer.Write(pair.Item2);
        }

        writer.Write(Labels.Names);
        writer.WriteList(Steps, step => WritePair(((int)step.Kind, step.Label)));
        writer.WriteList(UnaryRules, WritePair);
        writer.Write(LongestChain);
        writer.WriteList(HeadOrder, WritePair);
        Array.ForEach(headIsLast, writer.Write);
    }

    public int NumberOf(Step step) => numbers.GetValueOrDefault(step, -1);

    /// <summary>
    /// Whether one child of a phrase makes a better head than another; each is its label and its head's position.
    /// </summary>
    public bool IsBetterHead(int parent, (int Label, int Head) one, (int Label, int Head) other) =>
        headRanks
            .GetValueOrDefault((parent, one.Label), int.MaxValue)
            .CompareTo(headRanks.GetValueOrDefault((parent, other.Label), int.MaxValue))
            is not 0
                and var order
            ? order < 0
            : one.Head > other.Head == headIsLast[parent];
}
