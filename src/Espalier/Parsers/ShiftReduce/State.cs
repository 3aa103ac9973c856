namespace Espalier.Parsers.ShiftReduce;

/// <summary>
/// A parser's configuration: a few pointers into a <see cref="Forest"/>, so that copying one costs nothing.
/// </summary>
internal struct State
{
    /// <summary>The node that was shifted or built last (d0 in the GAP paper), or zero at the start.</summary>
    public int Focus;

    /// <summary>The cell at the top of the stack, which holds what lies under the focus.</summary>
    public int Stack;

    /// <summary>
    /// The first cell of the elements that are set aside for the moment: the gapped ones, or the words that were
    /// swapped back or skipped and now head the queue.
    /// </summary>
    public int Held;

    public int HeldCount;

    /// <summary>The position of the first word that was never shifted.</summary>
    public int Next;

    /// <summary>The action that led here.</summary>
    public MoveKind Last;

    public bool IsFinal;
}
