using Espalier.Learning;
using Espalier.Models;
using Espalier.Numerics;
using Espalier.Parsers.Charts;
using Espalier.Parsers.Lcfrs;
using Espalier.Transforms;

namespace Espalier.Parsers.Dop;

/// <summary>A DOP model, which chooses among the items of the best derivations of its PLCFRS.</summary>
internal sealed class DopEngine : PlcfrsEngine
{
    /// <summary>
    /// A fine forest may have so many times the items of a coarse one: a node has a state for each address.
    /// </summary>
    private const int FineItems = 5;

    /// <summary>The posterior above which a phrase is expected to raise the F1 of its tree.</summary>
    private const double WorthHaving = 0.4;

    private readonly float[] shares;
    private readonly DopGrammar fine;
    private readonly Pool<Refiner> refiners;

    /// <param name="backbone">The PLCFRS.</param>
    /// <param name="pieces">All subtrees for the reduction, or else the recurring fragments.</param>
    /// <param name="shares">For recurring fragments, their counts by equal weights.</param>
    public DopEngine(PlcfrsEngine backbone, Pieces pieces, float[] shares)
        : base(backbone)
    {
        (Pieces, this.shares) = (pieces, shares);
        string estimator = Settings[DopFamily.Estimator];
        fine = HasAllFragments
            ? DopGrammar.Reduction(Grammar, pieces, estimator)
            : DopGrammar.OfFragments(
                Grammar,
                pieces,
                number => estimator == "relative" ? pieces.Counts[number] : shares[number]
            );
        refiners = new(() => new Refiner(fine));
    }

    public Pieces Pieces { get; }

    public bool HasAllFragments => Settings[DopFamily.Fragments] == "all";

    public override IEnumerable<(string Name, int Count)> Sizes =>
        base.Sizes.Concat(
            new[]
            {
                (HasAllFragments ? "addresses" : "fragments", Pieces.Count - Pieces.Counts.Count(0)),
                ("DOP rules", fine.RuleCount),
            }
        );

    public static DopEngine Load(ModelReader reader, PlcfrsEngine backbone)
    {
        (Plcfrs grammar, bool hasAll, Pieces pieces) = (
            backbone.Grammar,
            backbone.Settings[DopFamily.Fragments] == "all",
            new()
        );
        for (int count = reader.ReadCount(4), number = 0; number < count; number++)
        {
            int rule = reader.ReadInt(-grammar.Words.Entries.Length, grammar.Rules.Length - 1);
            int Child(int symbol)
            {
                int child = reader.ReadInt(Piece.Open, number - 1);
                reader.Require(child == Piece.Open || pieces[child].SymbolIn(grammar) == symbol);
                return child;
            }

            Piece piece = new(
                rule,
                Child(rule < 0 ? -1 : grammar.Rules[rule].Left),
                Child(rule < 0 ? -1 : grammar.Rules[rule].Right)
            );
            reader.Require(pieces.Add(piece) == number);
            pieces.Counts[number] = reader.ReadInt(hasAll ? 1 : 0, int.MaxValue);
        }

        float[] shares = reader.ReadArray<float>().ToArray();
        reader.Require(shares.Length == (hasAll ? 0 : pieces.Count));
        reader.Require(shares.Index().All(share => pieces.Counts[share.Index] == 0 || WordModel.IsCount(share.Item)));
        return new(backbone, pieces, shares);
    }

    public override void Save(ModelWriter writer)
    {
        base.Save(writer);
        writer.Write(Pieces.Count);
        for (int number = 0; number < Pieces.Count; number++)
        {
            writer.Write(Pieces[number].Rule);
            writer.Write(Pieces[number].Left);
            writer.Write(Pieces[number].Right);
            writer.Write(Pieces.Counts[number]);
        }

        writer.WriteArray<float>(shares);
    }

