using Espalier.Numerics;

namespace Espalier.Parsers.Neural;

/// <summary>An affine map in training. Its bias is the last row of its parameter.</summary>
internal sealed unsafe class Linear(Parameter parameter)
{
    private readonly int inputs = parameter.Value.Rows - 1;

    public Matrix Weight => parameter.Value.Slice(0, inputs);

    public Matrix Bias => Matrix.Repeat(parameter.Value[inputs], parameter.Value.Columns);

    public Matrix Forward(Machine machine, Matrix input)
    {
        Matrix output = machine.Arena.Matrix(input.Rows, Weight.Columns);
        machine.Multiply(input.Plain, Weight.Plain, output, Bias);
        return output;
    }

    /// <summary>Adds to the gradient of the weights, and if <paramref name="hasBias"/> of the bias.</summary>
    public void Learn(Machine machine, Matrix input, Matrix outputGradient, bool hasBias = true)
    {
        Matrix gradient = parameter.Gradient.Slice(0, inputs);
        machine.Multiply(input.Transposed, outputGradient.Plain, gradient, gradient);
        machine.Split(
            hasBias ? outputGradient.Columns : 0,
            Matrix.Unit,
            (first, count) =>
            {
                for (int row = 0; row < outputGradient.Rows; row++)
                {
                    machine.Kernels.AddScaled(
                        outputGradient[row] + first,
                        1,
                        parameter.Gradient[inputs] + first,
                        count
                    );
                }
            }
        );
    }

    /// <summary>Learns, and returns the gradient of the input; in <paramref name="into"/> if that is given.</summary>
    public Matrix Backward(Machine machine, Matrix input, Matrix outputGradient, Matrix into = default)
    {
        Learn(machine, input, outputGradient);
        Matrix inputGradient = into.IsEmpty ? machine.Arena.Matrix(input.Rows, inputs) : into;
        machine.Multiply(outputGradient.Plain, Weight.Transposed, inputGradient, machine.Zeros);
        return inputGradient;
    }
}
