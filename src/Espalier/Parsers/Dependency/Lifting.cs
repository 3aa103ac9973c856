namespace Espalier.Parsers.Dependency;

/// <summary>
/// Pseudo-projective dependencies with head+path marking (Nivre and Nilsson 2005). In both directions the arrays are
/// changed in place, and the one word that is its own head is the root.
/// </summary>
internal static class Lifting
{
    /// <summary>Lifts crossing arcs a step at a time, the shortest first, until none crosses.</summary>
    public static void Projectivize(int[] heads, MarkedLabel[] labels)
    {
        bool Crosses(int word) =>
            Enumerable
                .Range(Math.Min(word, heads[word]), Math.Abs(word - heads[word]))
                .Any(between => !IsUnder(heads, between, heads[word]));

        for (bool hasLifted = true; hasLifted;)
        {
            hasLifted = false;
            foreach (
                int word in Enumerable
                    .Range(0, heads.Length)
                    .OrderBy(word => Math.Abs(word - heads[word]))
                    .Where(Crosses)
            )
            {
                int head = heads[word];
                labels[word] =
                    labels[word].LiftedFrom < 0 ? labels[word] with { LiftedFrom = labels[head].Label } : labels[word];
                (labels[head], heads[word], hasLifted) = (labels[head] with { IsOnPath = true }, heads[head], true);
            }
        }
    }

    /// <summary>
    /// Lowers each lifted arc to the nearest word under its head that has the label it names: first along marked arcs
    /// alone, then along any. With no such word it stays.
    /// </summary>
    public static void Restore(int[] heads, MarkedLabel[] labels)
    {
        // An arc may have to go down another that was lifted too, so what fails is tried again after the others.
        List<int> lifted =
        [
            .. Enumerable.Range(0, heads.Length).Where(word => labels[word].LiftedFrom >= 0 && heads[word] != word),
        ];
        foreach (bool onPathOnly in (ReadOnlySpan<bool>)[true, true, false])
        {
            lifted.RemoveAll(word =>
            {
                int target = Find(heads, labels, word, onPathOnly);
                heads[word] = target >= 0 ? target : heads[word];
                return target >= 0;
            });
        }
    }

    private static int Find(int[] heads, MarkedLabel[] labels, int word, bool onPathOnly)
    {
        (int best, int bestDepth) = (-1, int.MaxValue);
        for (int candidate = 0; candidate < heads.Length; candidate++)
        {
            (int node, int depth) = (candidate, 0);
            while (
                labels[candidate].Label == labels[word].LiftedFrom
                && node != heads[word]
                && node != word
                && heads[node] != node
                && (labels[node].IsOnPath || !onPathOnly)
            )
            {
                (node, depth) = (heads[node], depth + 1);
            }

            bool isNearer =
                depth < bestDepth || (depth == bestDepth && Math.Abs(candidate - word) < Math.Abs(best - word));
            (best, bestDepth) = node == heads[word] && depth > 0 && isNearer ? (candidate, depth) : (best, bestDepth);
        }

        return best;
    }

    private static bool IsUnder(int[] heads, int word, int ancestor)
    {
        while (word != ancestor && heads[word] != word)
        {
            word = heads[word];
        }

        return word == ancestor;
    }
}
