using System.Numerics;
using System.Runtime.InteropServices;
using Espalier.Parsers.Charts;

namespace Espalier.Parsers.Lcfrs;

/// <summary>
/// Algorithm 1 of van Cranenburgh, Scha and Sangati (2011): items leave an agenda from the likeliest down, and every
/// deduction goes into the forest, whose nodes are the items. Scratch memory for one thread.
/// </summary>
internal sealed class AgendaParser(RuleIndex index)
{
    // A limit on items alone would bound neither the memory of their edges, nor the time spent on pairs that fail.
    private const int EdgesPerItem = 12;
    private const int TriesPerItem = 500;

    private readonly List<Item> items = [];
    private readonly List<ulong> yields = [];
    private readonly List<int> finished = [];
    private readonly List<Finished>[] bySymbol = [.. index.Unaries.Select(_ => new List<Finished>())];
    private readonly PriorityQueue<int, double> agenda = new();
    private readonly int[] fanOuts = index.Grammar.FanOuts;
    private int[] table = [];
    private int[] bounds = [];
    private ulong[] union = [];
    private Sieve? sieve;
    private long tries;

    /// <summary>After a parse, grouped in the order in which the items left the agenda.</summary>
    public Hypergraph Forest { get; } = new();

    /// <summary>Whether the last search ended at its limit.</summary>
    public bool HitLimit { get; private set; }

    /// <summary>Fills the forest. False if there is no parse, or none within so many items.</summary>
    public bool Parse(TagChoice[][] words, Sieve? pruning, int mostItems)
    {
        Reset(words.Length, pruning);
        foreach ((int position, TagChoice[] choices) in words.Index())
        {
            Array.Clear(union);
            union[position / 64] = 1UL << position;
            foreach ((int tag, double weight) in choices)
            {
                Deduce(tag, Edge.OverWord(0, tag, position, Math.Log(weight)), Math.Log(weight));
            }
        }

        while (!HitLimit && agenda.TryDequeue(out int item, out _))
        {
            // An item whose score went up is on the agenda twice.
            if (items[item].Rank < 0)
            {
                Finish(item);
                HitLimit =
                    items.Count > mostItems
                    || Forest.Edges.Length > (long)EdgesPerItem * mostItems
                    || tries > (long)TriesPerItem * mostItems;
            }
        }

        if (Forest.Root < 0 || HitLimit)
        {
            return false;
        }

        Forest.Group(CollectionsMarshal.AsSpan(finished));
        return true;
    }

    /// <summary>Keeps only some items, and puts the forest in the order from the bottom up.</summary>
    public void Keep(List<int> some)
    {
        Forest.Group([.. some.OrderBy(SizeOf).ThenBy(item => item == Forest.Root).ThenBy(item => items[item].Rank)]);
        Forest.Prune();
    }

    private static int Hash(int symbol, ReadOnlySpan<ulong> yield)
    {
        ulong hash = (ulong)symbol * 0xBF58476D1CE4E5B9;
        foreach (ulong bits in yield)
        {
            hash = (hash ^ (hash >> 29) ^ bits) * 0x9E3779B97F4A7C15;
        }

        return (int)(hash >> 33);
    }

    private Span<ulong> YieldOf(int item) => CollectionsMarshal.AsSpan(yields).Slice(item * union.Length, union.Length);

    private int SizeOf(int item)
    {
        int size = 0;
        foreach (ulong bits in YieldOf(item))
        {
            size += BitOperations.PopCount(bits);
        }

        return size;
    }

    private void Reset(int length, Sieve? pruning)
    {
        finished.ForEach(item => bySymbol[items[item].Symbol].Clear());
        items.Clear();
        yields.Clear();
        finished.Clear();
        agenda.Clear();
        Forest.Clear();
        (table, bounds, union) = (new int[1 << 10], new int[length + 2], new ulong[(length / 64) + 1]);
        (sieve, tries, HitLimit) = (pruning, 0, false);
    }

