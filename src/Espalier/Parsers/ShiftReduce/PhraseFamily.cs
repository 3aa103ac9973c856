using Espalier.Models;
using Espalier.Transforms;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>The shift-reduce parsers that build phrases, and learn from prepared, binarized trees.</summary>
internal abstract class PhraseFamily(string name, string description) : ShiftReduceFamily(name, description)
{
    protected static readonly Setting Actions = Setting.Whole(
        "actions",
        "The rarest reductions are learned as frequent ones of their kind, until so many actions are left; 0 keeps all",
        0,
        Learning.WeightTable.MostClasses
    );

    public override ITreeBuilder LoadBuilder(ModelReader reader) =>
        new PhraseBuilder(new Preparation(reader.ReadFlag()));

    public override (ITreeBuilder Builder, List<Move>[] Derivations) Derive(Training training)
    {
        (HeadFinder heads, Preparation preparation) = (training.Heads, training.Preparation);
        Binarizer binarizer = new() { Horizontal = 0, RightFirst = training.Settings[Setting.First] == "right" };
        List<Move>[] derivations = training.Map(
            training.Trees,
            tree => Oracle(binarizer.Apply(preparation.Apply(tree, heads)), training.Settings)
        );
        return (
            new PhraseBuilder(preparation),
            training.Settings.Whole(Actions) is > 0 and var most ? WithFewerActions(derivations, most) : derivations
        );
    }

    /// <summary>The derivation of a prepared, binarized tree.</summary>
    protected abstract List<Move> Oracle(Tree tree, Settings settings);

    /// <summary>
    /// A unary reduction to the root, and in each direction a binary one to the root and one to an ordinary phrase.
    /// </summary>
    protected override IEnumerable<Move> LackingReductions(Move[] seen) =>
        from kind in new[] { MoveKind.Left, MoveKind.Right, MoveKind.Unary }
        from label in kind == MoveKind.Unary ? new[] { Tree.RootLabel } : [Tree.RootLabel, Preparation.Transparent]
        where
            !seen.Any(move =>
                move.Kind == kind
                && Reduction.Of(move) is { IsStep: false } made
                && made.IsRoot == (label == Tree.RootLabel)
            )
        select new Move(kind, label);

    /// <summary>
    /// A reduction gives way only to one that is allowed in just the same states, so more may be left.
    /// </summary>
    private List<Move>[] WithFewerActions(List<Move>[] derivations, int most)
    {
        static (MoveKind, Reduction) KindOf(Move move) => (move.Kind, Reduction.Of(move) with { Label = 0 });

        Move[] all = Inventory(derivations.SelectMany(derivation => derivation));
        ILookup<(MoveKind, Reduction), Move> kinds = all.Where(move => move.Label != "").ToLookup(KindOf);
        Dictionary<Move, Move> substitutes = all.Reverse()
            .Where(move => move.Label != "" && move != kinds[KindOf(move)].First())
            .Take(all.Length - most)
            .ToDictionary(move => move, move => kinds[KindOf(move)].First());
        return [.. derivations.Select(moves => moves.ConvertAll(move => substitutes.GetValueOrDefault(move, move)))];
    }
}
