using System.Runtime.CompilerServices;
using Espalier.Learning;
using Espalier.Numerics;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>
/// A derivation so far: its last action, the item before, its total score and the state that it leads to.
/// </summary>
internal struct Item
{
    public long Score;
    public int Previous;
    public int Action;
    public State State;
}

/// <summary>
/// One thread's beam search over any transition system. Items are numbered as they are made, and the beam is a run of
/// them, best first. Actions are scored for all items, but performed only for those that survive.
/// </summary>
internal sealed unsafe class BeamSearch(Scorer scorer)
{
    /// <summary>In place of an item: there is no gold derivation to follow.</summary>
    public const int NoGold = -1;

    private readonly TransitionSystem system = scorer.System;
    private readonly RowKernels kernels = RowKernels.Best;
    private readonly AlignedBuffer<Item> items = new(1024);
    private readonly AlignedBuffer<int> scores = new();
    private readonly AlignedBuffer<int> bufferScores = new();
    private readonly AlignedBuffer<Offer> offers = new();
    private readonly int stride = scorer.Stride;
    private int width;
    private long lag;
    private int itemCount;

    public Forest Forest { get; } = new();

    /// <summary>The best item of the beam.</summary>
    public int First { get; private set; }

    /// <summary>The number of items in the beam.</summary>
    public int Count { get; private set; }

    /// <summary>Whether all items of the beam are final; the shorter derivations have been padded with IDLE.</summary>
    public bool IsFinished { get; private set; }

    public ref Item this[int item] => ref items.Pointer[item];

    /// <summary>
    /// Starts on a sentence. An item that is more than <paramref name="lag"/> updates behind the best is dropped,
    /// unless that is 0.
    /// </summary>
    public void Start(Sentence analysed, Vocabulary vocabulary, int beam, int lag = 0)
    {
        this.lag = lag == 0 ? long.MaxValue / 2 : (long)(lag * scorer.Scale);
        Forest.Reset(analysed, vocabulary, scorer.Features.Detail);
        (width, First, Count, itemCount, IsFinished) = (beam, 0, 1, 1, false);
        items.Pointer[0] = default;
        scorer.Expect(analysed.Length);
        scores.Reserve((beam + 1) * stride);
        offers.Reserve(beam);
        ScoreBuffers(from: 0);
    }

    /// <summary>
    /// Takes one step. In training it also extends the gold item by the gold action, in the beam or outside it, and
    /// returns that; every other action from the gold item gets the <paramref name="margin"/> on top.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Advance(int gold = NoGold, int goldAction = 0, int margin = 0)
    {
        (int first, int count) = (First, Count);

        // A gold item that fell off the beam was made right after it, so it is simply one more to score.
        for (int i = 0; i < (gold == first + count ? count + 1 : count); i++)
        {
            scorer.Score(Forest, this[first + i].State, bufferScores.Pointer, scores.Pointer + (i * stride));
        }

        scorer.Flush();
        Item* all = items.Reserve(itemCount + width + 1);
        long goldScore = 0;
        if (gold != NoGold)
        {
            int* row = scores.Pointer + ((gold - first) * stride);
            goldScore = all[gold].Score + row[goldAction];
            for (int action = 0; margin > 0 && action < system.Width; action++)
            {
                row[action] += action == goldAction ? 0 : margin;
            }
        }

        for (int i = 0; i < count; i++)
        {
            Renew(i, all[first + i].Score);
        }

        (First, IsFinished) = (itemCount, true);
        int nextGold = NoGold;
        for (Count = 0; Count < width && BestOffer(count) is >= 0 and var winner; Count++)
        {
            Offer offer = offers.Pointer[winner];
            if (Count > 0 && offer.Score < all[First].Score - lag)
            {
                break;
            }

            nextGold = first + winner == gold && offer.Action == goldAction ? itemCount : nextGold;
            IsFinished &= all[Extend(first + winner, offer.Action, offer.Score)].State.IsFinal;
            if (Count + 1 < width)
            {
                scores.Pointer[(winner * stride) + offer.Action] = TransitionSystem.Forbidden;
                Renew(winner, all[first + winner].Score);
            }
        }

        return gold != NoGold && nextGold == NoGold ? Extend(gold, goldAction, goldScore) : nextGold;
    }

    /// <summary>Goes on from one item alone, with the weights as they are now.</summary>
    public void Restart(int item)
    {
        (First, Count, IsFinished) = (item, 1, this[item].State.IsFinal);
        ScoreBuffers(from: this[item].State.Next);
    }

    /// <summary>Changes the weights of the action that made an item, for the features of the state before it.</summary>
    public void Update(WeightTable learner, int item, int change) =>
        scorer.Update(learner, Forest, this[this[item].Previous].State, this[item].Action, change);

    /// <summary>What the buffer's features add to each action, once for each position that it can start at.</summary>
    private void ScoreBuffers(int from)
    {
        int size = (Forest.Length + 2) * stride;
        new Span<int>(bufferScores.Reserve(size), size).Clear();
        for (int position = from; position <= Forest.Length; position++)
        {
            scorer.AddBuffer(Forest, position, bufferScores.Pointer + (position * stride));
        }

        scorer.Flush();
    }

    /// <summary>Finds the best action that an item of the beam has left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Renew(int place, long score)
    {
        int* row = scores.Pointer + (place * stride);
        int action = kernels.ArgMax(row, system.Width);
        offers.Pointer[place] = new Offer(
            row[action] > TransitionSystem.Forbidden / 2 ? score + row[action] : long.MinValue,
            action
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BestOffer(int count)
    {
        (int winner, long best) = (-1, long.MinValue);
        for (int i = 0; i < count; i++)
        {
            long score = offers.Pointer[i].Score;
            long better = -(score > best ? 1 : 0);
            winner += (i - winner) & (int)better;
            best ^= (best ^ score) & better;
        }

        return winner;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Extend(int previous, int action, long score)
    {
        // In place: a copy of a state that was just written field by field would wait for those writes.
        ref Item item = ref this[itemCount];
        item.Score = score;
        item.Previous = previous;
        item.Action = action;
        item.State = this[previous].State;
        system.Perform(Forest, ref item.State, action);
        return itemCount++;
    }

    private readonly record struct Offer(long Score, int Action);
}
