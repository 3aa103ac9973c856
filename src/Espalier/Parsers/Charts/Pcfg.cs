namespace Espalier.Parsers.Charts;

/// <summary>A context-free rule with one child, or two. A missing one is -1.</summary>
internal readonly record struct CfgRule(int Parent, int Left, int Right);

/// <summary>A tag that a word may have, with the probability of the word given the tag, up to a factor.</summary>
internal readonly record struct TagChoice(int Tag, double Weight);

/// <summary>
/// A small context-free grammar, laid out for <see cref="CoarseChart"/>. A span takes one unary rule at most, so a
/// grammar with chains of them lists its closure. Immutable and thread-safe.
/// </summary>
internal sealed class Pcfg
{
    public Pcfg(int symbols, int root, IReadOnlyList<CfgRule> rules, IReadOnlyList<double> probabilities)
    {
        (SymbolCount, Root) = (symbols, root);
        Weighted[] all =
        [
            .. rules
                .Select((rule, i) => new Weighted(rule.Parent, rule.Left, rule.Right, (float)probabilities[i], i))
                .OrderBy(rule => rule.Left)
                .ThenBy(rule => rule.Right),
        ];
        (Unaries, Binaries) = (Array.FindAll(all, rule => rule.Right < 0), Array.FindAll(all, rule => rule.Right >= 0));
        List<Pair> pairs = [];
        FirstPairs = new int[symbols + 1];
        foreach ((int i, Weighted rule) in Binaries.Index())
        {
            if (i > 0 && (pairs[^1].Left, pairs[^1].Right) == (rule.Left, rule.Right))
            {
                pairs[^1] = pairs[^1] with { End = i + 1 };
                continue;
            }

            pairs.Add(new Pair(rule.Left, rule.Right, i, i + 1));
            FirstPairs[rule.Left + 1] = pairs.Count;
        }

        for (int symbol = 1; symbol <= symbols; symbol++)
        {
            FirstPairs[symbol] = Math.Max(FirstPairs[symbol], FirstPairs[symbol - 1]);
        }

        Pairs = [.. pairs];
    }

    public int SymbolCount { get; }

    public int Root { get; }

    public Weighted[] Unaries { get; }

    /// <summary>Ordered by their children.</summary>
    public Weighted[] Binaries { get; }

    public Pair[] Pairs { get; }

    /// <summary>For each symbol, where the pairs with it on the left start.</summary>
    public int[] FirstPairs { get; }

    /// <summary>A rule, with its place in the list that the grammar was made from.</summary>
    public readonly record struct Weighted(int Parent, int Left, int Right, float Probability, int Number);

    /// <summary>Two children, and the range of <see cref="Binaries"/> that has them.</summary>
    public readonly record struct Pair(int Left, int Right, int First, int End);
}
