using Espalier.Models;
using Espalier.Numerics;

namespace Espalier.Parsers.Neural;

/// <summary>Rows of numbers in eight bits, with a scale for each row: how a model stores every matrix.</summary>
internal sealed unsafe class ByteTable : Table
{
    public ByteTable(Strided source)
    {
        (Columns, Values, Scales) = (source.Columns, new sbyte[source.Rows * source.Columns], new float[source.Rows]);
        for (int row = 0; row < source.Rows; row++)
        {
            float* from = source.Data + (row * source.Down);
            float largest = 1e-20f;
            for (int i = 0; i < Columns; i++)
            {
                largest = float.MaxNative(largest, Math.Abs(from[i * source.Across]));
            }

            Scales[row] = largest / 127;
            for (int i = 0; i < Columns; i++)
            {
                Values[(row * Columns) + i] = (sbyte)MathF.Round(from[i * source.Across] / Scales[row]);
            }
        }
    }

    public ByteTable(ModelReader reader, int rows, int columns)
    {
        (Columns, Values, Scales) = (columns, reader.ReadArray<sbyte>().ToArray(), ReadFloats(reader, rows));
        reader.Require(Values.Length == (long)rows * columns);
    }

    public override int Rows => Scales.Length;

    public int Columns { get; }

    public sbyte[] Values { get; }

    public float[] Scales { get; }

    public static float[] ReadFloats(ModelReader reader, int count)
    {
        float[] values = reader.ReadArray<float>().ToArray();
        reader.Require(values.Length == count && Array.TrueForAll(values, value => Math.Abs(value) < 1e6));
        return values;
    }

    public override void AddRow(int row, float* sum)
    {
        float scale = Scales[row];
        foreach (sbyte value in Values.AsSpan(row * Columns, Columns))
        {
            *sum++ += value * scale;
        }
    }

    public void Save(ModelWriter writer)
    {
        writer.WriteArray<sbyte>(Values);
        writer.WriteArray<float>(Scales);
    }
}

/// <summary>An affine map with 8-bit weights, for parsing. Its input is rounded too, each row by itself.</summary>
internal sealed unsafe class ByteLinear : Affine
{
    private readonly Kernels kernels;
    private readonly AlignedBuffer<int> panels;
    private readonly AlignedBuffer<float> columns;

    /// <param name="byOutput">A row of weights for each output.</param>
    /// <param name="bias">One for each output.</param>
    /// <param name="kernels">The kernels to lay the weights out for.</param>
    public ByteLinear(ByteTable byOutput, ReadOnlySpan<float> bias, Kernels kernels)
        : base(bias)
    {
        (ByOutput, this.kernels, panels, columns) = (
            byOutput,
            kernels,
            new(byOutput.Values.Length / 4),
            new(2 * bias.Length)
        );
        fixed (sbyte* values = byOutput.Values)
        fixed (float* scales = byOutput.Scales)
        {
            kernels.PackBytes(values, scales, byOutput.Columns, bias.Length, panels.Pointer, columns.Pointer);
        }
    }

    public ByteTable ByOutput { get; }

    public override void Multiply(Arena arena, Matrix input, Matrix output, Matrix start, int first = 0)
    {
        (int, int) mark = arena.Mark;
        byte* bytes = (byte*)arena.Floats((long)input.Rows * input.Columns / 4);
        float* scales = arena.Floats(input.Rows);
        kernels.Quantize(input, bytes, scales);
        kernels.MultiplyBytes(
            bytes,
            scales,
            input.Columns,
            panels.Pointer + (first * input.Columns / 4),
            columns.Pointer + (2 * first),
            output,
            start
        );
        arena.Mark = mark;
    }

    public void Save(ModelWriter writer)
    {
        ByOutput.Save(writer);
        writer.WriteArray<float>(Bias.Row(0));
    }
}
