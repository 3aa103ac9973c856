using Espalier.Learning;
using Espalier.Transforms;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>The conditions on actions (GAP paper, Table 7), as far as they hold in a state.</summary>
[Flags]
internal enum May
{
    None = 0,
    Shift = 1,
    Gap = 2,
    Unary = 4,
    HeadLeft = 8,
    HeadRight = 16,
    MakeStep = 32,

    /// <summary>A reduction now would be the last, so it must make the root.</summary>
    MakeOnlyRoot = 64,
    Finish = 128,

    /// <summary>It comes alone, and is the highest.</summary>
    Idle = 256,
}

/// <summary>What the search needs to know of a reduction, worked out once.</summary>
internal readonly record struct Reduction(uint Label, bool HeadIsRight, bool IsStep, bool IsRoot)
{
    public static Reduction Of(Move move) =>
        new(
            Atom.Of(move.Label),
            move.Kind == MoveKind.Right,
            Binarizer.IsStep(move.Label),
            Preparation.IsRoot(move.Label) && !Binarizer.IsStep(move.Label)
        );

    /// <summary>
    /// The root's label is allowed exactly for the last reduction, and a step's only if that can be completed. A unary
    /// reduction is the last only in a sentence of one word, where no binary one is possible.
    /// </summary>
    public bool IsAllowed(MoveKind kind, May may) =>
        kind == MoveKind.Unary
            ? may.HasFlag(May.Unary)
                && IsRoot == (may.HasFlag(May.MakeOnlyRoot) && (may & (May.HeadLeft | May.HeadRight)) == 0)
            : may.HasFlag(HeadIsRight ? May.HeadRight : May.HeadLeft)
                && IsRoot == may.HasFlag(May.MakeOnlyRoot)
                && (!IsStep || may.HasFlag(May.MakeStep));
}
