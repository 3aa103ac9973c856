namespace Espalier.Parsers.Neural.Decoding;

/// <summary>
/// The objective of the <see cref="JointDecoder"/>. The score of a dependency tree is a weighted sum, over its words,
/// of the log-probabilities that all four pointers point where the tree says they must, and of the score of the word's
/// best spine given its dependents, less a penalty for each crossing arc.
/// </summary>
internal sealed class JointScorer
{
    private const float SpineWeight = 0.5f;

    /// <summary>
    /// What a crossing arc costs, in log-probability. Where the network is unsure, the likeliest heads of neighbouring
    /// words often belong to different readings, and then cross by accident.
    /// </summary>
    private const float CrossingPenalty = 1;

    /// <summary>In the order of <see cref="Pointers"/>: the head, the first word, the last word, the sibling.</summary>
    private static readonly float[] PointerWeights = [1, 0.5f, 0.5f, 0.75f];

    private readonly ArcScores scores;
    private readonly int[] targets; // [pointers, words]
    private readonly int[] scratch; // [words]

    // Few targets change from one tree to the next, so each pointer keeps its last term, which saves a logarithm.
    private readonly (int Target, float Term)[] cachedTerms; // [pointers, words]

    public JointScorer(ArcScores scores)
    {
        this.scores = scores;
        targets = new int[Pointers.Count * scores.Length];
        scratch = new int[scores.Length];
        cachedTerms = new (int, float)[targets.Length];
        Array.Fill(cachedTerms, (Target: -1, Term: 0f));
    }

    /// <summary>Returns the score of a tree, or negative infinity if the heads have a cycle.</summary>
    /// <param name="heads">The head of each word: [words].</param>
    /// <param name="spineScores">What <see cref="SpineDecoder.ScoreBestSpine"/> gives for each word: [words].</param>
    /// <param name="scoreToBeat">A tree that cannot score more than this gets negative infinity too.</param>
    public float ScoreTree(int[] heads, float[] spineScores, float scoreToBeat = float.NegativeInfinity)
    {
        if (!Pointers.TryDeriveTargets(heads, targets, scratch))
        {
            return float.NegativeInfinity;
        }

        int length = scores.Length;
        float score = 0;
        for (int pointer = 0; pointer < Pointers.Count; pointer++)
        {
            for (int word = 0; word < length; word++)
            {
                int index = (pointer * length) + word;
                int target = targets[index];
                if (cachedTerms[index].Target != target)
                {
                    float logProbability = ArcScores.ClampedLog(scores.PointerProbability(pointer, word, target));
                    cachedTerms[index] = (target, PointerWeights[pointer] * logProbability);
                }

                score += cachedTerms[index].Term;
            }
        }

        foreach (float spineScore in spineScores)
        {
            score += SpineWeight * spineScore;
        }

        // Counting the crossing arcs is slow, and can only lower the score.
        if (score <= scoreToBeat)
        {
            return float.NegativeInfinity;
        }

        return score - (CrossingPenalty * CrossingArcs.Count(heads, scores.IsPunctuation));
    }
}
