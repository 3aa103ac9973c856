using System.Runtime.CompilerServices;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>
/// SR-GAP and SR-CGAP (Coavoux and Crabbé 2017, Figure 3 and section 2.4). The deque is the focus and the held cells.
/// Those lie right above the stack in the same branch, so that a GAP only moves a pointer.
/// </summary>
internal sealed unsafe class GapSystem : TransitionSystem
{
    private readonly bool isCompound;

    // The action for each number of gaps; SR-GAP has only the one for a single gap.
    private readonly int[] gapActions;

    public GapSystem(Move[] moves, bool isCompound)
        : base(moves)
    {
        this.isCompound = isCompound;
        int most = moves.Where(move => move.Kind == MoveKind.Gap).Select(move => move.Count).DefaultIfEmpty().Max();
        gapActions = [.. Enumerable.Range(0, most + 1).Select(count => NumberOf(new Move(MoveKind.Gap, Count: count)))];
        Tabulate((int)May.Idle + 1, (situation, action) => Allows((May)situation, moves[action], Reductions[action]));
    }

    /// <summary>The derivation of a prepared, binarized tree (section 2.3).</summary>
    public static List<Move> Oracle(Tree tree, bool isCompound)
    {
        List<Move> moves = [];
        List<Node> stack = [];
        foreach (Node word in tree.Words)
        {
            moves.Add(new Move(MoveKind.Shift));
            Node focus = word;
            if (word.Parent is { Children.Length: 1 } unary)
            {
                moves.Add(new Move(MoveKind.Unary, (focus = unary).Label));
            }
            else if (isCompound)
            {
                moves.Add(new Move(MoveKind.Ghost));
            }

            // The sibling is on the stack if it ends before the focus does.
            while (focus.Parent is { } parent && parent.Last == word.Index)
            {
                int place = stack.FindLastIndex(node => node.Parent == parent),
                    gaps = stack.Count - 1 - place;
                moves.AddRange(
                    isCompound
                        ? [new Move(MoveKind.Gap, Count: gaps)]
                        : Enumerable.Repeat(new Move(MoveKind.Gap, Count: 1), gaps)
                );
                moves.Add(new Move(focus.IsHead ? MoveKind.Right : MoveKind.Left, parent.Label));
                stack.RemoveAt(place);
                focus = parent;
            }

            stack.Add(focus);
        }

        return moves;
    }

