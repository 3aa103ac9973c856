namespace Espalier.Parsers.Lcfrs;

/// <summary>The rules of a grammar by their children, for the agenda parser. Immutable and thread-safe.</summary>
internal sealed class RuleIndex
{
    public RuleIndex(Plcfrs grammar)
    {
        Grammar = grammar;
        Step[] steps =
        [
            .. grammar.Rules.Select(
                (rule, number) => new Step(rule.Code, rule.Parent, number, grammar.Weights[number])
            ),
        ];
        ILookup<int, (int Left, int Right, Step[] Steps)> byChild = steps
            .GroupBy(step => (grammar.Rules[step.Rule].Left, grammar.Rules[step.Rule].Right))
            .Select(group => (group.Key.Left, group.Key.Right, Steps: group.ToArray()))
            .SelectMany(pair => new[] { pair.Left, pair.Right }.Distinct(), (pair, child) => (pair, child))
            .ToLookup(use => use.child, use => use.pair);
        IEnumerable<int> symbols = Enumerable.Range(0, grammar.Symbols.Count);
        Unaries = [.. symbols.Select(symbol => byChild[symbol].FirstOrDefault(pair => pair.Right < 0).Steps ?? [])];
        Partners =
        [
            .. symbols.Select(symbol =>
                byChild[symbol]
                    .Where(pair => pair.Right >= 0)
                    .SelectMany(pair =>
                        new[] { Make(pair.Right, true, pair.Steps), Make(pair.Left, false, pair.Steps) }.Where(
                            partner => symbol == (partner.IsOnRight ? pair.Left : pair.Right)
                        )
                    )
                    .ToArray()
            ),
        ];

        Partner Make(int symbol, bool isOnRight, Step[] steps) =>
            new(symbol, isOnRight, steps.All(step => grammar.Rules[step.Rule].JoinsChildren), steps);
    }

    public Plcfrs Grammar { get; }

    /// <summary>For each symbol, the rules with it as their only child.</summary>
    public Step[][] Unaries { get; }

    /// <summary>For each symbol, those that it shares a rule with.</summary>
    public Partner[][] Partners { get; }

    /// <summary>A rule, with the code of its yield function.</summary>
    public readonly record struct Step(ulong Code, int Parent, int Rule, double Weight);

    /// <summary>The other child of some rules, and whether the two touch in all of them.</summary>
    public readonly record struct Partner(int Symbol, bool IsOnRight, bool Touches, Step[] Steps);
}
