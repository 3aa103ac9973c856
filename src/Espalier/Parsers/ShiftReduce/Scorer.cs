using System.Runtime.CompilerServices;
using Espalier.Learning;
using Espalier.Numerics;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>
/// Scores the actions of states, for one thread. A state goes through three stages, each of which starts the memory
/// reads that the next one needs and stays a few states ahead of it, so its scores are there only after
/// <see cref="Flush"/>.
/// </summary>
internal sealed unsafe class Scorer(TransitionSystem system, StateFeatures features, IFeatureWeights weights)
{
    private const int Ahead = 2;
    private const int Ring = 8;

    private readonly AlignedBuffer<NodeAtoms> table = new(StateFeatures.MostRows);
    private readonly AlignedBuffer<uint> keys = new();
    private readonly AlignedBuffer<uint> found = new();
    private readonly AlignedBuffer<Pending> pending = new(Ring);
    private int keyRoom;
    private int foundRoom;
    private int begun;

    public TransitionSystem System => system;

    public StateFeatures Features => features;

    public double Scale => weights.Scale;

    /// <summary>The room for a row of scores.</summary>
    public int Stride { get; } = system.Width + WeightTable.Slack;

    /// <summary>Makes room for the states of a sentence. Nothing may be pending.</summary>
    public void Expect(int words)
    {
        int most = features.Source.Length + (features.HasFullQueue ? words : 0);
        (keyRoom, foundRoom) = (
            Math.Max(keyRoom, (most + Templates.Overhang + 15) & -16),
            Math.Max(foundRoom, WeightTable.GatherRoom(most))
        );
        keys.Reserve(Ring * keyRoom);
        found.Reserve(Ring * foundRoom);
    }

    /// <summary>Adds what the features of the buffer alone give each action, if it starts at a position.</summary>
    public void AddBuffer(Forest forest, int position, int* row)
    {
        StateFeatures.DescribeBuffer(forest, position, table.Pointer);
        features.OfBuffer.Hash((uint*)table.Pointer, Keys(begun));
        Begin(features.OfBuffer.Count, row);
    }

    /// <summary>Fills a row with the scores of a state's actions.</summary>
    /// <param name="forest">That of the state.</param>
    /// <param name="state">What to score.</param>
    /// <param name="ofBuffers">A row from <see cref="AddBuffer"/> for each position, and then one of zeros.</param>
    /// <param name="row">The result.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Score(Forest forest, in State state, int* ofBuffers, int* row)
    {
        bool withBuffer = features.HasFullQueue || system.QueueFront(state) != 0;
        RowKernels.Best.Add(
            system.Applicable(forest, state, row),
            ofBuffers + ((withBuffer ? forest.Length + 1 : state.Next) * Stride),
            row,
            system.Width
        );
        Begin(Hash(forest, state, withBuffer), row);
    }

    public void Flush()
    {
        for (int i = 0; i < 2 * Ahead; i++)
        {
            Pass(begun + i);
        }

        begun = 0;
    }

    /// <summary>Changes the weights of an action for the features of a state. Nothing may be pending.</summary>
    public void Update(WeightTable learner, Forest forest, in State state, int action, int change) =>
        learner.Update(Keys(0), Hash(forest, state, withBuffer: true), action, change);

    private uint* Keys(int number) => keys.Pointer + ((number & (Ring - 1)) * keyRoom);

    private uint* Found(int number) => found.Pointer + ((number & (Ring - 1)) * foundRoom);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Hash(Forest forest, in State state, bool withBuffer)
    {
        uint* into = Keys(begun);
        features.Describe(system, forest, state, table.Pointer, withBuffer);
        features.OfRest.Hash((uint*)table.Pointer, into);
        if (!withBuffer)
        {
            return features.OfRest.Count;
        }

        features.OfBuffer.Hash((uint*)table.Pointer, into + features.OfRest.Count);
        int count = features.OfRest.Count + features.OfBuffer.Count;
        return count + (features.HasFullQueue ? StateFeatures.HashQueue(system, forest, state, into + count) : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Begin(int count, int* row)
    {
        weights.Prefetch(Keys(begun), count);
        pending.Pointer[begun & (Ring - 1)] = new Pending { Count = count, Row = row };
        Pass(begun++);
    }

    /// <summary>The second and the third stage, of the states that are so far behind one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pass(int newest)
    {
        if (newest - Ahead is var next && (uint)next < (uint)begun)
        {
            weights.Gather(Keys(next), pending.Pointer[next & (Ring - 1)].Count, Found(next));
        }

        if (newest - (2 * Ahead) is >= 0 and var due)
        {
            weights.AddGathered(
                Found(due),
                pending.Pointer[due & (Ring - 1)].Count,
                pending.Pointer[due & (Ring - 1)].Row
            );
        }
    }

    private struct Pending
    {
        public int Count;
        public int* Row;
    }
}
