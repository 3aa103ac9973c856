using Espalier.Numerics;

namespace Espalier.Parsers.PseudoProjective.Latent;

/// <summary>How far an estimate departs from relative frequencies.</summary>
/// <param name="Rules">The share of a rule's probability that is the mean over its parent's states.</param>
/// <param name="Words">The same for a word's.</param>
/// <param name="Signature">
/// How many occurrences' worth a word's class counts for in its own distribution over states.
/// </param>
internal readonly record struct Smoothing(float Rules, float Words, float Signature)
{
    public static Smoothing Usual { get; } = new(0.01f, 0.1f, 2);
}

/// <summary>
/// The probabilities that some counts give: the M step. Thread-safe while nobody calls <see cref="Estimate"/>.
/// </summary>
internal sealed class LatentGrammar
{
    /// <summary>How many words' worth a wider class counts for in a narrower one.</summary>
    private const float ClassPrior = 10;

    private readonly Signatures signatures;
    private readonly Smoothing smoothing;

    // A row for each class with its distribution over states; one for each tag with the inverse of its own, and with
    // ones.
    private readonly float[] classes;
    private readonly float[] inverses;
    private readonly float[] ones;

    /// <param name="counts">To estimate from.</param>
    /// <param name="signatures">Those of the backbone.</param>
    /// <param name="smoothing">How.</param>
    /// <param name="isFinal">Whether the probabilities of the rules may overwrite their counts, to save memory.</param>
    public LatentGrammar(LatentCounts counts, Signatures signatures, Smoothing smoothing, bool isFinal = false)
    {
        (Counts, this.signatures, this.smoothing, Rules) = (
            counts,
            signatures,
            smoothing,
            isFinal ? counts.Values : new float[counts.Layout.FirstWord]
        );
        (classes, inverses) = (
            new float[signatures.Parents.Count * Layout.Stride],
            new float[Layout.States.Length * Layout.Stride]
        );
        ones = [.. inverses.Select((_, i) => i % Layout.Stride < Layout.States[i / Layout.Stride] ? 1 : 0)];
        Estimate();
    }

    public LatentCounts Counts { get; }

    public Layout Layout => Counts.Layout;

    /// <summary>The probability of each rule's children given its parent, laid out as the counts are.</summary>
    public float[] Rules { get; }

    /// <summary>Follows the counts after they have changed.</summary>
    public void Estimate()
    {
        float[] totals = Counts.Totals();
        EstimateRules(totals);
        EstimateClasses(totals);
    }

    /// <summary>Writes how much likelier a word is with each state of a tag than with the tag as a whole.</summary>
    /// <param name="tag">The symbol.</param>
    /// <param name="entry">The word's own counts, or -1.</param>
    /// <param name="signature">Its class.</param>
    /// <param name="ratios">Room for a row.</param>
    public void Emit(int tag, int entry, int signature, Span<float> ratios)
    {
        Row(classes, signature).CopyTo(ratios);
        if (entry >= 0)
        {
            float share = 1 / ((float)Layout.Backbone.Words.Entries[entry].Count + smoothing.Signature);
            Floats.Blend(Counts.OfWord(entry), share, ratios, share * smoothing.Signature);
        }

        Floats.Multiply(Row(inverses, tag), ratios);
        Floats.Blend(Row(ones, tag), smoothing.Words, ratios, 1 - smoothing.Words);
    }

    private Span<float> Row(float[] table, int row) => table.AsSpan(row * Layout.Stride, Layout.Stride);

    private void EstimateRules(float[] totals)
    {
        float[] room = new float[Layout.Stride * Layout.Stride];
        foreach ((Block block, XBarRule rule) in Layout.Blocks.Zip(Layout.Backbone.Rules))
        {
            Span<float> sum = room.AsSpan(0, block.Slab);
            sum.Clear();
            for (int parent = 0, at = block.Start; parent < block.Parents; parent++, at += block.Slab)
            {
                float total = totals[(rule.Parent * Layout.Stride) + parent];
                Floats.Blend(Counts.Values.AsSpan(at), total > 1e-20f ? 1 / total : 0, Rules.AsSpan(at, block.Slab), 0);
                Floats.AddScaled(Rules.AsSpan(at), 1, sum);
            }

            for (int parent = 0; parent < block.Parents; parent++)
            {
                Floats.Blend(
                    sum,
                    smoothing.Rules / block.Parents,
                    Rules.AsSpan(block.Start + (parent * block.Slab), block.Slab),
                    1 - smoothing.Rules
                );
            }
        }
    }

    private void EstimateClasses(float[] totals)
    {
        Array.Clear(classes);
        foreach (int entry in signatures.RareEntries)
        {
            Floats.AddScaled(Counts.OfWord(entry), 1, Row(classes, signatures.OfEntries[entry]));
        }

        for (int narrow = signatures.Parents.Count - 1; narrow >= Layout.States.Length; narrow--)
        {
            Floats.AddScaled(Row(classes, narrow), 1, Row(classes, signatures.Parents[narrow]));
        }

        foreach (int tag in Layout.Backbone.Words.Tags)
        {
            Span<float> own = Row(totals, tag);
            Floats.Blend(own, 0, own, 1 / Math.Max(1e-20f, Floats.Sum(own)));
            for (int state = 0; state < own.Length; state++)
            {
                Row(inverses, tag)[state] = own[state] > 1e-20f ? 1 / own[state] : 0;
            }
        }

        for (int number = 0; number < signatures.Parents.Count; number++)
        {
            (int parent, float share) = (
                signatures.Parents[number],
                1 / (Floats.Sum(Row(classes, number)) + ClassPrior)
            );
            Floats.Blend(
                parent < 0 ? Row(totals, number) : Row(classes, parent),
                share * ClassPrior,
                Row(classes, number),
                share
            );
        }
    }
}
