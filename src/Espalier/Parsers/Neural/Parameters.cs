using Espalier.Numerics;

namespace Espalier.Parsers.Neural;

/// <summary>
/// All that training changes, as five equally laid out blocks of floats: the weights, their gradient, Adam's two
/// moments, and the running average of the weights, which is what gets saved.
/// </summary>
internal sealed unsafe class Parameters
{
    private const int Piece = 1 << 14;

    private readonly AlignedBuffer<float>[] blocks;
    private readonly List<Parameter> all = [];
    private int size;

    public Parameters(Shape shape, Rng rng)
    {
        // The layers are laid out twice: first only to learn their total size.
        _ = new Weights<int, int>(
            shape,
            (rows, columns, _) => size += rows * columns,
            (inputs, outputs, _) => size += (inputs + 1) * outputs
        );
        blocks = [.. Enumerable.Range(0, 5).Select(_ => new AlignedBuffer<float>(size))];
        size = 0;
        Layers = new(
            shape,
            (rows, columns, spread) => Add(rows, columns, rows, spread, rng),
            (inputs, outputs, factor) => new Linear(Add(inputs + 1, outputs, inputs, factor / MathF.Sqrt(inputs), rng))
        );

        // An LSTM starts out remembering.
        foreach (Linear input in Layers.Inputs)
        {
            input.Bias.Row(0).Slice(shape.Hidden, shape.Hidden).Fill(1);
            input.Bias.Row(0).Slice(5 * shape.Hidden, shape.Hidden).Fill(1);
        }

        Values.CopyTo(blocks[4].Span);
    }

    public Weights<Parameter, Linear> Layers { get; }

    public IReadOnlyList<Parameter> All => all;

    public Span<float> Values => blocks[0].Span;

    public Span<float> Gradient => blocks[1].Span;

    /// <summary>What a checkpoint must hold.</summary>
    public IEnumerable<AlignedBuffer<float>> State => blocks.Where((_, block) => block != 1);

    /// <summary>
    /// Sound weights are well below one on the whole. This also keeps each within what a model file may hold.
    /// </summary>
    public bool HaveRunAway(Machine machine) => !(Norm(machine, blocks[4]) < 5 * Math.Sqrt(size));

    public double GradientNorm(Machine machine) => Norm(machine, blocks[1]);

    public void Update(Machine machine, AdamStep step) =>
        machine.Split(
            size,
            Piece,
            (first, count) =>
                machine.Kernels.Adam(
                    step,
                    blocks[0].Pointer + first,
                    blocks[1].Pointer + first,
                    blocks[2].Pointer + first,
                    blocks[3].Pointer + first,
                    blocks[4].Pointer + first,
                    count
                )
        );

    private double Norm(Machine machine, AlignedBuffer<float> block)
    {
        double[] sums = new double[(size + Piece - 1) / Piece];
        machine.Split(
            sums.Length,
            1,
            (first, count) =>
            {
                for (int piece = first; piece < first + count; piece++)
                {
                    sums[piece] = machine.Kernels.SumOfSquares(
                        block.Pointer + (piece * Piece),
                        Math.Min(Piece, size - (piece * Piece))
                    );
                }
            }
        );
        return Math.Sqrt(sums.Sum());
    }

    private Parameter Add(int rows, int columns, int randomRows, float spread, Rng rng)
    {
        foreach (ref float value in Values.Slice(size, randomRows * columns))
        {
            value = (float)((rng.NextDouble() - 0.5) * Math.Sqrt(12) * spread);
        }

        Matrix In(int block) => new(blocks[block].Pointer + size, rows, columns, columns);
        all.Add(new Parameter(In(0), In(1), In(4)));
        size += rows * columns;
        return all[^1];
    }
}

internal sealed record Parameter(Matrix Value, Matrix Gradient, Matrix Average);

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
