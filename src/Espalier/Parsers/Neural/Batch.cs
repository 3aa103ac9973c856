namespace Espalier.Parsers.Neural;

/// <summary>
/// Sentences that go through the network together. A matrix has a row for each word, sentence after sentence. They are
/// in order of falling length, so at each step of an LSTM those that are still under way are the first ones.
/// </summary>
internal sealed class Batch
{
    private readonly int[] starts;

    public Batch(IReadOnlyList<Sentence> longestFirst)
    {
        Sentences = longestFirst;
        starts = new int[Count + 1];
        for (int i = 0; i < Count; i++)
        {
            starts[i + 1] = starts[i] + Sentences[i].Length;
        }
    }

    public IReadOnlyList<Sentence> Sentences { get; }

    public int Count => Sentences.Count;

    public int Words => starts[^1];

    /// <summary>Sorts items by falling length, and cuts them into runs of about so many words.</summary>
    public static List<T[]> Group<T>(IEnumerable<T> items, Func<T, int> lengthOf, int words)
    {
        T[] sorted = [.. items.OrderByDescending(lengthOf)];
        long total = sorted.Sum(item => (long)lengthOf(item)),
            count = Math.Max(1, (total + (words / 2)) / words),
            done = 0;
        List<T[]> groups = [];
        for (int first = 0, end = 0; first < sorted.Length; first = end)
        {
            do
            {
                done += lengthOf(sorted[end++]);
            } while (
                end < sorted.Length
                && done < total * (groups.Count + 1) / count
                && done - (total * groups.Count / count) < 2 * words
            );

            groups.Add(sorted[first..end]);
        }

        return groups;
    }

    public int Start(int sentence) => starts[sentence];

    public int Length(int sentence) => starts[sentence + 1] - starts[sentence];

    /// <summary>The row of the word that a sentence is at after so many steps, forward (0) or backward (1).</summary>
    public int RowAt(int sentence, int step, int direction) =>
        direction == 0 ? starts[sentence] + step : starts[sentence + 1] - 1 - step;

    /// <summary>
    /// The end of the sentences, of those from <paramref name="first"/> to <paramref name="end"/>, that have such a
    /// step.
    /// </summary>
    public int UnderWay(int first, int end, int step)
    {
        while (end > first && Length(end - 1) <= step)
        {
            end--;
        }

        return end;
    }
}
