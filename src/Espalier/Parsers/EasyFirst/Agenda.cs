using System.Runtime.CompilerServices;
using Espalier.Learning;
using Espalier.Numerics;

namespace Espalier.Parsers.EasyFirst;

/// <summary>
/// One thread's easy-first search: a <see cref="Row"/> with the scores of all actions at all its slots. After an action
/// only the slots that can see it are scored again, and a tournament over the slots finds the best in logarithmic time.
/// </summary>
internal sealed unsafe class Agenda
{
    public const int Forbidden = -(1 << 30);

    private const int Ring = 8;

    private readonly Grammar grammar;
    private readonly Templates templates;
    private readonly WeightTable weights;
    private readonly int[][] masks;
    private readonly int stride;
    private readonly AlignedBuffer<uint> table = new(EasyTemplates.Window * EasyTemplates.Attributes.Length);
    private readonly AlignedBuffer<uint> keys;
    private readonly AlignedBuffer<uint> found;
    private readonly AlignedBuffer<int> scores = new();

    // A heap-shaped tree whose leaves are the slots, and whose inner nodes each hold the better of their two children.
    private readonly AlignedBuffer<Choice> tournament = new();
    private int leaves;

    public Agenda(Grammar grammar, Templates templates, WeightTable weights)
    {
        (this.grammar, this.templates, this.weights, Row, stride) = (
            grammar,
            templates,
            weights,
            new Row(grammar),
            grammar.Width + WeightTable.Slack
        );
        (masks, keys, found) = (
            Row.Masks(Forbidden),
            new(Ring * (templates.Count + Templates.Overhang)),
            new(Ring * WeightTable.GatherRoom(templates.Count))
        );
    }

    public Row Row { get; }

    /// <summary>The best action anywhere; of equals, the leftmost.</summary>
    public Choice Best => tournament.Pointer[1];

    public Span<int> ScoresAt(int slot) => new(scores.Pointer + (slot * stride), grammar.Width);

    public void Start(Sentence analysed, Vocabulary vocabulary)
    {
        Row.Start(analysed, vocabulary);
        leaves = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)analysed.Length + 1);
        new Span<Choice>(tournament.Reserve(2 * leaves), 2 * leaves).Fill(new Choice(int.MinValue, 0, 0));
        scores.Reserve((analysed.Length + 1) * stride);
        ScoreAll();
    }

    /// <summary>Scores every slot anew, as is needed after the weights have changed.</summary>
    public void ScoreAll()
    {
        for (int slot = Row.Next(0); slot != 0;)
        {
            slot = Score(slot, Ring);
        }
    }

    public void Perform(int slot, int action)
    {
        Step step = grammar.Steps[action];
        int after = Row.Next(slot),
            first = slot,
            count = step.Kind == StepKind.Swap ? 4 : 3;
        Row.Perform(slot, step);
        if (Row.Next(slot) != after)
        {
            Enter(new Choice(int.MinValue, after, 0));
        }

        // A slot sees three nodes after it and two before.
        for (int back = 0; back < 3 && Row.Previous(first) != 0; back++, count++)
        {
            first = Row.Previous(first);
        }

        Score(first, count);
    }

    /// <summary>Changes the weights of an action for the features at a slot.</summary>
    public void Update(int slot, int action, int change)
    {
        Row.Describe(slot, table.Pointer);
        templates.Hash(table.Pointer, keys.Pointer);
        weights.Update(keys.Pointer, templates.Count, action, change);
    }

    /// <summary>
    /// Scores up to so many slots in a row, in stages that hide the wait for memory, and returns the next.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Score(int first, int most)
    {
        (int count, int room, int foundRoom) = (
            0,
            templates.Count + Templates.Overhang,
            WeightTable.GatherRoom(templates.Count)
        );
        for (int slot = first; slot != 0 && count < most; slot = Row.Next(slot), count++)
        {
            Row.Describe(slot, table.Pointer);
            templates.Hash(table.Pointer, keys.Pointer + (count * room));
            weights.Prefetch(keys.Pointer + (count * room), templates.Count);
        }

        for (int i = 0; i < count; i++)
        {
            weights.Gather(keys.Pointer + (i * room), templates.Count, found.Pointer + (i * foundRoom));
        }

        for (int i = 0; i < count; i++, first = Row.Next(first))
        {
            int* row = scores.Pointer + (first * stride);
            Row.Allow(first, masks, Forbidden, ScoresAt(first));
            weights.AddGathered(found.Pointer + (i * foundRoom), templates.Count, row);
            int action = RowKernels.Best.ArgMax(row, grammar.Width);
            Enter(new Choice(row[action], first, action));
        }

        return first;
    }

    private void Enter(Choice choice)
    {
        Choice* tree = tournament.Pointer;
        int place = leaves + choice.Slot;
        for (tree[place] = choice; (place /= 2) > 0;)
        {
            tree[place] = tree[(2 * place) + (tree[(2 * place) + 1].Score > tree[2 * place].Score ? 1 : 0)];
        }
    }
}

internal readonly record struct Choice(int Score, int Slot, int Action);
