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
