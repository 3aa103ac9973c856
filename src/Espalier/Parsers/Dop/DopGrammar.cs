using Espalier.Parsers.Lcfrs;

namespace Espalier.Parsers.Dop;

/// <summary>
/// A rule of the PLCFRS with its symbols made more precise. Each is the number of a piece, for a node inside a
/// fragment, or else open: the root of a fragment, or a node of its frontier.
/// </summary>
internal readonly record struct FineRule(int Parent, int Left, int Right, float Weight);

/// <summary>A DOP model as a refinement of the treebank's PLCFRS. Immutable and thread-safe.</summary>
internal sealed class DopGrammar
{
    private readonly FineRule[][] ofRules;
    private readonly FineRule[][] ofWords;

    private DopGrammar(Plcfrs grammar, int states, IEnumerable<(int Rule, FineRule Fine)> rules)
    {
        ILookup<int, FineRule> byRule = rules.ToLookup(pair => pair.Rule, pair => pair.Fine);
        FineRule[] Of(int rule) => [.. byRule[rule]];
        ofRules = [.. Enumerable.Range(0, grammar.Rules.Length).Select(Of)];
        ofWords = [.. Enumerable.Range(0, grammar.Words.Entries.Length).Select(entry => Of(~entry))];
        StateCount = states;
    }

    public int StateCount { get; }

    public int RuleCount => ofRules.Sum(rules => rules.Length) + ofWords.Sum(rules => rules.Length);

    /// <summary>
    /// Goodman's reduction of all fragments (section 4). Equal subtrees share an address, which changes the probability
    /// of no tree. Counts of subtrees soon outgrow any number type, so here they are logarithms throughout.
    /// </summary>
    /// <param name="grammar">The backbone.</param>
    /// <param name="subtrees">All subtrees of the treebank.</param>
    /// <param name="estimator">
    /// What a fragment's count is divided by: for <c>relative</c> the number a of all fragments with its root label;
    /// for <c>equal</c> the number a_j at its own node, and the frequency of the label; for <c>bod</c> a, and that
    /// frequency.
    /// </param>
    public static DopGrammar Reduction(Plcfrs grammar, Pieces subtrees, string estimator)
    {
        double[] sizes = new double[subtrees.Count],
            totals = [.. grammar.Totals.Select(_ => double.NegativeInfinity)];
        double Choices(int child) => child == Piece.Open ? 0 : LogSum(0, sizes[child]);
        for (int number = 0; number < subtrees.Count; number++)
        {
            sizes[number] = Choices(subtrees[number].Left) + Choices(subtrees[number].Right);
            ref double total = ref totals[subtrees[number].SymbolIn(grammar)];
            total = LogSum(total, sizes[number] + Math.Log(subtrees.Counts[number]));
        }

        List<(int, FineRule)> rules = [];
        Dictionary<Piece, double> ofRoots = [];
        int[] Ways(int child) => child == Piece.Open ? [child] : [Piece.Open, child];
        for (int number = 0; number < subtrees.Count; number++)
        {
            (Piece subtree, int symbol) = (subtrees[number], subtrees[number].SymbolIn(grammar));
            double factor =
                Math.Log(subtrees.Counts[number])
                - (estimator == "equal" ? sizes[number] : totals[symbol])
                - (estimator == "relative" ? 0 : Math.Log(grammar.Totals[symbol]));
            foreach (
                Piece way in from left in Ways(subtree.Left)
                             from right in Ways(subtree.Right)
                             select new Piece(subtree.Rule, left, right)
            )
            {
                double below = (way.Left < 0 ? 0 : sizes[way.Left]) + (way.Right < 0 ? 0 : sizes[way.Right]);
                rules.Add((way.Rule, new FineRule(number, way.Left, way.Right, (float)(below - sizes[number]))));
                ofRoots[way] = LogSum(ofRoots.GetValueOrDefault(way, double.NegativeInfinity), below + factor);
            }
        }

        return new(grammar, subtrees.Count, rules.Concat(ofRoots.Select(pair => Starting(pair.Key, pair.Value))));
    }

    /// <summary>The listed fragments, each with its share of the weight of those with its root label.</summary>
    public static DopGrammar OfFragments(Plcfrs grammar, Pieces pieces, Func<int, double> weightOf)
    {
        double[] totals = new double[grammar.Symbols.Count];
        int[] fragments = [.. Enumerable.Range(0, pieces.Count).Where(number => pieces.Counts[number] > 0)];
        Array.ForEach(fragments, number => totals[pieces[number].SymbolIn(grammar)] += weightOf(number));
        IEnumerable<int> inner = pieces.All.ToArray().SelectMany(piece => new[] { piece.Left, piece.Right });
        return new(
            grammar,
            pieces.Count,
            inner
                .Where(number => number != Piece.Open)
                .Distinct()
                .Select(number =>
                    (pieces[number].Rule, new FineRule(number, pieces[number].Left, pieces[number].Right, 0))
                )
                .Concat(
                    fragments.Select(number =>
                        Starting(pieces[number], Math.Log(weightOf(number) / totals[pieces[number].SymbolIn(grammar)]))
                    )
                )
        );
    }

    public FineRule[] OfRule(int rule) => ofRules[rule];

    public FineRule[] OfWord(int entry) => ofWords[entry];

    private static (int, FineRule) Starting(Piece top, double weight) =>
        (top.Rule, new FineRule(Piece.Open, top.Left, top.Right, (float)weight));

    private static double LogSum(double a, double b) => Math.Max(a, b) + double.LogP1(Math.Exp(-Math.Abs(a - b)));
}
