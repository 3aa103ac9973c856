using Espalier.Numerics;

namespace Espalier.Parsers.Neural;

/// <summary>Embeddings, for parsing.</summary>
internal abstract unsafe class Table
{
    public abstract int Rows { get; }

    public abstract void AddRow(int row, float* sum);
}

/// <summary>An affine map, for parsing.</summary>
internal abstract unsafe class Affine
{
    private readonly AlignedBuffer<float> bias;

    protected Affine(ReadOnlySpan<float> bias) => bias.CopyTo((this.bias = new(bias.Length)).Span);

    public Matrix Bias => Matrix.Repeat(bias.Pointer, bias.Length);

    public Matrix Forward(Arena arena, Matrix input)
    {
        Matrix output = arena.Matrix(input.Rows, bias.Length);
        Multiply(arena, input, output, Bias);
        return output;
    }

    /// <summary>output = start + input times the weights, for as many outputs as it has from the first.</summary>
    public abstract void Multiply(Arena arena, Matrix input, Matrix output, Matrix start, int first = 0);
}

/// <summary>Embeddings as training has them, which it must keep alive.</summary>
internal sealed unsafe class FloatTable(Matrix values, Kernels kernels) : Table
{
    public override int Rows => values.Rows;

    public override void AddRow(int row, float* sum) => kernels.AddScaled(values[row], 1, sum, values.Columns);
}

/// <summary>An affine map without rounding, against which the cost of eight bits is measured.</summary>
internal sealed unsafe class FloatAffine : Affine
{
    private readonly Kernels kernels;
    private readonly AlignedBuffer<float> panels;

    /// <param name="values">A row for each input, and then the bias.</param>
    /// <param name="kernels">The kernels to lay the weights out for.</param>
    public FloatAffine(Matrix values, Kernels kernels)
        : base(values.Row(values.Rows - 1))
    {
        (this.kernels, panels) = (kernels, new(values.Rows * values.Columns));
        kernels.Pack(values.Slice(0, values.Rows - 1).Plain, panels.Pointer);
    }

    public override void Multiply(Arena arena, Matrix input, Matrix output, Matrix start, int first = 0) =>
        kernels.Multiply(input.Plain, panels.Pointer + (first * input.Columns), output, start);
}
