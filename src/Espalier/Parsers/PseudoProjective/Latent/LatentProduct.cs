using Espalier.Learning;
using Espalier.Models;
using Espalier.Numerics;
using Espalier.Parsers.Charts;

namespace Espalier.Parsers.PseudoProjective.Latent;

/// <summary>
/// One or more latent grammars. A projection of the first prunes the forest (Petrov and Klein 2007), and then an edge
/// weighs the product of its posteriors under all (Petrov 2010), so that the best derivation is that of
/// max-rule-product.
/// </summary>
internal sealed class LatentProduct : IRefinement
{
    /// <summary>No grammar alone can rule an edge out.</summary>
    private const double LeastPosterior = 1e-20;

    private readonly Signatures signatures;
    private readonly byte[] stored;
    private readonly LatentGrammar projection;
    private readonly Pool<Workspace> workspaces = new(() => new(new(), new(), []));

    /// <summary>
    /// Reads what <see cref="Store"/> wrote. The counts are kept in that form, and not as they are unpacked.
    /// </summary>
    public LatentProduct(ModelReader reader, Backbone backbone)
    {
        (stored, signatures) = (reader.Rest.ToArray(), new(backbone));
        LatentCounts[] counts = reader.ReadList(() => LatentCounts.Load(reader, backbone));
        reader.Require(counts.Length > 0);
        int[][] ancestors =
        [
            .. counts[0]
                .Layout.States.Select(states =>
                    Enumerable.Range(0, states).Select(state => reader.ReadInt(0, state)).ToArray()
                ),
        ];
        projection = new(counts[0].Merge(ancestors), signatures, Smoothing.Usual, isFinal: true);
        Grammars = [.. counts.Select(one => new LatentGrammar(one, signatures, Smoothing.Usual, isFinal: true))];
    }

    public LatentGrammar[] Grammars { get; }

    public IEnumerable<(string Name, int Count)> Sizes =>
        [("grammars", Grammars.Length), ("states of the first", Grammars[0].Layout.States.Sum())];

    /// <param name="grammars">The counts of each, as they save themselves.</param>
    /// <param name="ancestors">For each state of the first, its state in the projection.</param>
    public static ModelReader Store(IReadOnlyCollection<ModelWriter> grammars, int[][] ancestors)
    {
        ModelWriter writer = new();
        writer.WriteList(grammars, grammar => writer.WriteBytes(grammar.Bytes));
        Array.ForEach(ancestors, own => Array.ForEach(own, writer.Write));
        return new(writer.Bytes.ToArray(), 0, writer.Bytes.Length, "the new model");
    }

    public void Save(ModelWriter writer) => writer.WriteBytes(stored);

    public bool Refine(Hypergraph forest, string[] forms, double threshold, int mostEdges)
    {
        using Pool<Workspace>.Loan loan = workspaces.Borrow(out Workspace space);
        space.Words.Clear();
        foreach (ref Edge edge in forest.Edges)
        {
            if (edge.IsWord)
            {
                int entry = projection.Layout.Backbone.Words.Find(forms[edge.Position], edge.Rule);
                int signature =
                    entry < 0 ? signatures.Find(forms[edge.Position], edge.Rule) : signatures.OfEntries[entry];
                space.Words[edge.Head] = (entry, signature, (float)Math.Exp(edge.Weight));
            }

            edge = edge with { Weight = 0 };
        }

        foreach (LatentGrammar grammar in Grammars.Prepend(projection))
        {
            Span<double> posteriors = space.Posteriors.Take(forest.Edges.Length);
            if (forest.Root < 0 || !Score(grammar, forest, space, posteriors))
            {
                return false;
            }

            for (int i = 0; i < posteriors.Length && grammar != projection; i++)
            {
                ref Edge edge = ref forest.Edges[i];
                double posterior = posteriors[i] > LeastPosterior ? Math.Min(1, posteriors[i]) : LeastPosterior;
                edge =
                    edge.Rule == ForestBuilder.Identity
                        ? edge
                        : edge with
                        {
                            Weight = edge.Weight + Math.Log(posterior),
                        };
            }

            if (grammar == projection || (grammar == Grammars[0] && Grammars.Length > 1))
            {
                forest.Prune(posteriors, grammar == projection ? 3 * threshold : threshold);
            }
        }

        return true;
    }

    private static bool Score(LatentGrammar grammar, Hypergraph forest, Workspace space, Span<double> posteriors)
    {
        space.Chart.Clear(forest.NodeCount, grammar.Layout);
        foreach (ref Edge edge in forest.Edges)
        {
            if (edge.IsWord)
            {
                (int entry, int signature, float weight) = space.Words[edge.Head];
                Span<float> scores = space.Chart.InsideOf(edge.Head);
                grammar.Emit(edge.Rule, entry, signature, scores);
                Floats.Blend(scores, 0, scores, weight);
            }
        }

        if (!double.IsFinite(space.Chart.Inside(grammar, forest.Edges, forest.Root)))
        {
            return false;
        }

        space.Chart.Outside(grammar, forest.Edges, forest.Root, posteriors, []);
        return true;
    }

    /// <summary>The words are by their nodes.</summary>
    private sealed record Workspace(
        LatentChart Chart,
        Scratch<double> Posteriors,
        Dictionary<int, (int Entry, int Signature, float Weight)> Words
    );
}
