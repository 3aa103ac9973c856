using Espalier.Learning;
using Espalier.Models;
using Espalier.Parsers.Charts;
using Espalier.Text;

namespace Espalier.Parsers.PseudoProjective.Lexicalized;

/// <summary>The probabilities of the events of the <see cref="Story"/>.</summary>
internal sealed class LexicalizedModel : IRefinement
{
    private readonly BackOff events;
    private readonly Pool<HeadChart> charts;

    public LexicalizedModel(Backbone backbone, BackOff events)
    {
        Story story = new(backbone, this.events = events);
        charts = new(() => new HeadChart(backbone, story));
    }

    public IEnumerable<(string Name, int Count)> Sizes => [("parameters", events.Count)];

    public static LexicalizedModel Train(Backbone backbone, IEnumerable<Example> examples)
    {
        BackOff.Counter counter = new();
        Story story = new(backbone, counter);
        foreach (Example example in examples)
        {
            Tell(example, backbone, story);
        }

        return new(backbone, counter.Estimate());
    }

    /// <summary>Goes through the events of a tree, and returns the logarithm of its probability.</summary>
    public static double Tell(Example example, Backbone backbone, Story story)
    {
        (Edge[] edges, int words, double score) = (example.Edges, example.Entries.Length, 0);
        int[] parents = [.. edges.Select(_ => -1)];
        foreach (Edge edge in edges.Skip(words).Reverse())
        {
            XBarRule rule = backbone.Rules[edge.Rule];
            int ParentOf(int symbol) => story.IsStep(symbol) ? parents[edge.Head] : story.CategoryOf(rule.Parent);
            parents[edge.Left] = ParentOf(rule.Left);
            if (edge.Right >= 0)
            {
                parents[edge.Right] = ParentOf(rule.Right);
            }
        }

        List<(Constituent Constituent, double OfWord)> made =
        [
            .. example
                .Entries.Select(entry => backbone.Words.Entries[entry])
                .Select(word =>
                    (new Constituent(AtomOf(word.Word), word.Tag, -1), word.Count / backbone.Words.CountOfTag(word.Tag))
                ),
        ];
        foreach (Edge edge in edges.Skip(words))
        {
            XBarRule rule = backbone.Rules[edge.Rule];
            (int head, int other, int symbol) = rule.HasHeadRight
                ? (edge.Right, edge.Left, rule.Right)
                : (edge.Left, edge.Right, rule.Left);
            Constituent phrase = made[head].Constituent;
            double probability = story.IsStep(symbol)
                ? 1
                : story.Begin(edge.Rule, made[head].Constituent, parents[edge.Head], out phrase);
            probability *= story.Grow(edge.Rule, ref phrase);
            score += Math.Log(
                probability
                    * (other < 0 ? 1 : story.Depend(edge.Rule, phrase, made[other].Constituent, made[other].OfWord))
            );
            made.Add((phrase, made[head].OfWord));
        }

        return score + Math.Log(story.Top(made[^1].Constituent, made[^1].OfWord));
    }

    public bool Refine(Hypergraph forest, string[] forms, double threshold, int mostEdges)
    {
        using Pool<HeadChart>.Loan loan = charts.Borrow(out HeadChart chart);
        return chart.Refine(forest, [.. forms.Select(AtomOf)], threshold, mostEdges);
    }

    public void Save(ModelWriter writer) => events.Save(writer);

    private static int AtomOf(string form) => (int)Atom.Of(WordForms.Fold(form));
}
