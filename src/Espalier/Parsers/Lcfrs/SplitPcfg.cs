using Espalier.Parsers.Charts;
using Espalier.Transforms;

namespace Espalier.Parsers.Lcfrs;

/// <summary>
/// The context-free approximation of section 6: each component of a discontinuous phrase is a phrase of its own, marked
/// with its number. That is the grammar of Boyd-split trees, but it follows from the rules alone. Markovization is left
/// out, which makes it small enough to parse densely. Immutable and thread-safe.
/// </summary>
internal sealed class SplitPcfg
{
    private readonly List<string?> labels = [];
    private readonly Dictionary<(int, int), int> joints = [];
    private readonly Dictionary<CfgRule, double> counts = [];

    public SplitPcfg(Plcfrs grammar)
    {
        Dictionary<(string, int), int> known = [];
        FirstComponents = new int[grammar.Symbols.Count];
        for (int symbol = 0; symbol < FirstComponents.Length; symbol++)
        {
            (string label, int fanOut) = (Binarizer.WithoutContext(grammar.Labels[symbol]), grammar.FanOuts[symbol]);
            bool isTag = grammar.Words.CountOfTag(symbol) > 0;
            if (isTag || known.TryAdd((label, fanOut), labels.Count))
            {
                FirstComponents[symbol] = labels.Count;
                labels.AddRange(
                    Enumerable.Repeat(
                        isTag || Binarizer.IsStep(label) || (symbol == 0 && Tree.IsRootLabel(label)) ? null
                            : fanOut > 1 ? Uncrossing.AsBlock(label)
                            : label,
                        fanOut
                    )
                );
            }
            else
            {
                FirstComponents[symbol] = known[(label, fanOut)];
            }
        }

        foreach ((Rule rule, double count) in grammar.Rules.Zip(grammar.Counts))
        {
            int[] next = [FirstComponents[rule.Left], rule.Right < 0 ? 0 : FirstComponents[rule.Right]];
            foreach ((int component, string parts) in rule.Function.Split(',').Index())
            {
                Add(FirstComponents[rule.Parent] + component, [.. parts.Select(child => next[child - '0']++)], count);
            }
        }

        double[] totals = new double[labels.Count];
        Array.ForEach(grammar.Words.Tags, tag => totals[FirstComponents[tag]] = grammar.Words.CountOfTag(tag));
        foreach ((CfgRule rule, double count) in counts)
        {
            totals[rule.Parent] += count;
        }

        (CfgRule Rule, double Share)[] all =
        [
            .. counts.Select(pair => (pair.Key, pair.Value / totals[pair.Key.Parent])),
        ];
        all = [.. all.Where(pair => pair.Rule.Right >= 0), .. Closure(all.Where(pair => pair.Rule.Right < 0))];
        Grammar = new(labels.Count, 0, [.. all.Select(pair => pair.Rule)], [.. all.Select(pair => pair.Share)]);
    }

    public Pcfg Grammar { get; }

    /// <summary>For each symbol of the LCFRS, that of its first component here; the others follow it.</summary>
    public int[] FirstComponents { get; }

    /// <summary>The label of a symbol that is a phrase or a block of one.</summary>
    public string? LabelOf(int symbol) => labels[symbol];

    public TagChoice[] ToCoarse(TagChoice[] choices) =>
        [.. choices.Select(choice => choice with { Tag = FirstComponents[choice.Tag] })];

    /// <summary>A rule for all chains between each two symbols.</summary>
    private static IEnumerable<(CfgRule, double)> Closure(IEnumerable<(CfgRule Rule, double Share)> unaries)
    {
        ILookup<int, (CfgRule Rule, double Share)> below = unaries.ToLookup(pair => pair.Rule.Parent);
        foreach (int top in below.Select(group => group.Key))
        {
            Dictionary<int, double> sums = [];
            KeyValuePair<int, double>[] ends = [new(top, 1)];
            for (int depth = 0; ends.Length > 0 && depth < 1000; depth++)
            {
                ends =
                [
                    .. ends.SelectMany(end => below[end.Key].Select(next => (next.Rule.Left, end.Value * next.Share)))
                        .AggregateBy(chain => chain.Left, 0.0, (sum, chain) => sum + chain.Item2)
                        .Where(end => end.Value > 1e-4 * sums.GetValueOrDefault(end.Key)),
                ];
                Array.ForEach(ends, end => sums[end.Key] = sums.GetValueOrDefault(end.Key) + end.Value);
            }

            foreach ((int bottom, double sum) in sums)
            {
                yield return (new CfgRule(top, bottom, -1), sum);
            }
        }
    }

    /// <summary>A component of more than two parts takes them two at a time.</summary>
    private void Add(int parent, int[] parts, double count)
    {
        int left = parts[0];
        foreach (int part in parts.Skip(1).SkipLast(1))
        {
            if (joints.TryAdd((left, part), labels.Count))
            {
                counts[new CfgRule(labels.Count, left, part)] = 1;
                labels.Add(null);
            }

            left = joints[(left, part)];
        }

        CfgRule rule = new(parent, left, parts.Length > 1 ? parts[^1] : -1);
        counts[rule] = counts.GetValueOrDefault(rule) + count;
    }
}
