using Espalier.Transforms;

namespace Espalier.Evaluation;

/// <summary>A label over a set of positions, numbered without the words that are left out.</summary>
internal readonly record struct Bracket(string Label, Yield Yield)
{
    public bool IsDiscontinuous => Yield.FanOut > 1;
}

/// <summary>A tree as the scorer sees it.</summary>
internal sealed class Bracketing
{
    private readonly Bracket?[] brackets;

    /// <param name="tree">The gold tree or the parse.</param>
    /// <param name="kept">The positions of the words that count.</param>
    /// <param name="rules">Which phrases count, and under which label.</param>
    public Bracketing(Tree tree, int[] kept, ScoringRules rules)
    {
        Tree = tree;
        var yields = new Yield[tree.Nodes.Length];
        Array.Fill(yields, Yield.Empty);
        for (int i = 0; i < kept.Length; i++)
        {
            yields[kept[i]] = Yield.Of(i);
        }

        brackets = new Bracket?[tree.Nodes.Length];
        foreach (Node phrase in tree.Phrases)
        {
            Yield yield = yields[phrase.Index] = Yield.Union(phrase.Children.Select(child => yields[child.Index]));
            string label = rules.KeepsFunctions ? phrase.Label : PennLabel.CategoryOf(phrase.Label);

            // Formats disagree on the root's name, and some have none, so a rule that deletes one name deletes all.
            bool isDeleted = phrase.Parent is null
                ? rules.DeletedLabels.Any(name => Tree.IsRootLabel(name))
                : rules.DeletedLabels.Contains(label);
            if (!yield.IsEmpty && !isDeleted)
            {
                brackets[phrase.Index] = new Bracket(
                    phrase.Parent is null ? Tree.RootLabel
                        : rules.IsLabelled ? rules.Label(label)
                        : "",
                    yield
                );
            }
        }

        Counted = [.. brackets.OfType<Bracket>().Where(bracket => bracket.IsDiscontinuous || !rules.OnlyDiscontinuous)];
    }

    public Tree Tree { get; }

    public Bracket[] Counted { get; }

    /// <summary>The bracket of a phrase, or null if it does not count.</summary>
    public Bracket? this[Node node] => brackets[node.Index];

    /// <summary>The phrases whose bracket the other side lacks.</summary>
    public HashSet<Node> NotIn(Bracketing other)
    {
        Dictionary<Bracket, int> available = new(other.brackets.OfType<Bracket>().CountBy(bracket => bracket));
        return
        [
            .. Tree.Nodes.Where(node =>
                this[node] is { } bracket && (available[bracket] = available.GetValueOrDefault(bracket) - 1) < 0
            ),
        ];
    }
}
