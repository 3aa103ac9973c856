using System.Runtime.InteropServices;
using Espalier.Parsers.Charts;

namespace Espalier.Parsers.PseudoProjective.Lexicalized;

/// <summary>
/// A phrase depends on its parent's label, which a parser that works upward has to guess. This says what the X-bar
/// grammar expects above each node of its forest. Scratch memory for one thread.
/// </summary>
internal sealed class Parentage(Backbone backbone, Story story)
{
    private readonly List<List<(int Label, double Mass)>> ofNodes = [];

    /// <summary>Labels with a posterior under the threshold are left out.</summary>
    public void Compute(Hypergraph forest, double threshold)
    {
        ofNodes.ForEach(some => some.Clear());
        ofNodes.AddRange(
            Enumerable.Range(0, Math.Max(0, forest.NodeCount - ofNodes.Count)).Select(_ => new List<(int, double)>())
        );
        Span<double> posteriors = forest.Posteriors(out _);
        Add(forest.Root, -1, 1);
        for (int i = posteriors.Length - 1; i >= 0; i--)
        {
            Edge edge = forest.Edges[i];
            if (edge.Rule == ForestBuilder.Identity)
            {
                PassOn(edge.Head, edge.Left, posteriors[i]);
            }
            else if (!edge.IsWord)
            {
                XBarRule rule = backbone.Rules[edge.Rule];
                foreach (
                    (int child, int symbol) in (ReadOnlySpan<(int, int)>)
                        [(edge.Left, rule.Left), (edge.Right, rule.Right)]
                )
                {
                    if (child >= 0 && story.IsStep(symbol))
                    {
                        PassOn(edge.Head, child, posteriors[i]);
                    }
                    else if (child >= 0)
                    {
                        Add(child, story.CategoryOf(rule.Parent), posteriors[i]);
                    }
                }
            }
        }

        ofNodes.ForEach(some => some.RemoveAll(one => one.Mass < threshold));
    }

    public ReadOnlySpan<(int Label, double Mass)> Of(int node) => CollectionsMarshal.AsSpan(ofNodes[node]);

    /// <summary>The posterior of a node under a label; 1 for a word's label of -1.</summary>
    public double ShareOf(int node, int label)
    {
        foreach ((int other, double mass) in Of(node))
        {
            if (other == label)
            {
                return mass;
            }
        }

        return label < 0 ? 1 : 0;
    }

    /// <summary>A step of binarization has the parent of its phrase.</summary>
    private void PassOn(int from, int to, double posterior)
    {
        double all = 0;
        foreach ((_, double mass) in Of(from))
        {
            all += mass;
        }

        foreach ((int label, double mass) in all > 0 ? Of(from) : [])
        {
            Add(to, label, posterior * mass / all);
        }
    }

    private void Add(int node, int label, double mass)
    {
        foreach (ref (int Label, double Mass) known in CollectionsMarshal.AsSpan(ofNodes[node]))
        {
            if (known.Label == label)
            {
                known.Mass += mass;
                return;
            }
        }

        ofNodes[node].Add((label, mass));
    }
}
