namespace Espalier.Parsers.ShiftReduce;

/// <summary>The kinds of action. Models store the numbers, so new ones go at the end.</summary>
internal enum MoveKind
{
    Idle,
    Shift,
    Unary,

    /// <summary>A binary reduction whose head is the earlier of the two elements.</summary>
    Left,

    /// <summary>A binary reduction whose head is the later one.</summary>
    Right,
    Gap,

    /// <summary>The unary reduction that does nothing, in SR-CGAP.</summary>
    Ghost,
    Swap,

    /// <summary>A shift that may pass over some words of the queue.</summary>
    SkipShift,
    Finish,
}

/// <summary>An action of a transition system.</summary>
/// <param name="Kind">What it does.</param>
/// <param name="Label">The label of the phrase that a reduction makes.</param>
/// <param name="Count">How many elements a compound action passes over.</param>
internal readonly record struct Move(MoveKind Kind, string Label = "", int Count = 0)
{
    public bool IsBinary => Kind is MoveKind.Left or MoveKind.Right;

    /// <summary>Whether it takes words out of their order.</summary>
    public bool Reorders => Count > 0;

    public override string ToString() =>
        Kind switch
        {
            MoveKind.Shift => "SH",
            MoveKind.Unary => $"RU({Label})",
            MoveKind.Left => $"RL({Label})",
            MoveKind.Right => $"RR({Label})",
            _ => Kind.ToString().ToUpperInvariant(),
        }
        + (
            Kind is not (MoveKind.Gap or MoveKind.Swap or MoveKind.SkipShift)
            || (Count == 1 && Kind != MoveKind.SkipShift)
                ? ""
                : FormattableString.Invariant($"{Count}")
        );
}
