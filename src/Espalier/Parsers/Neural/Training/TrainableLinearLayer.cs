using Espalier.Numerics;
using Espalier.Numerics.Memory;
using Espalier.Parsers.Neural.Layers;

namespace Espalier.Parsers.Neural.Training;

/// <summary>A linear layer in training: output = input × weights + bias.</summary>
/// <param name="parameters">[inputs + 1, outputs], with the bias in the last row.</param>
internal sealed unsafe class TrainableLinearLayer(MatrixWithGradient parameters)
{
    private readonly int inputs = parameters.Value.Rows - 1;
    private readonly int outputs = parameters.Value.Columns;

    /// <summary>[inputs + 1, outputs], with the bias in the last row.</summary>
    public MatrixWithGradient Parameters => parameters;

    /// <summary>[inputs, outputs].</summary>
    public Matrix Weights => parameters.Value.SliceRows(0, inputs);

    /// <summary>The bias, repeated in as many rows as are asked for: [any, outputs].</summary>
    public Matrix Bias => Matrix.RepeatRow(parameters.Value[inputs], outputs);

    /// <summary>Maps [rows, inputs] to a new matrix in the arena: [rows, outputs].</summary>
    public Matrix Forward(ComputeContext context, Matrix input)
    {
        Matrix output = context.Arena.AllocateMatrix(input.Rows, outputs);
        Multiply(context, input, Weights.AsStrided, output, Bias);
        return output;
    }

    /// <summary>
    /// Adds to the gradient of the weights and the bias, and returns that of the input: [rows, inputs].
    /// </summary>
    public Matrix Backward(ComputeContext context, Matrix input, Matrix outputGradient)
    {
        Matrix inputGradient = context.Arena.AllocateMatrix(input.Rows, inputs);
        Backward(context, input, outputGradient, inputGradient);
        return inputGradient;
    }

    /// <summary>The same, but writes the gradient of the input to a given matrix.</summary>
    public void Backward(ComputeContext context, Matrix input, Matrix outputGradient, Matrix inputGradient)
    {
        AccumulateWeightGradient(context, input, outputGradient);
        AccumulateBiasGradient(context, outputGradient);
        Multiply(context, outputGradient, Weights.Transposed, inputGradient, context.Zeros);
    }

    /// <summary>
    /// The same for a layer whose outputs go into a softmax, always in floats. The gradient of a softmax has a few
    /// large terms and many small ones, which rounding to eight bits would lose.
    /// </summary>
    public void BackwardFromSoftmax(ComputeContext context, Matrix input, Matrix scoreGradient, Matrix inputGradient)
    {
        Matrix weightGradient = parameters.Gradient.SliceRows(0, inputs); // [inputs, outputs]
        context.Multiply(input.Transposed, scoreGradient.AsStrided, weightGradient, weightGradient);
        AccumulateBiasGradient(context, scoreGradient);
        context.Multiply(scoreGradient.AsStrided, Weights.Transposed, inputGradient, context.Zeros);
    }

    /// <summary>Adds inputᵀ × outputGradient to the gradient of the weights.</summary>
    /// <param name="context">The kernels, the arena and the threads.</param>
    /// <param name="input">[rows, inputs].</param>
    /// <param name="outputGradient">[rows, outputs].</param>
    public void AccumulateWeightGradient(ComputeContext context, Matrix input, Matrix outputGradient)
    {
        Matrix weightGradient = parameters.Gradient.SliceRows(0, inputs); // [inputs, outputs]
        if (!MultipliesBytes(context))
        {
            context.Multiply(input.Transposed, outputGradient.AsStrided, weightGradient, weightGradient);
            return;
        }

        var mark = context.Arena.Position;
        new BytePanels(context, outputGradient.AsStrided).AddTransposedProduct(context, input, weightGradient);
        context.Arena.Position = mark;
    }

    /// <summary>A layer without inputs is a mere vector, and has nothing to multiply.</summary>
    private bool MultipliesBytes(ComputeContext context) => context.MultipliesBytes && inputs > 0;

    /// <summary>Computes result = addend + rows × weights, in the precision that the context asks for.</summary>
    private void Multiply(ComputeContext context, Matrix rows, StridedMatrix weights, Matrix result, Matrix addend)
    {
        if (!MultipliesBytes(context))
        {
            context.Multiply(rows.AsStrided, weights, result, addend);
            return;
        }

        var mark = context.Arena.Position;
        new BytePanels(context, weights).Multiply(context, rows, result, addend);
        context.Arena.Position = mark;
    }

    /// <summary>Adds up the rows of the output's gradient. Each thread takes some of the columns.</summary>
    private void AccumulateBiasGradient(ComputeContext context, Matrix outputGradient) =>
        context.RunInRanges(
            outputs,
            Matrix.ColumnMultiple,
            (firstColumn, columnCount) =>
            {
                float* biasGradient = parameters.Gradient[inputs] + firstColumn;
                for (int row = 0; row < outputGradient.Rows; row++)
                {
                    context.Kernels.AddScaled(outputGradient[row] + firstColumn, 1, biasGradient, columnCount);
                }
            }
        );
}
