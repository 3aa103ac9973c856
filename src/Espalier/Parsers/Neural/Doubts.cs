using Espalier.Transforms;

namespace Espalier.Parsers.Neural;

/// <summary>
/// What speaks for each phrase of a tree, as the few numbers from which <see cref="Calibration"/> makes its confidence.
/// </summary>
internal sealed class Doubts(Evidence evidence, HeadOrderedTree tree, int[] spines)
{
    public const int Count = 7;

    private readonly ILookup<int, int> dependents = Enumerable
        .Range(0, evidence.Length)
        .Where(word => tree.Heads[word] != word)
        .ToLookup(word => tree.Heads[word]);
    private readonly bool[] isInside = new bool[evidence.Length];
    private readonly float[] pull = new float[evidence.Length];
    private readonly List<int> members = [];

    public static double Logit(double probability) =>
        Math.Log((probability + 1e-4) / (1.0001 - Math.Min(probability, 1)));

    /// <summary>For the phrase at a place in a word's spine.</summary>
    public double[] Of(int head, int place)
    {
        int levels = tree.Spines[head].Projections.Take(place + 1).Count(projection => !projection.IsUnary);
        members.Clear();
        members.AddRange(dependents[head].Where(word => tree.Levels[word] < levels));
        for (int i = 0; i < members.Count; i++)
        {
            members.AddRange(dependents[members[i]]);
        }

        members.Add(head);
        bool isTop = levels == tree.Spines[head].Levels.Length;
        double edges =
            evidence.Points(Pointers.First, head, members.Min()) * evidence.Points(Pointers.Last, head, members.Max());
        double labels = dependents[head].Aggregate(1.0, (product, word) => product * LabelProbability(word));
        double[] features =
        [
            1,
            Logit(Closure(head)),
            Logit(labels),
            Logit(evidence.HasSpine(head, spines[head])),
            isTop ? Logit(edges) : 0,
            isTop ? 1 : 0,
            Math.Log(members.Count),
        ];
        return Array.TrueForAll(features, double.IsFinite) ? features : new double[Count];
    }

    private double LabelProbability(int word) =>
        evidence.Shape.Lexicon.ArcOf(tree.LabelOf(word), tree.Levels[word]) is >= 0 and var label
            ? evidence.Labels(evidence.ArcOf(word, tree.Heads[word]))[label]
            : 0;

    /// <summary>
    /// The probability, were heads independent, that the members stay together and no other word joins them.
    /// </summary>
    private double Closure(int head)
    {
        Array.Clear(isInside);
        Array.Clear(pull);
        members.ForEach(word => isInside[word] = true);
        foreach ((int word, int other) in evidence.Arcs)
        {
            // The head's dependents on higher levels are outside, and yet rightly point at it.
            bool counts =
                isInside[other] && other != word && !(other == head && !isInside[word] && tree.Heads[word] == head);
            pull[word] += counts ? evidence.Points(Pointers.Head, word, other) : 0;
        }

        double probability = 1;
        for (int word = 0; word < pull.Length; word++)
        {
            probability *=
                word == head || evidence.IsPunctuation[word] ? 1
                : isInside[word] ? pull[word]
                : Math.Max(0, 1 - pull[word]);
        }

        return probability;
    }
}
