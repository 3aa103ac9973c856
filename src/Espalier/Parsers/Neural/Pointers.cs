namespace Espalier.Parsers.Neural;

/// <summary>
/// The four words that the network has each word point at. The head alone settles the structure; the others follow
/// from the heads, and so let the decoder ask whether a whole analysis hangs together.
/// </summary>
internal static class Pointers
{
    public const int Head = 0;

    /// <summary>The first and the last word under the top of the word's spine.</summary>
    public const int First = 1;
    public const int Last = 2;

    /// <summary>
    /// The dependent of the same head that is next nearer to it on that side; if there is none, the head.
    /// </summary>
    public const int Sibling = 3;

    public const int Count = 4;

    /// <summary>
    /// Fills a row of targets for each pointer, one after the other. False if the heads have a cycle.
    /// </summary>
    /// <param name="heads">The head of each word; itself under the root.</param>
    /// <param name="targets">Room for <see cref="Count"/> rows.</param>
    /// <param name="scratch">Room for one.</param>
    public static bool Derive(ReadOnlySpan<int> heads, Span<int> targets, Span<int> scratch)
    {
        int n = heads.Length,
            finished = 0;
        Span<int> first = targets.Slice(First * n, n),
            last = targets.Slice(Last * n, n),
            sibling = targets.Slice(Sibling * n, n),
            waiting = scratch[..n];
        heads.CopyTo(targets);
        waiting.Clear();
        for (int word = 0; word < n; word++)
        {
            (first[word], last[word], sibling[word]) = (word, word, word);
            waiting[heads[word]] += heads[word] == word ? 0 : 1;
        }

        // A word hands its edges up as soon as all its dependents have handed it theirs.
        for (int start = 0; start < n; start++)
        {
            for (int word = start; waiting[word] == 0; word = heads[word], finished++)
            {
                int head = heads[word];
                (first[head], last[head]) = (Math.Min(first[head], first[word]), Math.Max(last[head], last[word]));
                waiting[word] = -1;
                waiting[head]--;
            }
        }

        Span<int> nearest = scratch;
        for (int word = 0; word < n; word++)
        {
            nearest[word] = word;
            if (heads[word] < word)
            {
                (sibling[word], nearest[heads[word]]) = (nearest[heads[word]], word);
            }
        }

        for (int word = n - 1; word >= 0; word--)
        {
            nearest[word] = word;
            if (heads[word] > word)
            {
                (sibling[word], nearest[heads[word]]) = (nearest[heads[word]], word);
            }
        }

        return finished == n;
    }
}
