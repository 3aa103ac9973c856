using Espalier.Numerics;

namespace Espalier.Parsers.Neural;

/// <summary>Hides units at random, the same ones all along a sentence, and scales up the rest.</summary>
internal readonly unsafe struct Dropout
{
    private readonly Machine machine;
    private readonly Batch batch;

    public Dropout(Machine machine, Batch batch, int width, double rate, Rng rng)
    {
        (this.machine, this.batch, Masks) = (machine, batch, machine.Arena.Matrix(batch.Count, width));
        (int kept, int threshold) = (BitConverter.SingleToInt32Bits((float)(1 / (1 - rate))), (int)(rate * 65536));
        int* cells = (int*)Masks[0];
        for (int i = 0; i < batch.Count * width; i += 4)
        {
            ulong bits = rng.NextBits();
            for (int j = 0; j < 4; j++, bits >>= 16)
            {
                cells[i + j] = ~(((ushort)bits - threshold) >> 31) & kept;
            }
        }
    }

    /// <summary>A row for each sentence.</summary>
    public Matrix Masks { get; }

    /// <summary>Applies the masks to values or to their gradient; <paramref name="result"/> may be the input.</summary>
    public Matrix Apply(Matrix input, Matrix result)
    {
        (Machine own, Batch sentences, Matrix masks) = (machine, batch, Masks);
        own.Split(
            sentences.Count,
            1,
            (first, count) =>
            {
                for (int sentence = first; sentence < first + count; sentence++)
                {
                    for (int row = sentences.Start(sentence); row < sentences.Start(sentence + 1); row++)
                    {
                        own.Kernels.MultiplyEach(input[row], masks[sentence], result[row], input.Columns);
                    }
                }
            }
        );
        return result;
    }

    public Matrix Apply(Matrix input) => Apply(input, machine.Arena.Matrix(input.Rows, input.Columns));
}
