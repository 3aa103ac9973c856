using System.Runtime.CompilerServices;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>
/// Shift-reduce that takes words out of their order, with SWAP or with SKIPSHIFT (Maier and Lichte 2016, sections 2.1
/// and 3.3). The focus is the top of the stack. The held cells are the words that were swapped back or skipped, and
/// head the queue.
/// </summary>
internal sealed unsafe class QueueSystem : TransitionSystem
{
    private readonly bool skips;

    // The action for each number of words to swap or skip, or -1 where training saw none.
    private readonly int[] reorderings;

    public QueueSystem(Move[] moves, bool skips)
        : base(moves)
    {
        this.skips = skips;
        MoveKind kind = skips ? MoveKind.SkipShift : MoveKind.Swap;
        reorderings =
        [
            .. Enumerable
                .Range(0, moves.Max(move => move.Count) + 1)
                .Select(count => NumberOf(new Move(kind, Count: count))),
        ];
        Tabulate((int)May.Idle + 1, (situation, action) => Allows((May)situation, moves[action], Reductions[action]));
    }

    /// <summary>
    /// The derivation of a prepared, binarized tree that takes the words in an order in which it is continuous (section
    /// 3.4).
    /// </summary>
    /// <param name="order">The words in that order.</param>
    /// <param name="fetch">The actions that take a word before which so many others stand in the queue.</param>
    public static List<Move> Oracle(IEnumerable<Node> order, Func<int, IEnumerable<Move>> fetch)
    {
        (List<Move> moves, Stack<Node> stack, List<int> taken) = ([], [], []);
        foreach (Node word in order)
        {
            int takenBefore = ~taken.BinarySearch(word.Index);
            taken.Insert(takenBefore, word.Index);
            moves.AddRange(fetch(word.Index - takenBefore));
            Node focus = word;
            if (word.Parent is { Children.Length: 1 } unary)
            {
                moves.Add(new Move(MoveKind.Unary, (focus = unary).Label));
            }

            for (
                ;
                stack.TryPeek(out Node? below) && focus.Parent is { } parent && below.Parent == parent;
                stack.Pop(), focus = parent
            )
            {
                moves.Add(new Move(focus.IsHead ? MoveKind.Right : MoveKind.Left, parent.Label));
            }

            stack.Push(focus);
        }

        return [.. moves, new Move(MoveKind.Finish)];
    }

    public static IEnumerable<Move> BySkipping(int before) => [new Move(MoveKind.SkipShift, Count: before)];

    public static IEnumerable<Move> ByOneSwap(int before) =>
        [
            .. Enumerable.Repeat(new Move(MoveKind.Shift), before + 1),
            .. before > 0 ? [new Move(MoveKind.Swap, Count: before)] : Array.Empty<Move>(),
        ];

