using System.IO.Hashing;
using System.Runtime.InteropServices;
using Espalier.Transforms;

namespace Espalier.Parsers.Neural;

/// <summary>A head for each word, with its score and the parts of that which belong to each word's spine.</summary>
internal sealed record Analysis(int[] Heads, float[] SpineScores, float Score);

/// <summary>
/// Finds the trees on which all of the network's opinions agree best. It starts from the maximum spanning tree, which
/// asks only the head pointers, and changes a head or two at a time for as long as the whole gets better.
/// </summary>
internal sealed class Decoder(Evidence evidence)
{
    // What the opinions on labels and spines count for, and that of each pointer.
    private const float LabelWeight = 0.5f;
    private static readonly float[] PointerWeights = [1, 0.5f, 0.5f, 0.75f];

    private readonly int n = evidence.Length;
    private readonly SpineChooser chooser = new(evidence);
    private readonly int[] targets = new int[Pointers.Count * evidence.Length];
    private readonly int[] scratch = new int[evidence.Length];
    private readonly int[] levels = new int[evidence.Length];
    private readonly int[] trialHeads = new int[evidence.Length];
    private readonly float[] trialScores = new float[evidence.Length];

    // For each pointer of each word, the last target whose logarithm was taken; few change from one tree to the next.
    private readonly (int Target, float Log)[] remembered =
    [
        .. Enumerable.Repeat((-1, 0f), Pointers.Count * evidence.Length),
    ];

    /// <summary>Up to so many analyses, the best first.</summary>
    public List<Analysis> Search(int count)
    {
        int[] heads = evidence.Spanning;
        Analysis best = Score(
            heads,
            [.. Enumerable.Range(0, n).Select(word => SpineScore(heads, word))],
            float.NegativeInfinity
        )!;
        for (int round = 0, changes = 1; changes > 0 && round < 5; round++)
        {
            changes = 0;
            foreach ((int word, int head) in evidence.Arcs)
            {
                if (Neighbour(best, word, head, above: best.Score) is { } other)
                {
                    (best, changes) = (other, changes + 1);
                }
            }
        }

        return count == 1 ? [best] : Surroundings(best, count);
    }

    /// <summary>
    /// Completes an analysis with its spines and labels. <paramref name="spines"/> gets each word's class.
    /// </summary>
    public HeadOrderedTree Complete(int[] heads, int[] spines)
    {
        Lexicon lexicon = evidence.Shape.Lexicon;
        HeadOrderedTree tree = new(n);
        Span<int> function = [0];
        for (int word = 0; word < n; word++)
        {
            Span<int> arcs = ArcsInto(heads, word);
            chooser.Choose(word, arcs, levels, out spines[word], out int[] labels);
            tree.Spines[word] =
                spines[word] == Lexicon.OtherSpine
                    ? new Spine([.. labels.Select(label => lexicon.Usual[label])])
                    : lexicon.Spines[spines[word]];
            for (int i = 0; i < arcs.Length; i++)
            {
                tree.Levels[evidence.Arcs[arcs[i]].Word] = levels[i];
            }

            Evidence.Highest(evidence.Functions(evidence.ArcOf(word, heads[word])), float.MinValue, function);
            (tree.Heads[word], tree.Functions[word]) = (
                heads[word],
                lexicon.Functions[Math.Max(0, function[0])] is not Node.NoLabel and var name ? name : ""
            );
        }

        return tree;
    }

    private static ulong Fingerprint(Analysis analysis) =>
        XxHash3.HashToUInt64(MemoryMarshal.AsBytes(analysis.Heads.AsSpan()));

    /// <summary>Goes on from the best analysis, always with the best that is waiting.</summary>
    private List<Analysis> Surroundings(Analysis best, int count)
    {
        List<Analysis> found = [];
        HashSet<ulong> seen = [Fingerprint(best)];
        PriorityQueue<Analysis, float> waiting = new([(best, 0)]);
        while (found.Count < count && waiting.TryDequeue(out Analysis? next, out _))
        {
            found.Add(next);
            foreach ((int word, int head) in evidence.Arcs)
            {
                if (Neighbour(next, word, head, float.NegativeInfinity) is { } other && seen.Add(Fingerprint(other)))
                {
                    waiting.Enqueue(other, -other.Score);
                }
            }

            waiting =
                waiting.Count <= 2 * count
                    ? waiting
                    : new([.. waiting.UnorderedItems.OrderBy(item => item.Priority).Take(count)]);
        }

        return [.. found.OrderByDescending(analysis => analysis.Score)];
    }

    /// <summary>
    /// The analysis in which a word has another head. If that head is under the word, the branch that it is in takes
    /// the word's old place. Null if that needs an arc that is not considered, or does not score above a bound.
    /// </summary>
    private Analysis? Neighbour(Analysis from, int word, int head, float above)
    {
        int old = from.Heads[word],
            branch = head;
        if (old == head)
        {
            return null;
        }

        int[] heads = trialHeads;
        from.Heads.AsSpan().CopyTo(heads);
        while (head != word && heads[branch] != word && heads[branch] != branch)
        {
            branch = heads[branch];
        }

        heads[word] = head;
        bool turns = head != word && from.Heads[branch] == word;
        if (turns)
        {
            heads[branch] = old == word ? branch : old;
        }

        if (turns && evidence.ArcOf(branch, heads[branch]) < 0)
        {
            return null;
        }

        from.SpineScores.AsSpan().CopyTo(trialScores);
        foreach (int changed in (ReadOnlySpan<int>)(turns ? [old, head, word] : [old, head]))
        {
            trialScores[changed] = SpineScore(heads, changed);
        }

        return Score(heads, trialScores, above);
    }

    private Analysis? Score(int[] heads, float[] spineScores, float above)
    {
        if (!Pointers.Derive(heads, targets, scratch))
        {
            return null;
        }

        float score = 0;
        for (int pointer = 0, cell = 0; pointer < Pointers.Count; pointer++)
        {
            for (int word = 0; word < n; word++, cell++)
            {
                if (remembered[cell].Target != targets[cell])
                {
                    remembered[cell] = (
                        targets[cell],
                        PointerWeights[pointer] * Evidence.Log(evidence.Points(pointer, word, targets[cell]))
                    );
                }

                score += remembered[cell].Log;
            }
        }

        for (int word = 0; word < n; word++)
        {
            score += LabelWeight * spineScores[word];
        }

        return score > above ? new Analysis([.. heads], [.. spineScores], score) : null;
    }

    private float SpineScore(int[] heads, int word) =>
        chooser.Choose(word, ArcsInto(heads, word), levels, out _, out _);

    private Span<int> ArcsInto(int[] heads, int head)
    {
        int count = 0;
        for (int word = 0; word < n; word++)
        {
            if (heads[word] == head && word != head)
            {
                scratch[count++] = evidence.ArcOf(word, head);
            }
        }

        return scratch.AsSpan(0, count);
    }
}
