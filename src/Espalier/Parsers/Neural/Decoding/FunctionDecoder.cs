using Espalier.Transforms.Heads;

namespace Espalier.Parsers.Neural.Decoding;

/// <summary>
/// Chooses the functions of a word's dependents. The network scores each arc alone, and so may give a verb two direct
/// objects. Where a function that is unique in the treebank occurs twice in a phrase, the dependent that loses least
/// takes its best function among the free ones (after Seeker and others 2010).
/// </summary>
internal static class FunctionDecoder
{
    /// <summary>A function is unique if at most this share of the phrases that have it have it twice.</summary>
    private const double MaxRepeatedShare = 0.005;

    /// <summary>A function that fewer phrases have is not known to be unique.</summary>
    private const int MinPhraseCount = 200;

    /// <summary>What a repetition costs, in log-probability. It stands if every other choice costs more.</summary>
    private static readonly float RepetitionPenalty = -MathF.Log((float)MaxRepeatedShare);

    /// <summary>Lists the functions that the phrases of a treebank hardly ever give to two dependents.</summary>
    public static IEnumerable<string> FindUniqueFunctions(IEnumerable<HeadOrderedTree> trees)
    {
        static IEnumerable<(string Function, int Count)> CountInEachPhrase(HeadOrderedTree tree) =>
            Enumerable
                .Range(0, tree.Heads.Length)
                .Where(word => tree.Heads[word] != word && tree.Functions[word].Length > 0)
                .CountBy(word => (Head: tree.Heads[word], Level: tree.Levels[word], Function: tree.Functions[word]))
                .Select(pair => (pair.Key.Function, pair.Value));

        return trees
            .SelectMany(CountInEachPhrase)
            .GroupBy(phrase => phrase.Function, phrase => phrase.Count)
            .Where(counts => counts.Count() >= MinPhraseCount)
            .Where(counts => counts.Count(count => count > 1) <= MaxRepeatedShare * counts.Count())
            .Select(counts => counts.Key);
    }

    /// <param name="scores">The scores of the sentence.</param>
    /// <param name="arcs">The arcs of one word's dependents: [dependents].</param>
    /// <param name="levels">The level of the word's spine that each joins: [dependents].</param>
    /// <param name="functions">Receives the function of each: [dependents].</param>
    public static void Decode(ArcScores scores, ReadOnlySpan<int> arcs, ReadOnlySpan<int> levels, Span<int> functions)
    {
        for (int i = 0; i < arcs.Length; i++)
        {
            functions[i] = TopScores.ArgMax(scores.FunctionScoresOf(arcs[i]));
        }

        for (int second = 1; second < arcs.Length; second++)
        {
            int first = FindRival(scores, second, functions[second], levels[..(second + 1)], functions);
            if (first < 0)
            {
                continue;
            }

            Alternative ofFirst = FindAlternative(scores, first, arcs[first], levels, functions);
            Alternative ofSecond = FindAlternative(scores, second, arcs[second], levels, functions);
            Alternative cheaper = ofFirst.Cost < ofSecond.Cost ? ofFirst : ofSecond;
            if (cheaper.Cost < RepetitionPenalty)
            {
                functions[cheaper.Dependent] = cheaper.Function;
            }
        }
    }

    /// <summary>Finds another dependent in the same phrase that has a given unique function, or returns -1.</summary>
    private static int FindRival(
        ArcScores scores,
        int dependent,
        int function,
        ReadOnlySpan<int> levels,
        ReadOnlySpan<int> functions
    )
    {
        for (int other = 0; other < levels.Length && scores.Vocabulary.IsUniqueFunction[function]; other++)
        {
            if (other != dependent && levels[other] == levels[dependent] && functions[other] == function)
            {
                return other;
            }
        }

        return -1;
    }

    /// <summary>Finds a dependent's best function among those that no other dependent rules out.</summary>
    private static Alternative FindAlternative(
        ArcScores scores,
        int dependent,
        int arc,
        ReadOnlySpan<int> levels,
        ReadOnlySpan<int> functions
    )
    {
        ReadOnlySpan<float> functionScores = scores.FunctionScoresOf(arc);
        Alternative best = new(dependent, functions[dependent], Cost: float.PositiveInfinity);
        for (int function = 0; function < functionScores.Length; function++)
        {
            float cost = functionScores[functions[dependent]] - functionScores[function];
            if (cost < best.Cost && FindRival(scores, dependent, function, levels, functions) < 0)
            {
                best = new Alternative(dependent, function, cost);
            }
        }

        return best;
    }

    /// <summary>Another function for a dependent, with the log-probability that it loses by that.</summary>
    private readonly record struct Alternative(int Dependent, int Function, float Cost);
}
