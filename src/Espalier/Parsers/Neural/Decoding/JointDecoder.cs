using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Espalier.Parsers.Neural.Decoding;

/// <summary>
/// Searches for the trees on which all of the network's predictions agree best. That objective, the
/// <see cref="JointScorer"/>'s, does not factor over arcs, so the search is local: it starts from the maximum spanning
/// tree, which asks only the head pointers, and climbs by changing one or two heads at a time.
/// </summary>
internal sealed class JointDecoder(ArcScores scores)
{
    /// <summary>How often hill climbing goes through all candidate arcs, at most.</summary>
    private const int MaxSweeps = 5;

    private readonly JointScorer scorer = new(scores);
    private readonly SpineDecoder spineDecoder = new(scores);

    // A neighbour is built in here, and is copied only if it is kept.
    private readonly int[] neighbourHeads = new int[scores.Length];
    private readonly float[] neighbourSpineScores = new float[scores.Length];

    /// <summary>Finds up to so many parses, the best first. Each gets its labels only when it is asked for.</summary>
    public IEnumerable<LabelledParse> Decode(int count)
    {
        ScoredHeads best = Climb(ScoreSpanningTree());
        List<ScoredHeads> found = count == 1 ? [best] : SearchBestFirst(best, count);
        return found.Select(tree => spineDecoder.Label(tree.Heads, tree.Score));
    }

    private static ulong HashHeads(ScoredHeads tree) =>
        XxHash3.HashToUInt64(MemoryMarshal.AsBytes(tree.Heads.AsSpan()));

    /// <summary>The dependent of a word that dominates a given other word, or -1 if there is none.</summary>
    private static int FindDependentDominating(int[] heads, int word, int other)
    {
        int ancestor = other;
        while (heads[ancestor] != word && heads[ancestor] != ancestor)
        {
            ancestor = heads[ancestor];
        }

        return heads[ancestor] == word ? ancestor : -1;
    }

    private ScoredHeads ScoreSpanningTree()
    {
        int[] heads = scores.SpanningTreeHeads;
        float[] spineScores = new float[heads.Length];
        for (int word = 0; word < heads.Length; word++)
        {
            spineScores[word] = spineDecoder.ScoreBestSpine(heads, word);
        }

        return new ScoredHeads(heads, spineScores, scorer.ScoreTree(heads, spineScores));
    }

    /// <summary>
    /// Tries the candidate arcs in turn, and keeps every change that raises the score, until all have failed in a row.
    /// </summary>
    private ScoredHeads Climb(ScoredHeads start)
    {
        ReadOnlySpan<CandidateArc> arcs = scores.Arcs;
        ScoredHeads best = start;
        int failuresInARow = 0;
        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            for (int arc = 0; arc < arcs.Length && failuresInARow < arcs.Length; arc++)
            {
                ScoredHeads? better = TryReattach(best, arcs[arc], scoreToBeat: best.Score);
                best = better ?? best;
                failuresInARow = better is null ? failuresInARow + 1 : 0;
            }
        }

        return best;
    }

    /// <summary>Collects the trees around the best one, always going on from the best tree on the agenda.</summary>
    private List<ScoredHeads> SearchBestFirst(ScoredHeads best, int count)
    {
        List<ScoredHeads> found = [];
        HashSet<ulong> seen = [HashHeads(best)];
        PriorityQueue<ScoredHeads, float> agenda = new();
        agenda.Enqueue(best, -best.Score);
        while (found.Count < count && agenda.TryDequeue(out ScoredHeads? tree, out _))
        {
            found.Add(tree);
            foreach (CandidateArc arc in scores.Arcs)
            {
                ScoredHeads? neighbour = TryReattach(tree, arc, scoreToBeat: float.NegativeInfinity);
                if (neighbour is not null && seen.Add(HashHeads(neighbour)))
                {
                    agenda.Enqueue(neighbour, -neighbour.Score);
                }
            }

            // No more than count trees will ever be taken from the agenda, so the rest need not be kept.
            if (agenda.Count > 2 * count)
            {
                agenda = new([.. agenda.UnorderedItems.OrderBy(item => item.Priority).Take(count)]);
            }
        }

        return [.. found.OrderByDescending(tree => tree.Score)];
    }

    /// <summary>
    /// Returns the tree in which an arc replaces the one that its dependent has. Where the new head is below that word,
    /// this alone would make a cycle; so the word's dependent that dominates the new head is promoted to the word's old
    /// place. Returns null if nothing changes, if the promotion is no candidate arc, or if the score is too low.
    /// </summary>
    private ScoredHeads? TryReattach(ScoredHeads tree, CandidateArc arc, float scoreToBeat)
    {
        (int word, int newHead) = arc;
        int oldHead = tree.Heads[word];
        if (newHead == oldHead)
        {
            return null;
        }

        tree.Heads.AsSpan().CopyTo(neighbourHeads);
        neighbourHeads[word] = newHead;
        bool wasUnderRoot = oldHead == word;
        bool movesToRoot = newHead == word;
        int promoted = movesToRoot ? -1 : FindDependentDominating(tree.Heads, word, newHead);
        if (promoted >= 0)
        {
            neighbourHeads[promoted] = wasUnderRoot ? promoted : oldHead;
            if (scores.FindArc(promoted, neighbourHeads[promoted]) < 0)
            {
                return null;
            }
        }

        // Only a word that gains or loses a dependent can get another spine.
        tree.SpineScores.AsSpan().CopyTo(neighbourSpineScores);
        neighbourSpineScores[oldHead] = spineDecoder.ScoreBestSpine(neighbourHeads, oldHead);
        neighbourSpineScores[newHead] = spineDecoder.ScoreBestSpine(neighbourHeads, newHead);
        if (promoted >= 0)
        {
            neighbourSpineScores[word] = spineDecoder.ScoreBestSpine(neighbourHeads, word);
        }

        float score = scorer.ScoreTree(neighbourHeads, neighbourSpineScores, scoreToBeat);
        return score > scoreToBeat ? new ScoredHeads([.. neighbourHeads], [.. neighbourSpineScores], score) : null;
    }

    /// <summary>An unlabelled dependency tree.</summary>
    /// <param name="Heads">The head of each word: [words].</param>
    /// <param name="SpineScores">The score of each word's best spine: [words].</param>
    /// <param name="Score">The score of the whole.</param>
    private sealed record ScoredHeads(int[] Heads, float[] SpineScores, float Score);
}
