using System.Runtime.CompilerServices;
using Espalier.Numerics;

namespace Espalier.Parsers.Neural;

/// <summary>The biaffine part: for each word of a sentence, how likely it is to point at each word.</summary>
internal static unsafe class PointerScores
{
    private static readonly byte[] Classes =
    [
        .. Enumerable.Range(-128, 257).Select(offset => (byte)Shape.DistanceClass(0, offset)),
    ];

    /// <summary>The floats of scratch memory that both directions need for a sentence.</summary>
    public static int ScratchSize(int length) => Matrix.Padded(length) * 128;

    public static void Forward(
        Machine machine,
        int pointer,
        Matrix dependents,
        Matrix heads,
        Matrix probabilities,
        float* scratch
    )
    {
        (int start, int width) = Shape.ColumnsOf(pointer);
        machine.Kernels.Pack(heads.Part(start, width).Transposed, scratch);
        machine.Kernels.Multiply(dependents.Part(start, width).Plain, scratch, probabilities, machine.Zeros);
        for (int word = 0; word < heads.Rows; word++)
        {
            float* row = probabilities[word],
                liking = dependents[word] + Shape.HeadWidth + (pointer * Shape.Distances);
            for (int other = 0; other < heads.Rows; other++)
            {
                row[other] += liking[ClassOf(other - word)];
            }

            machine.Kernels.SoftMax(row, heads.Rows);
        }
    }

    /// <summary>
    /// Sets this pointer's queries and keys in the gradients of both rows, and adds to its distances.
    /// </summary>
    public static void Backward(
        Machine machine,
        int pointer,
        Matrix dependents,
        Matrix heads,
        Matrix gradient,
        Matrix ofDependents,
        Matrix ofHeads,
        float* scratch
    )
    {
        (int start, int width) = Shape.ColumnsOf(pointer);
        gradient = gradient.Part(0, heads.Rows);
        machine.Kernels.Pack(heads.Part(start, width).Plain, scratch);
        machine.Kernels.Multiply(gradient.Plain, scratch, ofDependents.Part(start, width), machine.Zeros);
        machine.Kernels.Pack(dependents.Part(start, width).Plain, scratch);
        machine.Kernels.Multiply(gradient.Transposed, scratch, ofHeads.Part(start, width), machine.Zeros);
        for (int word = 0; word < heads.Rows; word++)
        {
            float* row = gradient[word],
                liking = ofDependents[word] + Shape.HeadWidth + (pointer * Shape.Distances);
            for (int other = 0; other < heads.Rows; other++)
            {
                liking[ClassOf(other - word)] += row[other];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ClassOf(int offset) => Classes[Math.Min(Math.Max(offset, -128), 128) + 128];
}
