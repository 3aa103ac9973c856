using System.Runtime.InteropServices;
using Espalier.Models;
using Espalier.Numerics;

namespace Espalier.Parsers.PseudoProjective.Lexicalized;

/// <summary>What a model does with an event: count it, or say how likely it is.</summary>
internal interface IEvents
{
    /// <param name="outcome">What happens.</param>
    /// <param name="floor">Its probability in no context.</param>
    /// <param name="contexts">Hashes of what it is conditioned on, from the coarsest to the finest.</param>
    double Probability(int outcome, double floor, params ReadOnlySpan<ulong> contexts);
}

/// <summary>
/// Conditional probabilities, each a mixture of the relative frequency in a context and the estimate in the coarser
/// ones. A context is trusted by how often it was seen for each different outcome (Witten and Bell). Immutable.
/// </summary>
internal sealed class BackOff(Dictionary<ulong, float> weights) : IEvents
{
    public int Count => weights.Count;

    /// <summary>A context with some more conditions.</summary>
    public static ulong With(ulong context, params ReadOnlySpan<int> conditions)
    {
        foreach (int condition in conditions)
        {
            context = Rng.Mix((context * 0x9E3779B97F4A7C15) + (uint)condition);
        }

        return context;
    }

    public static BackOff Load(ModelReader reader)
    {
        ReadOnlySpan<ulong> keys = reader.ReadArray<ulong>();
        ReadOnlySpan<float> values = reader.ReadArray<float>();
        reader.Require(keys.Length == values.Length);
        Dictionary<ulong, float> weights = new(keys.Length);
        for (int i = 0; i < keys.Length; i++)
        {
            reader.Require(values[i] is > 0 and <= 1 && weights.TryAdd(keys[i], values[i]));
        }

        return new(weights);
    }

    public void Save(ModelWriter writer)
    {
        writer.WriteArray<ulong>([.. weights.Keys]);
        writer.WriteArray<float>([.. weights.Values]);
    }

    // A context's weight is the share that it leaves to the coarser ones; an outcome's in it is what it adds.
    public double Probability(int outcome, double floor, params ReadOnlySpan<ulong> contexts)
    {
        foreach (ulong context in contexts)
        {
            if (weights.TryGetValue(context, out float left))
            {
                floor = (floor * left) + (weights.TryGetValue(KeyOf(context, outcome), out float own) ? own : 0);
            }
        }

        return floor;
    }

    private static ulong KeyOf(ulong context, int outcome) => ~With(context, outcome);

    /// <summary>Collects the events of a treebank.</summary>
    public sealed class Counter : IEvents
    {
        /// <summary>How many occurrences of a context weigh as much as each of its different outcomes.</summary>
        private const double Doubt = 4;

        private readonly Dictionary<(ulong Context, int Outcome), int> counts = [];

        public double Probability(int outcome, double floor, params ReadOnlySpan<ulong> contexts)
        {
            foreach (ulong context in contexts)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(counts, (context, outcome), out _)++;
            }

            return 1;
        }

        public BackOff Estimate()
        {
            Dictionary<ulong, float> weights = [];
            foreach (
                IGrouping<ulong, KeyValuePair<(ulong Context, int Outcome), int>> context in counts.GroupBy(pair =>
                    pair.Key.Context
                )
            )
            {
                double left = Doubt * context.Count(),
                    all = left + context.Sum(pair => pair.Value);
                weights[context.Key] = (float)(left / all);
                foreach (((_, int outcome), int count) in context)
                {
                    weights[KeyOf(context.Key, outcome)] = (float)(count / all);
                }
            }

            return new(weights);
        }
    }
}
