using Espalier.Parsers.Charts;
using Espalier.Parsers.Lcfrs;
using Espalier.Transforms;

namespace Espalier.Tests;

/// <summary>Grammars of small treebanks, and slow, plain ways to compute what the chart parsers do.</summary>
internal static class Forests
{
    public static Tree[] Binarized(IEnumerable<Tree> trees) =>
        [
            .. trees.Select(tree =>
                new Binarizer { Horizontal = 0 }.Apply(UnaryChains.Collapse(new HeadFinder(null).Mark(tree), false))
            ),
        ];

    /// <summary>Trees of up to six words with few labels, tags and words, so that their grammar is ambiguous.</summary>
    public static Tree[] Ambiguous(ulong seed, int count)
    {
        Numerics.Rng rng = new(seed);
        return Binarized(
            Enumerable
                .Range(0, count)
                .Select(_ =>
                {
                    Draft draft = new();
                    List<DraftNode> tops =
                    [
                        .. Enumerable
                            .Range(0, 2 + rng.Next(4))
                            .Select(_ => draft.AddWord(new($"w{rng.Next(2)}") { Tag = $"t{rng.Next(2)}" })),
                    ];
                    while (tops.Count > 1)
                    {
                        int first = rng.Next(tops.Count - 1),
                            second = rng.Chance(0.7) ? first + 1 : tops.Count - 1;
                        tops[first] = tops[second].Parent = draft.Wrap(tops[first], rng.Chance(0.5) ? "A" : "B");
                        tops.RemoveAt(second);
                    }

                    return draft.ToTree();
                })
        );
    }

    public static TagChoice[][] TagsOf(Tree tree, Plcfrs grammar) =>
        [.. tree.Sentence.Tokens.Select(token => new[] { new TagChoice(grammar.Symbols.Find(token.Tag), 1) })];

    public static AgendaParser Parsed(Plcfrs grammar, Tree tree, Sieve? sieve = null)
    {
        AgendaParser parser = new(new RuleIndex(grammar));
        Assert.True(parser.Parse(TagsOf(tree, grammar), sieve, 1_000_000));
        return parser;
    }

    /// <summary>
    /// The score of every derivation of a symbol over some positions, by trying all ways to divide them.
    /// </summary>
    public static IEnumerable<double> AllScores(Plcfrs grammar, Tree tree, int symbol, int[] positions)
    {
        IEnumerable<double> ofWord =
            positions is [var only] && tree.Nodes[only].Label == grammar.Symbols[symbol] ? [0] : [];
        return ofWord.Concat(
            from number in Enumerable.Range(0, grammar.Rules.Length)
            let rule = grammar.Rules[number]
            where rule.Parent == symbol
            from mask in Enumerable.Range(0, 1 << positions.Length)
            where FunctionOf(positions, mask) == rule.Function
            from left in AllScores(grammar, tree, rule.Left, [.. positions.Where((_, i) => (mask >> i & 1) == 0)])
            from right in rule.Right < 0
                ? [0]
                : AllScores(grammar, tree, rule.Right, [.. positions.Where((_, i) => (mask >> i & 1) == 1)])
            select grammar.Weights[number] + left + right
        );
    }

    public static void AssertClose(IEnumerable<double> wanted, IEnumerable<double> found) =>
        Assert.Equal(wanted, found, (a, b) => Math.Abs(a - b) < 1e-4);

    private static string FunctionOf(int[] positions, int mask) =>
        string.Concat(
            positions.Select(
                (position, i) =>
                    i > 0 && positions[i - 1] + 1 < position ? $",{mask >> i & 1}"
                    : i == 0 || (mask >> i & 1) != (mask >> (i - 1) & 1) ? $"{mask >> i & 1}"
                    : ""
            )
        );
}
