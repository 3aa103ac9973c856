namespace Espalier.Evaluation;

/// <summary>
/// The leaf-ancestor score (Sampson and Babarczy 2003): how alike each word's line of ancestors is in the two trees.
/// A line also marks the highest phrase that starts at the word, that ends there, that resumes there after a gap, and
/// that breaks off there before one.
/// </summary>
internal static class LeafAncestor
{
    // The space keeps the marks apart from any label.
    private const string Starts = " (";
    private const string Ends = " )";
    private const string Resumes = " [";
    private const string Breaks = " ]";

    /// <summary>Lines longer than this, which only a degenerate tree has, are compared near the word alone.</summary>
    private const int LongestLine = 200;

    /// <summary>The mean over the words that count, from 0 to 1.</summary>
    public static double Score(Bracketing gold, Bracketing parsed, int[] kept) =>
        kept.Length == 0
            ? 1
            : kept.Select(
                    (position, index) =>
                    {
                        List<string> a = Line(gold, position, index);
                        List<string> b = Line(parsed, position, index);
                        return a.Count + b.Count == 0 ? 1 : 1 - ((double)EditDistance(a, b) / (a.Count + b.Count));
                    }
                )
                .Average();

    private static List<string> Line(Bracketing side, int position, int index)
    {
        List<Bracket> ancestors = [];
        for (
            Node? node = side.Tree.Nodes[position].Parent;
            node is not null && ancestors.Count < LongestLine;
            node = node.Parent
        )
        {
            if (side[node] is { } bracket)
            {
                ancestors.Add(bracket);
            }
        }

        int Highest(Func<Yield, bool> test) => ancestors.FindLastIndex(bracket => test(bracket.Yield));
        int starts = Highest(yield => yield.First == index),
            resumes = Highest(yield => yield.First < index && !yield.Contains(index - 1));
        int ends = Highest(yield => yield.Last == index),
            breaks = Highest(yield => yield.Last > index && !yield.Contains(index + 1));
        List<string> line = [];
        for (int i = 0; i < ancestors.Count; i++)
        {
            line.AddRange(
                i == starts ? [Starts]
                : i == resumes ? [Resumes]
                : []
            );
            line.Add(ancestors[i].Label);
            line.AddRange(
                i == ends ? [Ends]
                : i == breaks ? [Breaks]
                : []
            );
        }

        return line;
    }

    private static int EditDistance(List<string> a, List<string> b)
    {
        int[] row = [.. Enumerable.Range(0, b.Count + 1)];
        foreach (string symbol in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Count; j++)
            {
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(diagonal + (symbol == b[j - 1] ? 0 : 1), 1 + Math.Min(row[j], row[j - 1]))
                );
            }
        }

        return row[^1];
    }
}
