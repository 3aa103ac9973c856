namespace Espalier.Parsers.Neural;

/// <summary>
/// Decides a word's spine together with the labels of its dependents' arcs, so that they agree: every dependent joins a
/// level with the label of its arc, and every level gets a dependent.
/// </summary>
internal sealed class SpineChooser(Evidence evidence)
{
    /// <summary>The logarithm of how much less likely one rare spine is than all of them.</summary>
    private const float OneOfTheOthers = -2;

    /// <summary>What a spine's score loses for each pair of dependents whose levels make a gap.</summary>
    private const float Inversion = 3;

    private readonly Lexicon lexicon = evidence.Shape.Lexicon;
    private readonly int[] trial = new int[evidence.Length];

    /// <summary>The score of the best choice.</summary>
    /// <param name="word">The head.</param>
    /// <param name="arcs">Its dependents' arcs.</param>
    /// <param name="levels">Gets the level of each.</param>
    /// <param name="spine">Its class; if that is the one for all others, <paramref name="labels"/> tells more.</param>
    /// <param name="labels">The arc label of each level.</param>
    public float Choose(int word, ReadOnlySpan<int> arcs, Span<int> levels, out int spine, out int[] labels)
    {
        // A spine without phrases, and one made up from the arcs, are always there to fall back on.
        (spine, labels) = (arcs.IsEmpty ? Lexicon.EmptySpine : Lexicon.OtherSpine, []);
        float best = arcs.IsEmpty ? Evidence.Log(evidence.HasSpine(word, spine)) : float.NegativeInfinity;
        foreach (int candidate in evidence.LikelySpines(word))
        {
            if (
                candidate > Lexicon.OtherSpine
                && lexicon.SpineArcs[candidate] is var own
                && own.Length <= arcs.Length
                && own.Length > 0 == arcs.Length > 0
                && Evidence.Log(evidence.HasSpine(word, candidate)) is var prior
                && prior > best
                && prior + Assign(arcs, own) is var score
                && score > best
            )
            {
                (best, spine, labels) = (score, candidate, own);
                trial.AsSpan(0, arcs.Length).CopyTo(levels);
            }
        }

        float otherPrior = Evidence.Log(evidence.HasSpine(word, Lexicon.OtherSpine)) + OneOfTheOthers;
        if (
            !arcs.IsEmpty
            && otherPrior > best
            && FromArcs(arcs) is var madeUp
            && otherPrior + Assign(arcs, madeUp) is var otherScore
            && otherScore > best
        )
        {
            (best, spine, labels) = (otherScore, Lexicon.OtherSpine, madeUp);
            trial.AsSpan(0, arcs.Length).CopyTo(levels);
        }

        return best;
    }

    /// <summary>For each level that some dependent likes best, the label that is liked most there.</summary>
    private int[] FromArcs(ReadOnlySpan<int> arcs)
    {
        SortedDictionary<int, (float Probability, int Label)> byLevel = [];
        Span<int> place = [0];
        foreach (int arc in arcs)
        {
            Evidence.Highest(evidence.Labels(arc)[1..], float.MinValue, place);
            int label = Math.Max(0, place[0]) + 1,
                level = lexicon.Arcs[label].Level;
            byLevel[level] =
                byLevel.TryGetValue(level, out (float Probability, int) held)
                && held.Probability >= evidence.Labels(arc)[label]
                    ? held
                    : (evidence.Labels(arc)[label], label);
        }

        return [.. byLevel.Values.Select(choice => choice.Label)];
    }

    /// <summary>
    /// Puts each dependent on its best level; a level left empty then takes the one that minds least.
    /// </summary>
    private float Assign(ReadOnlySpan<int> arcs, int[] labels)
    {
        Span<int> levels = trial.AsSpan(0, arcs.Length);
        for (int i = 0; i < arcs.Length; i++)
        {
            Span<float> liking = evidence.Labels(arcs[i]);
            levels[i] = 0;
            for (int level = 1; level < labels.Length; level++)
            {
                levels[i] = liking[labels[level]] > liking[labels[levels[i]]] ? level : levels[i];
            }
        }

        for (int level = 0; level < labels.Length && labels.Length > 1; level++)
        {
            (int mover, float least) = (-1, float.PositiveInfinity);
            for (int i = 0; i < arcs.Length && !levels.Contains(level); i++)
            {
                float loss = Loss(arcs[i], labels, levels, levels[i], level);
                (mover, least) = loss < least ? (i, loss) : (mover, least);
            }

            if (mover >= 0)
            {
                levels[mover] = level;
            }
        }

        float score = labels.Length > 1 ? -Inversion * Untangle(arcs, labels, levels) : 0;
        for (int i = 0; i < arcs.Length; i++)
        {
            score += Evidence.Log(evidence.Labels(arcs[i])[labels[levels[i]]]);
        }

        return score;
    }

    /// <summary>
    /// A dependent that joins a lower level than a nearer one on its side makes a gap. Of two such neighbours one takes
    /// the other's level, if that costs less than <see cref="Inversion"/>. Returns how many pairs stay as they are.
    /// </summary>
    private int Untangle(ReadOnlySpan<int> arcs, int[] labels, Span<int> levels)
    {
        int left = 0;
        for (int i = 1; i < arcs.Length; i++)
        {
            (int word, int head) = evidence.Arcs[arcs[i]];
            bool areAfterHead = evidence.Arcs[arcs[i - 1]].Word > head;
            if (word < head ? levels[i - 1] < levels[i] : areAfterHead && levels[i - 1] > levels[i])
            {
                float forFirst = Loss(arcs[i - 1], labels, levels, levels[i - 1], levels[i]),
                    forSecond = Loss(arcs[i], labels, levels, levels[i], levels[i - 1]);
                if (Math.Min(forFirst, forSecond) < Inversion)
                {
                    levels[i] = levels[i - 1] = forFirst < forSecond ? levels[i] : levels[i - 1];
                }
                else
                {
                    left++;
                }
            }
        }

        return left;
    }

    /// <summary>What it costs to move an arc to another level. It may not leave its own empty.</summary>
    private float Loss(int arc, int[] labels, Span<int> levels, int from, int to) =>
        levels.Count(from) > 1
            ? Evidence.Log(evidence.Labels(arc)[labels[from]]) - Evidence.Log(evidence.Labels(arc)[labels[to]])
            : float.PositiveInfinity;
}
