namespace Espalier.Parsers.Neural.Decoding;

/// <summary>
/// Finds the non-projective arcs of a dependency tree: those that pass over a word which their head does not dominate.
/// Punctuation is left out, since many treebanks hang it from the root.
/// </summary>
internal static class CrossingArcs
{
    /// <param name="heads">The head of each word, without a cycle. A word under the root is its own head.</param>
    /// <param name="isPunctuation">Which words are punctuation.</param>
    public static int Count(ReadOnlySpan<int> heads, ReadOnlySpan<bool> isPunctuation)
    {
        int count = 0;
        for (int word = 0; word < heads.Length; word++)
        {
            if (!isPunctuation[word] && IsCrossing(heads, isPunctuation, word))
            {
                count++;
            }
        }

        return count;
    }

    private static bool IsCrossing(ReadOnlySpan<int> heads, ReadOnlySpan<bool> isPunctuation, int dependent)
    {
        int head = heads[dependent];
        int left = Math.Min(head, dependent);
        int right = Math.Max(head, dependent);
        for (int word = left + 1; word < right; word++)
        {
            // A word whose own head is under the arc too is dominated if that head is, which is checked in its turn.
            int parent = heads[word];
            bool isSettledByParent = parent != word && parent >= left && parent <= right && !isPunctuation[parent];
            if (!isSettledByParent && !isPunctuation[word] && !Dominates(heads, head, word))
            {
                return true;
            }
        }

        return false;
    }

    private static bool Dominates(ReadOnlySpan<int> heads, int head, int word)
    {
        int ancestor = word;
        while (ancestor != head && heads[ancestor] != ancestor)
        {
            ancestor = heads[ancestor];
        }

        return ancestor == head;
    }
}