    public static IEnumerable<Move> BySingleSwaps(int before) =>
        [
            .. Enumerable.Repeat(new Move(MoveKind.Shift), before + 1),
            .. Enumerable.Repeat(new Move(MoveKind.Swap, Count: 1), before),
        ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int* Applicable(Forest forest, in State state, int* scratch)
    {
        Cell* cells = forest.Cells;
        ForestNode* nodes = forest.Nodes;
        ref ForestNode focus = ref nodes[state.Focus];
        int queued = state.HeldCount + forest.Length - state.Next,
            depth = cells[state.Stack].Depth;
        bool isWord = state.Focus > 0 && state.Focus <= forest.Length;
        if (state.Focus > forest.Length && Reductions[focus.Action].IsRoot)
        {
            return Mask((int)(state.IsFinal ? May.Idle : May.Finish));
        }

        May may = (queued > 0 ? May.Shift : May.None) | (isWord ? May.Unary : May.None);
        may |= queued == 0 && depth == (forest.Length == 1 ? 0 : 1) ? May.MakeOnlyRoot : May.None;
        if (depth > 0)
        {
            // With the queue empty, a step's only possible partner is the next node down, and two steps never join.
            may |=
                (focus.IsStep ? May.None : May.HeadLeft)
                | (nodes[cells[state.Stack].Node].IsStep ? May.None : May.HeadRight);
            may |=
                queued > 0 || (depth > 1 && !nodes[cells[cells[state.Stack].Below].Node].IsStep)
                    ? May.MakeStep
                    : May.None;
        }

        // Only bare words go back to the queue, and only past a word that followed them, so that swapping comes to an
        // end.
        int most = skips ? Math.Min(queued, reorderings.Length) - 1 : 0;
        for (
            int cell = state.Stack;
            !skips && isWord && cell != 0 && cells[cell].Node < state.Focus && most + 1 < reorderings.Length;
            cell = cells[cell].Below
        )
        {
            most++;
        }

        if (most <= 0)
        {
            return Mask((int)may);
        }

        new Span<int>(Mask((int)may), Width).CopyTo(new Span<int>(scratch, Width));
        for (int count = 1; count <= most; count++)
        {
            if (reorderings[count] >= 0)
            {
                scratch[reorderings[count]] = 0;
            }
        }

        return scratch;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Perform(Forest forest, ref State state, int action)
    {
        ref Move move = ref Moves[action];
        state.Last = move.Kind;
        switch (move.Kind)
        {
            case MoveKind.Shift or MoveKind.SkipShift:
                state.Stack = state.Focus == 0 ? 0 : forest.Push(state.Focus, state.Stack);
                Take(forest, ref state, move.Count);
                break;
            case MoveKind.Swap:
                for (int i = 0; i < move.Count; i++, state.HeldCount++)
                {
                    state.Held = forest.Push(forest.Cells[state.Stack].Node, state.Held);
                    state.Stack = forest.Cells[state.Stack].Below;
                }

                break;
            case MoveKind.Unary:
                state.Focus = forest.Reduce(action, Reductions[action], state.Focus, 0);
                break;
            case MoveKind.Left or MoveKind.Right:
                state.Focus = forest.Reduce(action, Reductions[action], forest.Cells[state.Stack].Node, state.Focus);
                state.Stack = forest.Cells[state.Stack].Below;
                break;
            case MoveKind.Finish:
                state.IsFinal = true;
                break;
        }
    }

    public override void Locate(Forest forest, in State state, int* nodes) => LocateFromFocus(forest, state, nodes);

    public override int QueueFront(in State state) => state.Held;

    private static bool Allows(May may, Move move, Reduction reduction) =>
        move.Kind switch
        {
            MoveKind.Idle => may.HasFlag(May.Idle),
            MoveKind.Finish => may.HasFlag(May.Finish),
            MoveKind.Shift or MoveKind.SkipShift or MoveKind.Swap => may.HasFlag(May.Shift) && !move.Reorders,
            _ => reduction.IsAllowed(move.Kind, may),
        };

    /// <summary>Makes the word at a place in the queue the focus.</summary>
    private static void Take(Forest forest, ref State state, int place)
    {
        if (place < state.HeldCount)
        {
            int cell = state.Held;
            for (int i = 0; i < place; i++)
            {
                cell = forest.Cells[cell].Below;
            }

            state.Focus = forest.Cells[cell].Node;
            (state.Held, state.HeldCount) = (
                forest.Graft(state.Held, place, forest.Cells[cell].Below),
                state.HeldCount - 1
            );
            return;
        }

        state.Focus = state.Next + place - state.HeldCount + 1;
        int skipped = 0;
        for (int word = state.Focus - 1; word > state.Next; word--)
        {
            skipped = forest.Push(word, skipped);
        }

        (state.Held, state.HeldCount, state.Next) = (
            skipped == 0 ? state.Held : forest.Graft(state.Held, state.HeldCount, skipped),
            place,
            state.Focus
        );
    }
}
