using Espalier.Transforms.Heads;

namespace Espalier.Parsers.Neural.Decoding;

/// <summary>
/// Given the heads, chooses each word's spine together with the labels of its dependents' arcs. The network predicts
/// the two apart, but they must agree: every dependent joins a level that has its arc's label, and every level gets a
/// dependent. A choice scores the spine's log-probability plus what <see cref="LevelAssigner"/> gives for the arcs.
/// </summary>
internal sealed class SpineDecoder(ArcScores scores)
{
    /// <summary>The logarithm of the share that any one rare spine has in the class of all of them.</summary>
    private const float RareSpineLogShare = -2;

    private readonly NeuralVocabulary vocabulary = scores.Vocabulary;
    private readonly LevelAssigner levelAssigner = new(scores);

    // Each has room for an entry for every dependent of one word.
    private readonly int[] arcsBuffer = new int[scores.Length];
    private readonly int[] trialLevels = new int[scores.Length];
    private readonly int[] bestLevels = new int[scores.Length];
    private readonly int[] functions = new int[scores.Length];

    /// <summary>The score of the best spine for a word, with the best labels for its dependents.</summary>
    public float ScoreBestSpine(int[] heads, int word) => ChooseSpine(word, CollectDependentArcs(heads, word)).Score;

    /// <summary>Completes a dependency tree with its spines, levels and functions.</summary>
    public LabelledParse Label(int[] heads, float score)
    {
        HeadOrderedTree tree = new(heads.Length);
        int[] spineClasses = new int[heads.Length];
        for (int word = 0; word < heads.Length; word++)
        {
            ReadOnlySpan<int> arcs = CollectDependentArcs(heads, word);
            SpineChoice choice = ChooseSpine(word, arcs);
            spineClasses[word] = choice.SpineClass;
            tree.Spines[word] = BuildSpine(choice);
            FunctionDecoder.Decode(scores, arcs, bestLevels.AsSpan(0, arcs.Length), functions);
            for (int i = 0; i < arcs.Length; i++)
            {
                int dependent = scores.Arcs[arcs[i]].Dependent;
                tree.Levels[dependent] = bestLevels[i];
                tree.Functions[dependent] = vocabulary.FunctionNameOf(functions[i]);
            }

            if (heads[word] == word)
            {
                int function = TopScores.ArgMax(scores.FunctionScoresOf(scores.FindArc(word, word)));
                tree.Functions[word] = vocabulary.FunctionNameOf(function);
            }

            tree.Heads[word] = heads[word];
        }

        return new LabelledParse(tree, spineClasses, score);
    }

    private Spine BuildSpine(SpineChoice choice) =>
        choice.SpineClass == NeuralVocabulary.RareSpine
            ? new Spine([.. choice.LevelLabels.Select(label => vocabulary.DefaultProjections[label])])
            : vocabulary.Spines[choice.SpineClass];

    /// <summary>The arcs of a word's dependents, from left to right. The result is valid until the next call.</summary>
    private ReadOnlySpan<int> CollectDependentArcs(int[] heads, int head)
    {
        int count = 0;
        for (int word = 0; word < heads.Length; word++)
        {
            if (heads[word] == head && word != head)
            {
                arcsBuffer[count++] = scores.FindArc(word, head);
            }
        }

        return arcsBuffer.AsSpan(0, count);
    }

    /// <summary>
    /// Tries the word's likeliest spines, and one that is put together from its dependents' arcs. Leaves the level of
    /// each dependent in <see cref="bestLevels"/>. Arcs can only lower a score, so a spine whose own log-probability is
    /// no better than the best choice so far is not tried.
    /// </summary>
    private SpineChoice ChooseSpine(int word, ReadOnlySpan<int> arcs)
    {
        // A word without dependents can always have the empty spine, and one with dependents a rare spine.
        SpineChoice best = arcs.IsEmpty
            ? new SpineChoice(NeuralVocabulary.EmptySpine, [], SpineLogProbability(word, NeuralVocabulary.EmptySpine))
            : new SpineChoice(NeuralVocabulary.RareSpine, [], float.NegativeInfinity);
        foreach (int spine in scores.LikelySpinesOf(word))
        {
            if (spine < 0 || spine == NeuralVocabulary.RareSpine)
            {
                continue;
            }

            int[] levelLabels = vocabulary.SpineArcLabels[spine];
            bool isEveryLevelFilled = levelLabels.Length <= arcs.Length;
            bool isEveryDependentPlaced = levelLabels.Length > 0 || arcs.IsEmpty;
            if (!isEveryLevelFilled || !isEveryDependentPlaced)
            {
                continue;
            }

            float logProbability = SpineLogProbability(word, spine);
            if (logProbability > best.Score)
            {
                TrySpine(spine, levelLabels, logProbability, arcs, ref best);
            }
        }

        if (!arcs.IsEmpty)
        {
            float logProbability = SpineLogProbability(word, NeuralVocabulary.RareSpine) + RareSpineLogShare;
            if (logProbability > best.Score)
            {
                TrySpine(NeuralVocabulary.RareSpine, InferLevelLabels(arcs), logProbability, arcs, ref best);
            }
        }

        return best;
    }

    private float SpineLogProbability(int word, int spine) =>
        ArcScores.ClampedLog(scores.SpineProbability(word, spine));

    /// <summary>Places the dependents on a spine, and makes that the best choice if it scores higher.</summary>
    private void TrySpine(
        int spine,
        int[] levelLabels,
        float logProbability,
        ReadOnlySpan<int> arcs,
        ref SpineChoice best
    )
    {
        Span<int> levels = trialLevels.AsSpan(0, arcs.Length);
        float score = logProbability + levelAssigner.AssignLevels(arcs, levelLabels, levels);
        if (score > best.Score)
        {
            best = new SpineChoice(spine, levelLabels, score);
            levels.CopyTo(bestLevels);
        }
    }

    /// <summary>
    /// Puts a spine together from the likeliest label of each arc. Where several arcs name the same level, the one that
    /// is surest decides its label. Levels that no arc names are left out.
    /// </summary>
    private int[] InferLevelLabels(ReadOnlySpan<int> arcs)
    {
        const int FirstPhraseLabel = NeuralVocabulary.RootArcLabel + 1;
        SortedDictionary<int, (int Label, float Probability)> bestByLevel = [];
        foreach (int arc in arcs)
        {
            ReadOnlySpan<float> probabilities = scores.LabelProbabilitiesOf(arc);
            int label = FirstPhraseLabel + TopScores.ArgMax(probabilities[FirstPhraseLabel..]);
            int level = vocabulary.ArcLabels[label].Level;
            bool hasSurerRival =
                bestByLevel.TryGetValue(level, out (int Label, float Probability) rival)
                && rival.Probability >= probabilities[label];
            if (!hasSurerRival)
            {
                bestByLevel[level] = (label, probabilities[label]);
            }
        }

        return [.. bestByLevel.Values.Select(best => best.Label)];
    }

    /// <param name="SpineClass">The spine's class, which for a rare spine does not say what it is.</param>
    /// <param name="LevelLabels">The arc label of each of its levels, from the lowest up.</param>
    /// <param name="Score">The score of the spine and of the dependents' arcs together.</param>
    private readonly record struct SpineChoice(int SpineClass, int[] LevelLabels, float Score);
}
