using Espalier.Transforms;

namespace Espalier.Evaluation;

/// <summary>
/// Counts over a treebank. Discontinuity is measured with punctuation attached, since a gap that holds nothing but a
/// comma hanging from the root says nothing about the language.
/// </summary>
internal sealed class TreebankStatistics
{
    public long Sentences { get; private set; }

    public long Words { get; private set; }

    public int LongestSentence { get; private set; }

    public long SecondaryEdges { get; private set; }

    /// <summary>Trees that have a crossing branch just as they are, even if only over punctuation.</summary>
    public long CrossingAsAnnotated { get; private set; }

    public long IllNested { get; private set; }

    public HashSet<string> Vocabulary { get; } = [];

    public Dictionary<string, long> Tags { get; } = [];

    public Dictionary<string, long> Functions { get; } = [];

    /// <summary>
    /// For each label of a phrase other than the root: how many there are, and how many are discontinuous.
    /// </summary>
    public Dictionary<string, (long All, long Discontinuous)> Labels { get; } = [];

    /// <summary>How many trees, and how many phrases, have each gap degree.</summary>
    public SortedDictionary<int, (long Trees, long Phrases)> GapDegrees { get; } = [];

    public long Phrases => Labels.Values.Sum(count => count.All);

    public long DiscontinuousPhrases => Labels.Values.Sum(count => count.Discontinuous);

    public long DiscontinuousTrees => GapDegrees.Where(degree => degree.Key > 0).Sum(degree => degree.Value.Trees);

    /// <summary>Whether no two phrases interleave, as a b a b. If any two do, so do two siblings.</summary>
    public static bool IsWellNested(Tree tree) =>
        tree.Nodes.All(phrase =>
        {
            // The blocks of well-nested siblings open and close like brackets.
            Stack<Node> open = [];
            foreach (
                (Node child, int start, int end) in phrase
                    .Children.Where(child => child.IsDiscontinuous)
                    .SelectMany(child => tree.YieldOf(child).Blocks.Select(block => (child, block.Start, block.End)))
                    .OrderBy(block => block.Start)
            )
            {
                if (start > child.First && open.Pop() != child)
                {
                    return false;
                }

                if (end <= child.Last)
                {
                    open.Push(child);
                }
            }

            return true;
        });

    public void Add(Tree annotated)
    {
        Tree tree = Punctuation.Attach(annotated);
        (Sentences, Words, LongestSentence) = (
            Sentences + 1,
            Words + tree.Length,
            Math.Max(LongestSentence, tree.Length)
        );
        CrossingAsAnnotated += annotated.IsDiscontinuous ? 1 : 0;
        IllNested += IsWellNested(tree) ? 0 : 1;
        int treeDegree = 0;
        foreach (Node node in tree.Nodes.AsSpan()[..^1])
        {
            SecondaryEdges += node.SecondaryEdges.Length;
            Count(Functions, node.Function);
            if (node.Token is { } token)
            {
                Vocabulary.Add(token.Word);
                Count(Tags, token.Tag);
                continue;
            }

            int degree = node.IsDiscontinuous ? tree.YieldOf(node).FanOut - 1 : 0;
            (long all, long discontinuous) = Labels.GetValueOrDefault(node.Label);
            Labels[node.Label] = (all + 1, discontinuous + Math.Sign(degree));
            CountDegree(degree, trees: 0, phrases: 1);
            treeDegree = Math.Max(treeDegree, degree);
        }

        CountDegree(treeDegree, trees: 1, phrases: 0);
    }

    private static void Count(Dictionary<string, long> counts, string? name)
    {
        if (name is not null)
        {
            counts[name] = counts.GetValueOrDefault(name) + 1;
        }
    }

    private void CountDegree(int degree, int trees, int phrases) =>
        GapDegrees[degree] = (
            GapDegrees.GetValueOrDefault(degree).Trees + trees,
            GapDegrees.GetValueOrDefault(degree).Phrases + phrases
        );
}
