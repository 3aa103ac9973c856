using Espalier.Models;
using Espalier.Transforms;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>The shift-reduce parsers that build phrases, and learn from prepared, binarized trees.</summary>
internal abstract class PhraseFamily(string name, string description) : ShiftReduceFamily(name, description)
{
    public override ITreeBuilder LoadBuilder(ModelReader reader) =>
        new PhraseBuilder(new Preparation(reader.ReadFlag()));

    public override (ITreeBuilder Builder, List<Move>[] Derivations) Derive(Training training)
    {
        (HeadFinder heads, Preparation preparation) = (training.Heads, training.Preparation);
        Binarizer binarizer = new() { Horizontal = 0, RightFirst = training.Settings[Setting.First] == "right" };
        return (
            new PhraseBuilder(preparation),
            training.Map(
                training.Trees,
                tree => Oracle(binarizer.Apply(preparation.Apply(tree, heads)), training.Settings)
            )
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
}
