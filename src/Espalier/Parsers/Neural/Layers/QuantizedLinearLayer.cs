using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;
using Espalier.Serialization;

namespace Espalier.Parsers.Neural.Layers;

/// <summary>
/// A linear layer with dynamic quantization: its weights are in eight bits, and each row of its input is rounded to
/// eight bits as it comes. Rows are rounded apart, so a word's result does not depend on the rest of its batch.
/// </summary>
internal sealed unsafe class QuantizedLinearLayer : LinearLayer
{
    /// <summary>How many floats the kernels keep for each output, to scale its sum back.</summary>
    private const int ConstantsPerOutput = 2;

    private readonly QuantizedMatrix weights; // [outputs, inputs]
    private readonly NetworkKernels kernels;
    private readonly AlignedBuffer<int> packedWeights; // [outputs, inputs] bytes, in the kernels' own order
    private readonly AlignedBuffer<float> outputConstants; // [outputs, ConstantsPerOutput]

    /// <param name="weights">[outputs, inputs].</param>
    /// <param name="bias">[outputs].</param>
    /// <param name="kernels">The kernels to lay the weights out for.</param>
    public QuantizedLinearLayer(QuantizedMatrix weights, ReadOnlySpan<float> bias, NetworkKernels kernels)
        : base(bias)
    {
        this.weights = weights;
        this.kernels = kernels;
        int outputs = bias.Length;
        packedWeights = new AlignedBuffer<int>(weights.Values.Length / sizeof(int));
        outputConstants = new AlignedBuffer<float>(ConstantsPerOutput * outputs);
        fixed (sbyte* values = weights.Values)
        fixed (float* scales = weights.Scales)
        {
            kernels.PackBytePanels(
                values,
                scales,
                weights.Columns,
                outputs,
                packedWeights.Pointer,
                outputConstants.Pointer
            );
        }
    }

    /// <summary>Rounds a trained layer. Its bias stays in floats.</summary>
    /// <param name="weightsAndBias">[inputs + 1, outputs], with the bias in the last row.</param>
    /// <param name="kernels">The kernels to lay the weights out for.</param>
    public static QuantizedLinearLayer Quantize(Matrix weightsAndBias, NetworkKernels kernels)
    {
        int inputs = weightsAndBias.Rows - 1;
        QuantizedMatrix weights = new(weightsAndBias.SliceRows(0, inputs).Transposed);
        return new QuantizedLinearLayer(weights, weightsAndBias.Row(inputs), kernels);
    }

    public static QuantizedLinearLayer Load(ModelReader reader, int inputs, int outputs, NetworkKernels kernels)
    {
        QuantizedMatrix weights = QuantizedMatrix.Load(reader, outputs, inputs);
        float[] bias = QuantizedMatrix.ReadBoundedFloats(reader, outputs);
        return new QuantizedLinearLayer(weights, bias, kernels);
    }

    public override LayerInput Prepare(Arena arena, Matrix input)
    {
        Matrix bytes = arena.AllocateMatrix(input.Rows, input.Columns / sizeof(float)); // [rows, inputs] bytes
        float* scales = arena.AllocateFloats(input.Rows); // [rows]
        kernels.Quantize(input, (byte*)bytes[0], scales);
        return new LayerInput(bytes, scales);
    }

    public override void MultiplyAdd(LayerInput input, Matrix output, Matrix addend, int firstOutput) =>
        kernels.MultiplyBytes(
            (byte*)input.Values[0],
            input.Scales,
            weights.Columns,
            packedWeights.Pointer + (firstOutput * weights.Columns / sizeof(int)),
            outputConstants.Pointer + (ConstantsPerOutput * firstOutput),
            output,
            addend
        );

    /// <summary>
    /// Makes a layer of some of the outputs, in a new order. A negative number gives an output that is always so low
    /// that a softmax makes nothing of it.
    /// </summary>
    public QuantizedLinearLayer SelectOutputs(int[] outputs)
    {
        const float LowScore = -30;
        float[] bias = Array.ConvertAll(outputs, output => output < 0 ? LowScore : Bias.Row(0)[output]);
        return new QuantizedLinearLayer(weights.SelectRows(outputs), bias, kernels);
    }

    /// <summary>Writes the weights of some outputs as floats again.</summary>
    /// <param name="firstOutput">The first of those outputs.</param>
    /// <param name="weightsAndBias">Receives [inputs + 1, outputs wanted], with the bias in the last row.</param>
    public void Dequantize(int firstOutput, Matrix weightsAndBias)
    {
        int inputs = weights.Columns;
        for (int column = 0; column < weightsAndBias.Columns; column++)
        {
            int output = firstOutput + column;
            for (int input = 0; input < inputs; input++)
            {
                weightsAndBias[input][column] = weights.Values[(output * inputs) + input] * weights.Scales[output];
            }

            weightsAndBias[inputs][column] = Bias[0][output];
        }
    }

    public override void Save(ModelWriter writer)
    {
        weights.Save(writer);
        writer.WriteArray<float>(Bias.Row(0));
    }
}
