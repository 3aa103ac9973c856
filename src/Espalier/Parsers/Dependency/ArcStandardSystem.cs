using Espalier.Parsers.ShiftReduce;

namespace Espalier.Parsers.Dependency;

/// <summary>
/// The stack-projective system of MaltParser: shift, or join the top two words by an arc. Here an arc is a binary
/// reduction that carries the dependent's label, and a last unary one labels the word that remains.
/// </summary>
internal sealed unsafe class ArcStandardSystem : TransitionSystem
{
    private const int MayShift = 1,
        MayJoin = 2,
        IsFinal = 4;

    public ArcStandardSystem(Move[] moves)
        : base(moves) =>
        Tabulate(
            IsFinal + 1,
            (situation, action) =>
                moves[action].Kind switch
                {
                    MoveKind.Idle => situation == IsFinal,
                    MoveKind.Shift => (situation & MayShift) != 0,
                    MoveKind.Unary => situation == 0,
                    _ => (situation & MayJoin) != 0,
                }
        );

    /// <summary>
    /// The derivation of a projective tree with one word that is its own head. A word is attached once it has all its
    /// dependents.
    /// </summary>
    public static List<Move> Oracle(int[] heads, string[] labels)
    {
        int[] waiting = new int[heads.Length];
        Array.ForEach(heads, head => waiting[head]++);
        (List<Move> moves, Stack<int> stack) = ([], []);
        for (int word = 0; word < heads.Length; word++)
        {
            moves.Add(new Move(MoveKind.Shift));
            int top = word;
            while (stack.TryPeek(out int below) && (heads[below] == top || (heads[top] == below && waiting[top] == 0)))
            {
                moves.Add(
                    heads[below] == top ? new Move(MoveKind.Right, labels[below]) : new Move(MoveKind.Left, labels[top])
                );
                top = heads[below] == top ? top : below;
                waiting[top]--;
                stack.Pop();
            }

            stack.Push(top);
        }

        return [.. moves, new Move(MoveKind.Unary, labels[stack.Pop()])];
    }

    public override int* Applicable(Forest forest, in State state, int* scratch) =>
        Mask(state.IsFinal ? IsFinal : (state.Next < forest.Length ? MayShift : 0) | (state.Stack != 0 ? MayJoin : 0));

    public override void Perform(Forest forest, ref State state, int action)
    {
        switch (state.Last = Moves[action].Kind)
        {
            case MoveKind.Shift:
                state.Stack = state.Focus == 0 ? 0 : forest.Push(state.Focus, state.Stack);
                state.Focus = ++state.Next;
                break;
            case MoveKind.Unary:
                (state.Focus, state.IsFinal) = (forest.Reduce(action, Reductions[action], state.Focus, 0), true);
                break;
            case MoveKind.Left or MoveKind.Right:
                state.Focus = forest.Reduce(action, Reductions[action], forest.Cells[state.Stack].Node, state.Focus);
                state.Stack = forest.Cells[state.Stack].Below;
                break;
        }
    }

    public override void Locate(Forest forest, in State state, int* nodes) => LocateFromFocus(forest, state, nodes);
}