    protected override IEnumerable<Tree> Decode(Workspace space, Sentence sentence, Settings chosen, int count)
    {
        using Pool<Refiner>.Loan loan = refiners.Borrow(out Refiner refiner);
        (Hypergraph coarse, Derivations derivations) = (space.Parser.Forest, space.Derivations);
        space.Parser.Keep(derivations.NodesOf(derivations.Of(coarse).Take(chosen.Whole(DopFamily.CoarseBest))));
        int limit = (int)Math.Min(int.MaxValue, (long)FineItems * chosen.Whole(Setting.Items));
        int EntryOf(Edge edge) => Grammar.Words.Find(Grammar.Words.FormOf(sentence, edge.Position), edge.Rule);
        Tree Build(int derivation) =>
            Restore(derivations.Build(derivation, sentence, edge => LabelOf(coarse.Edges[edge.Rule])));

        if (!refiner.Parse(coarse, EntryOf, limit))
        {
            return [.. base.Decode(space, sentence, chosen, 1).Take(1).Select(tree => tree.With(Provenance.Fallback))];
        }

        if (chosen[DopFamily.Objective] == "phrases")
        {
            WeighByPhrases(coarse, refiner.Forest);
            return base.Decode(space, sentence, chosen, count);
        }

        bool sums = chosen[DopFamily.Objective] == "parse";
        int[] best =
        [
            .. derivations.Of(refiner.Forest).Take(sums || count > 1 ? chosen.Whole(DopFamily.DerivationCount) : 1),
        ];
        return Distinct(
            ByTree(best, derivations, refiner.Forest, sums)
                .Select(found => Build(found.Derivation).With(new Provenance(found.Score))),
            count
        );
    }

    /// <summary>
    /// The best derivation of each tree, with its score or the sum of all of that tree's; the best first.
    /// </summary>
    private static IEnumerable<(int Derivation, double Score)> ByTree(
        int[] best,
        Derivations derivations,
        Hypergraph forest,
        bool sums
    )
    {
        // A tree is a set of coarse edges, and is known by the sum of a random number for each.
        Span<Derivation> all = derivations.All;
        ulong[] trees = new ulong[all.Length];
        for (int i = 0; i < all.Length; i++)
        {
            trees[i] =
                Rng.Mix((ulong)forest.Edges[all[i].Edge].Rule + 1)
                + (all[i].Left < 0 ? 0 : trees[all[i].Left])
                + (all[i].Right < 0 ? 0 : trees[all[i].Right]);
        }

        double ScoreOf(int derivation) => derivations.All[derivation].Score;
        return best.GroupBy(derivation => trees[derivation])
            .Select(group => (First: group.First(), Others: sums ? group : group.Take(1)))
            .Select(tree =>
                (
                    tree.First,
                    Score: ScoreOf(tree.First)
                        + Math.Log(tree.Others.Sum(other => Math.Exp(ScoreOf(other) - ScoreOf(tree.First))))
                )
            )
            .OrderByDescending(tree => tree.Score);
    }

    /// <summary>
    /// Weighs the coarse edges so that the best tree is the one with the most phrases expected right.
    /// </summary>
    private void WeighByPhrases(Hypergraph coarse, Hypergraph refined)
    {
        Span<double> posteriors = refined.Posteriors(out _);
        double[] ofEdges = new double[coarse.Edges.Length],
            ofNodes = new double[coarse.NodeCount];
        for (int i = 0; i < posteriors.Length; i++)
        {
            ofEdges[refined.Edges[i].Rule] += posteriors[i];
            ofNodes[coarse.Edges[refined.Edges[i].Rule].Head] += posteriors[i];
        }

        for (int i = 0; i < ofEdges.Length; i++)
        {
            Edge edge = coarse.Edges[i];
            double gain = Binarizer.IsStep(LabelOf(edge)) ? 0 : ofNodes[edge.Head] - WorthHaving;
            coarse.Edges[i] = edge with { Weight = gain + (1e-3 * ofEdges[i]) };
        }
    }
}
