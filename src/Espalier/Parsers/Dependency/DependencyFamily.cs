using Espalier.Models;
using Espalier.Parsers.ShiftReduce;
using Espalier.Transforms;

namespace Espalier.Parsers.Dependency;

/// <summary>
/// ADG, the reduction to dependency parsing in Versley (2014), on the shift-reduce parsers' search and learner.
/// </summary>
internal sealed class DependencyFamily()
    : ShiftReduceFamily("adg", "dependency parsing with spines as labels, pseudo-projective (ADG)")
{
    // In this system a node's c is the label of its last arc, dt and dw are that dependent's, and k is the set of all.
    private const string Features = """
        b0(w), b0(t), b0(m), b1(w), b1(m), b0(t) b1(t), b0(t) b1(t) b2(t), b0(w) b1(t), b2(t) b3(t), b0(v)
        s0(w), s0(m), s0(x t), s1(w), s1(m), s1(x t), s2(m), s2(w), s0(m c), s1(m c), s0(t k), s1(t k), s0(t dt), s1(t dt), s0(w dw), s0(m tl tr), s1(m tl tr), s0(t wl)
        s0(w) s1(w), s0(w) s1(m), s0(m) s1(w), s0(m) s1(m), s0(t) s1(t), s0(t c) s1(t c), s0(m k) s1(t), s0(t) s1(m k), s0(t dt) s1(t), s0(t) s1(t dt)
        s0(t wl) s1(t), s0(t tl) s1(t tl), s0(t) s1(t wl), s0(w dw) s1(w), s0(t tl) s1(m tr), s0(t n) s1(t), s0(t) s1(t n), s0(t p) s1(p) b0(w)
        s0(w) b0(w), s0(m) b0(w), s0(w) b0(t), s0(m) b0(m), s0(t c) b0(t), s0(t) b0(t) b1(t), s0(m) b0(v), s1(m) s0(t) b0(v), s0(t) s1(t) b0(e)
        s0(t) s1(t) b0(t), s0(m) s1(m) b0(t), s0(t) s1(w) b0(t), s0(t) s1(t) b0(w), s0(t) s1(t) s2(t), s0(m) s1(m) s2(m), s0(t) s1(t) s2(w), s0(m) s2(m), s0(t) s1(t) s2(t) s3(t)
        state(dist) s0(t) s1(t), state(dist) s0(w) s1(t), state(depth) s0(t) b0(t), s0(t tlo) s1(t tlo), s0(shape) s1(shape) b0(shape)
        """;

    private static readonly Setting Labels = Setting.Whole(
        "labels",
        "How many pairs of spine and level get a label of their own",
        1,
        5000
    );

    public override IReadOnlyList<(Setting Setting, string Best, string? Paper)> Defaults { get; } =
    [
        (Setting.Epochs, "12", "15"),
        (Setting.Seed, "1", null),
        (Setting.Beam, "2", "1"),
        (Lag, "0", null),
        (Labels, "100", null),
        (Setting.Update, "max-violation", null),
        (Setting.Margin, "50", null),
        (Unknown, "hapax", null),
        (Setting.Tags, "both", "gold"),
        (Setting.Prune, "1.5", null),
        (Select, "0", null),
        (Bits, "16", null),
        (Setting.Clusters, "", null),
        (Setting.HeadRules, "", null),
    ];

    public override TransitionSystem CreateSystem(Move[] moves) => new ArcStandardSystem(moves);

    public override ITreeBuilder LoadBuilder(ModelReader reader) =>
        new DependencyBuilder(new Preparation(reader.ReadFlag()), SpineLabels.Load(reader));

    public override (ITreeBuilder Builder, List<Move>[] Derivations) Derive(Training training)
    {
        (HeadFinder heads, Preparation preparation) = (training.Heads, training.Preparation);
        HeadOrderedTree[] trees = training.Map(
            training.Trees,
            tree => HeadOrderedTree.Of(FunctionLabels.DropEdgeLabels(preparation.ApplyKeepingChains(tree, heads)))
        );
        DependencyBuilder builder = new(
            preparation,
            SpineLabels.Of([.. training.Sentences.Zip(trees)], training.Settings.Whole(Labels))
        );
        return (builder, training.Map(trees, builder.Derive));
    }

    protected override IEnumerable<Move> Essentials(IEnumerable<Move> seen) =>
        [new Move(MoveKind.Idle), new Move(MoveKind.Shift)];

    protected override IEnumerable<Move> LackingReductions(Move[] seen) =>
        from kind in new[] { MoveKind.Left, MoveKind.Unary }
        where !seen.Any(move => move.Kind == kind)
        select new Move(kind, new MarkedLabel(SpineLabels.Unknown).ToString());

    protected override string[] Templates(Settings settings) => Learning.Templates.List(Features);
}
