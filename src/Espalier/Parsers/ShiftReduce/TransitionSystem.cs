using System.Runtime.CompilerServices;
using Espalier.Numerics;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>
/// What the beam search and the trainer need of a transition system. Actions are numbered by their place in
/// <see cref="Moves"/>. Immutable and thread-safe.
/// </summary>
internal abstract unsafe class TransitionSystem
{
    /// <summary>The starting score of an action that is not allowed; no sum of weights makes up for it.</summary>
    public const int Forbidden = -(1 << 30);

    private readonly Dictionary<Move, int> numbers = [];
    private readonly AlignedBuffer<int> masks = new();

    protected TransitionSystem(Move[] moves)
    {
        Moves = moves;
        Reductions = [.. moves.Select(Reduction.Of)];
        Width = RowKernels.Padded(moves.Length);
        foreach ((int action, Move move) in moves.Index())
        {
            numbers[move] = action;
        }
    }

    public Move[] Moves { get; }

    /// <summary>The number of actions, padded for vector instructions.</summary>
    public int Width { get; }

    protected Reduction[] Reductions { get; }

    /// <summary>The number of an action, or -1 if the system does not have it.</summary>
    public int NumberOf(Move move) => numbers.GetValueOrDefault(move, -1);

    /// <summary>
    /// A row of <see cref="Width"/> scores: zero for each action that is allowed, of which there is at least one, and
    /// <see cref="Forbidden"/> for the rest. It is a shared row, or one made in <paramref name="scratch"/>.
    /// </summary>
    public abstract int* Applicable(Forest forest, in State state, int* scratch);

    public abstract void Perform(Forest forest, ref State state, int action);

    /// <summary>
    /// Writes the nodes that templates call s0 to s3, d0 to d2 and b0 to b3, in that order; zero where there is none.
    /// </summary>
    public abstract void Locate(Forest forest, in State state, int* nodes);

    /// <summary>
    /// The first of the cells that hold words at the front of the buffer. With none, the buffer is just the rest of the
    /// sentence, and features of it alone can be looked up by position.
    /// </summary>
    public virtual int QueueFront(in State state) => 0;

    /// <summary>
    /// For the systems in which the focus is s0, the top of the stack, and held cells are the front of the buffer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static void LocateFromFocus(Forest forest, in State state, int* nodes)
    {
        Cell* cells = forest.Cells;
        (nodes[0], nodes[4], nodes[5], nodes[6]) = (state.Focus, 0, 0, 0);
        for (int i = 1, cell = state.Stack; i < 4; i++, cell = cells[cell].Below)
        {
            nodes[i] = cells[cell].Node;
        }

        for (int i = 0, cell = state.Held; i < 4; i++, cell = cells[cell].Below)
        {
            nodes[7 + i] = i < state.HeldCount ? cells[cell].Node : forest.Word(state.Next + i - state.HeldCount);
        }
    }

    /// <summary>Works out which actions each kind of situation allows, for <see cref="Mask"/>.</summary>
    protected void Tabulate(int situations, Func<int, int, bool> allows)
    {
        masks.Reserve(situations * Width);
        for (int i = 0; i < situations * Width; i++)
        {
            masks.Span[i] = i % Width < Moves.Length && allows(i / Width, i % Width) ? 0 : Forbidden;
        }
    }

    protected int* Mask(int situation) => masks.Pointer + (situation * Width);
}