    /// <summary>Moves an item to the chart, and deduces all that follows from it and those that are there.</summary>
    private void Finish(int item)
    {
        CollectionsMarshal.AsSpan(items)[item].Rank = finished.Count;
        finished.Add(item);
        (int symbol, double score) = (items[item].Symbol, items[item].Score);
        YieldOf(item).CopyTo(union);
        BitYields.Bounds(union, bounds);
        Finished self = new(union[0], item, bounds[0], bounds[(2 * fanOuts[symbol]) - 1], score);
        bySymbol[symbol].Add(self);
        Forest.Root = symbol == 0 && bounds[1] - bounds[0] == bounds.Length - 2 ? item : Forest.Root;
        foreach (RuleIndex.Step step in index.Unaries[symbol])
        {
            Deduce(step.Parent, new Edge(0, step.Rule, item, -1, step.Weight), score + step.Weight);
        }

        // The first machine word and the two ends rule most partners out.
        ulong neighbours = union.Length == 1 ? (self.Bits << 1) | (self.Bits >> 1) : 0;
        foreach (ref readonly RuleIndex.Partner partner in index.Partners[symbol].AsSpan())
        {
            tries += bySymbol[partner.Symbol].Count;
            foreach (ref readonly Finished other in CollectionsMarshal.AsSpan(bySymbol[partner.Symbol]))
            {
                if (
                    ((other.Bits & self.Bits) == 0)
                    & (other.First > self.First == partner.IsOnRight)
                    & (
                        !partner.Touches
                        | (
                            neighbours != 0
                                ? (other.Bits & neighbours) != 0
                                : other.First <= self.End & self.First <= other.End
                        )
                    )
                )
                {
                    Combine(partner.IsOnRight ? self : other, partner.IsOnRight ? other : self, partner.Steps);
                }
            }
        }
    }

    private void Combine(Finished left, Finished right, RuleIndex.Step[] steps)
    {
        ulong code = BitYields.Join(YieldOf(left.Item), YieldOf(right.Item), union);
        foreach (ref readonly RuleIndex.Step step in steps.AsSpan())
        {
            if (step.Code == code)
            {
                Deduce(
                    step.Parent,
                    new Edge(0, step.Rule, left.Item, right.Item, step.Weight),
                    step.Weight + left.Score + right.Score
                );
            }
        }
    }

    /// <summary>Records an edge to the item of a symbol over <see cref="union"/>.</summary>
    private void Deduce(int symbol, in Edge edge, double score)
    {
        if (sieve is { } pruning)
        {
            BitYields.Bounds(union, bounds);
            if (!pruning.Passes(symbol, bounds, fanOuts[symbol]))
            {
                return;
            }
        }

        int item = FindOrAdd(symbol);
        Forest.Add(edge with { Head = item });
        if (score > items[item].Score)
        {
            CollectionsMarshal.AsSpan(items)[item].Score = score;
            agenda.Enqueue(item, -score);
        }
    }

    private int FindOrAdd(int symbol)
    {
        ref int slot = ref Slot(symbol, union);
        if (slot > 0)
        {
            return slot - 1;
        }

        items.Add(new Item(symbol, double.NegativeInfinity, -1));
        yields.AddRange(union.AsSpan());
        slot = Forest.AddNode() + 1;
        if (items.Count * 2 > table.Length)
        {
            table = new int[table.Length * 4];
            for (int item = 0; item < items.Count; item++)
            {
                Slot(items[item].Symbol, YieldOf(item)) = item + 1;
            }
        }

        return items.Count - 1;
    }

    /// <summary>
    /// The place in the open hash table that holds an item's number plus one, or else is free for it.
    /// </summary>
    private ref int Slot(int symbol, ReadOnlySpan<ulong> yield)
    {
        for (int place = Hash(symbol, yield); ; place++)
        {
            ref int slot = ref table[place & (table.Length - 1)];
            if (slot == 0 || (items[slot - 1].Symbol == symbol && YieldOf(slot - 1).SequenceEqual(yield)))
            {
                return ref slot;
            }
        }
    }

    /// <summary>The rank is its place among the finished items, or -1.</summary>
    private record struct Item(int Symbol, double Score, int Rank);

    private readonly record struct Finished(ulong Bits, int Item, int First, int End, double Score);
}