    /// <summary>The actions besides reductions that the system needs, given those that its derivations have.</summary>
    public static IEnumerable<Move> Essentials(IEnumerable<Move> seen, bool isCompound) =>
        [
            new Move(MoveKind.Idle),
            new Move(MoveKind.Shift),
            .. isCompound
                ? Enumerable
                    .Range(0, seen.Select(move => move.Count).DefaultIfEmpty().Max() + 1)
                    .Select(count => new Move(MoveKind.Gap, Count: count))
                    .Append(new Move(MoveKind.Ghost))
                : [new Move(MoveKind.Gap, Count: 1)],
        ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int* Applicable(Forest forest, in State state, int* scratch)
    {
        if (state.IsFinal)
        {
            return Mask((int)May.Idle);
        }

        ref Cell top = ref forest.Cells[state.Stack];
        bool hasWords = state.Next < forest.Length,
            focusIsStep = forest.Nodes[state.Focus].IsStep;
        May shift = hasWords && state.Last != MoveKind.Gap ? May.Shift : May.None;
        May root =
            !hasWords && top.Depth + state.HeldCount == (forest.Length == 1 ? 0 : 1) ? May.MakeOnlyRoot : May.None;
        if (isCompound && state.Last != MoveKind.Gap)
        {
            return state.Last == MoveKind.Shift
                ? Mask((int)(May.Unary | (forest.Length == 1 ? root : May.None)))
                : CompoundGaps(forest, state, shift, scratch);
        }

        May may = shift | root;
        if (top.Depth > 0)
        {
            may |= (focusIsStep ? May.None : May.HeadLeft) | (forest.Nodes[top.Node].IsStep ? May.None : May.HeadRight);
            may |= hasWords || HasPartnerLeft(forest, state) ? May.MakeStep : May.None;
        }

        if (!isCompound)
        {
            may |= top.Depth >= 2 && (!focusIsStep || forest.Cells[top.Below].Complete > 0) ? May.Gap : May.None;
            may |= state.Last == MoveKind.Shift ? May.Unary : May.None;
        }

        return Mask((int)may);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Perform(Forest forest, ref State state, int action)
    {
        ref Move move = ref Moves[action];
        state.Last = move.Kind;
        switch (move.Kind)
        {
            case MoveKind.Shift:
                state.Stack = state.Held = state.Focus == 0 ? 0 : forest.Push(state.Focus, state.Stack);
                state.Focus = ++state.Next;
                break;
            case MoveKind.Unary:
                state.Focus = forest.Reduce(action, Reductions[action], state.Focus, 0);
                state.IsFinal = Reductions[action].IsRoot;
                break;
            case MoveKind.Left or MoveKind.Right:
                Cell top = forest.Cells[state.Stack];
                state.Focus = forest.Reduce(action, Reductions[action], top.Node, state.Focus);
                state.Stack = state.Held = forest.Graft(state.Held, state.HeldCount, top.Below);
                state.HeldCount = 0;
                state.IsFinal = Reductions[action].IsRoot;
                break;
            case MoveKind.Gap:
                state.HeldCount += move.Count;
                for (int i = 0; i < move.Count; i++)
                {
                    state.Stack = forest.Cells[state.Stack].Below;
                }

                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Locate(Forest forest, in State state, int* nodes)
    {
        Cell* cells = forest.Cells;
        for (int i = 0, cell = state.Stack; i < 4; i++, cell = cells[cell].Below)
        {
            nodes[i] = cells[cell].Node;
            nodes[7 + i] = forest.Word(state.Next + i);
        }

        nodes[4] = state.Focus;
        nodes[5] = state.HeldCount > 0 ? cells[state.Held].Node : 0;
        nodes[6] = state.HeldCount > 1 ? cells[cells[state.Held].Below].Node : 0;
    }

    private static bool Allows(May may, Move move, Reduction reduction) =>
        move.Kind switch
        {
            MoveKind.Idle => may.HasFlag(May.Idle),
            MoveKind.Shift => may.HasFlag(May.Shift),
            MoveKind.Gap => may.HasFlag(May.Gap),
            MoveKind.Ghost => may.HasFlag(May.Unary) && !may.HasFlag(May.MakeOnlyRoot),
            _ => reduction.IsAllowed(move.Kind, may),
        };

    /// <summary>
    /// Whether, after a reduction, a complete node would be left for a step to join. SR-CGAP must also be able to reach
    /// it, which the paper's table leaves out.
    /// </summary>
    private bool HasPartnerLeft(Forest forest, in State state)
    {
        Cell* cells = forest.Cells;
        if (!isCompound)
        {
            return cells[state.Held].Complete > (forest.Nodes[cells[state.Stack].Node].IsStep ? 0 : 1);
        }

        for (int cell = state.Held, reach = gapActions.Length; cell != 0 && reach > 0; cell = cells[cell].Below)
        {
            if (cell != state.Stack && reach-- > 0 && !forest.Nodes[cells[cell].Node].IsStep)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A compound gap is allowed where a reduction can follow it: two steps never join.</summary>
    private int* CompoundGaps(Forest forest, in State state, May shift, int* scratch)
    {
        new Span<int>(Mask((int)shift), Width).CopyTo(new Span<int>(scratch, Width));
        for (
            int count = 0, cell = state.Stack;
            count < gapActions.Length && cell != 0;
            count++, cell = forest.Cells[cell].Below
        )
        {
            scratch[gapActions[count]] =
                forest.Nodes[state.Focus].IsStep && forest.Nodes[forest.Cells[cell].Node].IsStep ? Forbidden : 0;
        }

        return scratch;
    }
}
