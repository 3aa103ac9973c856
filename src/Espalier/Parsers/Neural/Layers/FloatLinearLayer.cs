using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;

namespace Espalier.Parsers.Neural.Layers;

/// <summary>A linear layer without rounding, against which the cost of eight bits is measured.</summary>
internal sealed unsafe class FloatLinearLayer : LinearLayer
{
    private readonly NetworkKernels kernels;
    private readonly AlignedBuffer<float> packedWeights; // [outputs, inputs], in the kernels' own order

    /// <param name="weightsAndBias">[inputs + 1, outputs], with the bias in the last row.</param>
    /// <param name="kernels">The kernels to lay the weights out for.</param>
    public FloatLinearLayer(Matrix weightsAndBias, NetworkKernels kernels)
        : base(weightsAndBias.Row(weightsAndBias.Rows - 1))
    {
        this.kernels = kernels;
        int inputs = weightsAndBias.Rows - 1;
        packedWeights = new AlignedBuffer<float>(inputs * weightsAndBias.Columns);
        kernels.PackPanels(weightsAndBias.SliceRows(0, inputs).AsStrided, packedWeights.Pointer);
    }

    public override LayerInput Prepare(Arena arena, Matrix input)
    {
        Matrix copy = arena.AllocateMatrix(input.Rows, input.Columns);
        for (int row = 0; row < input.Rows; row++)
        {
            input.Row(row).CopyTo(copy.Row(row));
        }

        return new LayerInput(copy, scales: null);
    }

    public override void MultiplyAdd(LayerInput input, Matrix output, Matrix addend, int firstOutput) =>
        kernels.Multiply(
            input.Values.AsStrided,
            packedWeights.Pointer + (firstOutput * input.Values.Columns),
            output,
            addend
        );
}
