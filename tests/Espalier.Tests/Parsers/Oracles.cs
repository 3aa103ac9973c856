using Espalier.Numerics;
using Espalier.Parsers.ShiftReduce;

namespace Espalier.Tests;

/// <summary>Drives a transition system by hand.</summary>
internal static unsafe class Oracles
{
    [field: ThreadStatic]
    private static Forest SharedForest => field ??= new();

    /// <summary>
    /// Performs what <paramref name="choose"/> picks from the allowed actions, until the state is final.
    /// </summary>
    public static Tree Run(TransitionSystem system, ITreeBuilder builder, Sentence sentence, Func<int[], int> choose)
    {
        Forest forest = SharedForest;
        forest.Reset(sentence, new([], 1), Detail.Words);
        AlignedBuffer<int> scratch = new(system.Width);
        int[] Allowed(State state) =>
            [
                .. new Span<int>(system.Applicable(forest, state, scratch.Pointer), system.Width)
                    .ToArray()
                    .Index()
                    .Where(cell => cell.Item == 0)
                    .Select(cell => cell.Index),
            ];

        State state = default;
        while (!state.IsFinal)
        {
            Assert.NotEmpty(Allowed(state));
            system.Perform(forest, ref state, choose(Allowed(state)));
        }

        Assert.Equal([system.NumberOf(new Move(MoveKind.Idle))], Allowed(state));
        Assert.Equal(sentence.Length, forest.Nodes[state.Focus].Size);
        return builder.Build(forest, state.Focus, system.Moves, new Draft(sentence));
    }

    /// <summary>
    /// Performs a derivation, each action of which must be allowed, and the last of which must end it.
    /// </summary>
    public static Tree Replay(
        TransitionSystem system,
        ITreeBuilder builder,
        Sentence sentence,
        IEnumerable<Move> derivation
    )
    {
        Queue<int> actions = new(derivation.Select(system.NumberOf));
        Tree tree = Run(
            system,
            builder,
            sentence,
            allowed =>
            {
                Assert.Contains(actions.Peek(), allowed);
                return actions.Dequeue();
            }
        );
        Assert.Empty(actions);
        return tree;
    }
}
