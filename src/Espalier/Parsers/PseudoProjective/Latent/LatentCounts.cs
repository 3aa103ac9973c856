using Espalier.Models;
using Espalier.Numerics;
using Espalier.Parsers.Charts;

namespace Espalier.Parsers.PseudoProjective.Latent;

/// <summary>
/// How often the treebank is expected to use each rule and word with each choice of latent states. All else follows
/// from these counts: the probabilities, a split, a merge, and the coarser grammars for pruning.
/// </summary>
internal sealed class LatentCounts(Layout layout)
{
    /// <summary>A stored model leaves smaller counts out.</summary>
    private const float Negligible = 1e-4f;

    public Layout Layout => layout;

    public float[] Values { get; } = new float[layout.Size];

    /// <summary>The treebank's own counts, with one state for each symbol.</summary>
    public static LatentCounts Of(Backbone backbone)
    {
        LatentCounts counts = new(new Layout(backbone, [.. backbone.Labels.Select(_ => 1)]));
        foreach ((int rule, Block block) in counts.Layout.Blocks.Index())
        {
            counts.Values[block.Start] = (float)backbone.Counts[rule];
        }

        foreach ((int entry, WordCount word) in backbone.Words.Entries.Index())
        {
            counts.Values[counts.Layout.WordAt(entry)] = (float)word.Count;
        }

        return counts;
    }

    public static LatentCounts Load(ModelReader reader, Backbone backbone)
    {
        int[] states =
        [
            .. backbone.Labels.Select((_, symbol) => reader.ReadInt(1, symbol == 0 ? 1 : 1 << Layout.MostCycles)),
        ];
        LatentCounts counts = new(new Layout(backbone, states));
        int zeros = reader.ReadInt(0, Layout.MostNumbers);
        foreach ((int start, int length) in counts.Rows())
        {
            for (; zeros < length; zeros += 1 + reader.ReadInt(0, Layout.MostNumbers))
            {
                counts.Values[start + zeros] = BitConverter.Int32BitsToSingle(
                    (reader.ReadInt(0, 50 << 7) + Bits(Negligible)) << 16
                );
            }

            zeros -= length;
        }

        reader.Require(zeros == 0);
        return counts;
    }

    /// <summary>
    /// Without the padding, which differs between processors: eight bits of each count, after the number of zeros
    /// before it.
    /// </summary>
    public void Save(ModelWriter writer)
    {
        Array.ForEach(layout.States, writer.Write);
        int zeros = 0;
        foreach ((int start, int length) in Rows())
        {
            foreach (float value in Values.AsSpan(start, length))
            {
                if (value >= Negligible)
                {
                    writer.Write(zeros);
                    writer.Write(Bits(value) - Bits(Negligible));
                }

                zeros = value >= Negligible ? 0 : zeros + 1;
            }
        }

        writer.Write(zeros);
    }

    /// <summary>
    /// Doubles the states of all but the root. Noise makes the two halves differ, so that EM can part them.
    /// </summary>
    public LatentCounts Split(Rng rng, double noise)
    {
        LatentCounts finer = new(
            new Layout(layout.Backbone, [1, .. layout.States.Skip(1).Select(states => 2 * states)])
        );
        int[][] origins =
        [
            .. finer.Layout.States.Select(states => Enumerable.Range(0, states).Select(state => state / 2).ToArray()),
        ];
        Pair(
            finer,
            origins,
            (fine, coarse, ways) =>
                finer.Values[fine] = Values[coarse] / ways * (float)(1 + (noise * ((2 * rng.NextDouble()) - 1)))
        );
        return finer;
    }

    /// <summary>Sums the counts of the states that are to be one.</summary>
    /// <param name="targets">For each symbol and state, the new state.</param>
    public LatentCounts Merge(int[][] targets)
    {
        LatentCounts coarser = new(new Layout(layout.Backbone, [.. targets.Select(own => own.Max() + 1)]));
        coarser.Pair(this, targets, (fine, coarse, _) => coarser.Values[coarse] += Values[fine]);
        return coarser;
    }

    /// <summary>For each symbol a row, with how often each of its states occurs.</summary>
    public float[] Totals()
    {
        float[] totals = new float[layout.States.Length * layout.Stride];
        foreach ((Block block, XBarRule rule) in layout.Blocks.Zip(layout.Backbone.Rules))
        {
            for (int parent = 0; parent < block.Parents; parent++)
            {
                totals[(rule.Parent * layout.Stride) + parent] += Floats.Sum(
                    Values.AsSpan(block.Start + (parent * block.Slab), block.Slab)
                );
            }
        }

        foreach ((int entry, WordCount word) in layout.Backbone.Words.Entries.Index())
        {
            Floats.AddScaled(OfWord(entry), 1, totals.AsSpan(word.Tag * layout.Stride, layout.Stride));
        }

        return totals;
    }

    public Span<float> OfWord(int entry) => Values.AsSpan(layout.WordAt(entry), layout.Stride);

    private static int Bits(float value) => (BitConverter.SingleToInt32Bits(value) + 0x8000) >> 16;

    private IEnumerable<(int Start, int Length)> Rows()
    {
        foreach (Block block in layout.Blocks)
        {
            for (int row = 0; row < block.Parents * block.Lefts; row++)
            {
                yield return (block.Start + (row * block.Width), block.Rights);
            }
        }

        foreach ((int entry, WordCount word) in layout.Backbone.Words.Entries.Index())
        {
            yield return (layout.WordAt(entry), layout.States[word.Tag]);
        }
    }

    /// <summary>
    /// Calls back with each place of finer counts, the place here that it belongs to, and how many do.
    /// </summary>
    private void Pair(LatentCounts finer, int[][] origins, Action<int, int, float> visit)
    {
        foreach ((int number, XBarRule rule) in layout.Backbone.Rules.Index())
        {
            (Block fine, Block coarse) = (finer.Layout.Blocks[number], layout.Blocks[number]);
            (int[] lefts, int[] rights) =
                rule.Right < 0 ? ([0], origins[rule.Left]) : (origins[rule.Left], origins[rule.Right]);
            float ways =
                (float)(fine.Parents * fine.Lefts * fine.Rights) / (coarse.Parents * coarse.Lefts * coarse.Rights);
            for (int row = 0; row < fine.Parents * fine.Lefts; row++)
            {
                int start =
                    coarse.Start
                    + (origins[rule.Parent][row / fine.Lefts] * coarse.Slab)
                    + (lefts[row % fine.Lefts] * coarse.Width);
                for (int right = 0; right < fine.Rights; right++)
                {
                    visit(fine.Start + (row * fine.Width) + right, start + rights[right], ways);
                }
            }
        }

        foreach ((int entry, WordCount word) in layout.Backbone.Words.Entries.Index())
        {
            for (int state = 0; state < origins[word.Tag].Length; state++)
            {
                visit(finer.Layout.WordAt(entry) + state, layout.WordAt(entry) + origins[word.Tag][state], 2);
            }
        }
    }
}
