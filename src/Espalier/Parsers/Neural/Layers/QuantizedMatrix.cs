using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;
using Espalier.Serialization;

namespace Espalier.Parsers.Neural.Layers;

/// <summary>
/// A matrix quantized to eight bits, symmetrically and with a scale for each row. A model stores every matrix so.
/// </summary>
internal sealed unsafe class QuantizedMatrix : EmbeddingTable
{
    /// <summary>Keeps the scale of a row of zeros from being zero.</summary>
    private const float MinMagnitude = 1e-20f;

    /// <summary>No sound model has a scale or a bias this large.</summary>
    private const double MaxStoredMagnitude = 1e6;

    private readonly StoredBytes values;

    /// <summary>Rounds a matrix, so that the largest magnitude in each row becomes 127.</summary>
    public QuantizedMatrix(StridedMatrix source)
    {
        Columns = source.Columns;
        Scales = new float[source.Rows];
        sbyte[] rounded = new sbyte[source.Rows * source.Columns];
        for (int row = 0; row < source.Rows; row++)
        {
            float* sourceRow = source.Data + (row * source.RowStride);
            float maxMagnitude = MinMagnitude;
            for (int column = 0; column < Columns; column++)
            {
                maxMagnitude = float.MaxNative(maxMagnitude, Math.Abs(sourceRow[column * source.ColumnStride]));
            }

            float scale = maxMagnitude / sbyte.MaxValue;
            Scales[row] = scale;
            for (int column = 0; column < Columns; column++)
            {
                rounded[(row * Columns) + column] = (sbyte)MathF.Round(sourceRow[column * source.ColumnStride] / scale);
            }
        }

        values = new StoredBytes(rounded);
    }

    private QuantizedMatrix(int columns, StoredBytes values, float[] scales)
    {
        Columns = columns;
        this.values = values;
        Scales = scales;
    }

    public override int Rows => Scales.Length;

    public int Columns { get; }

    /// <summary>The rounded values: [rows, columns].</summary>
    public ReadOnlySpan<sbyte> Values => values.Span;

    /// <summary>What each row's values are multiplied by: [rows].</summary>
    public float[] Scales { get; }

    public static QuantizedMatrix Load(ModelReader reader, int rows, int columns)
    {
        StoredBytes values = reader.ReadStoredBytes();
        float[] scales = ReadBoundedFloats(reader, rows);
        reader.Require(values.Span.Length == (long)rows * columns);
        return new QuantizedMatrix(columns, values, scales);
    }

    /// <summary>Reads scales or biases, and rejects a wrong count, a huge value or one that is no number.</summary>
    public static float[] ReadBoundedFloats(ModelReader reader, int count)
    {
        float[] values = reader.ReadArray<float>().ToArray();
        reader.Require(values.Length == count);
        reader.Require(Array.TrueForAll(values, value => Math.Abs(value) < MaxStoredMagnitude));
        return values;
    }

    /// <summary>Makes a matrix of some of the rows, in a new order. A negative number gives a row of zeros.</summary>
    public QuantizedMatrix SelectRows(int[] rows)
    {
        sbyte[] selected = new sbyte[rows.Length * Columns];
        foreach ((int index, int row) in rows.Index().Where(pair => pair.Item >= 0))
        {
            Values.Slice(row * Columns, Columns).CopyTo(selected.AsSpan(index * Columns));
        }

        return new QuantizedMatrix(
            Columns,
            new StoredBytes(selected),
            Array.ConvertAll(rows, row => row < 0 ? 1 : Scales[row])
        );
    }

    public override void AddRowTo(int row, float* sum) =>
        FloatSpans.AddScaledBytes(Values.Slice(row * Columns, Columns), Scales[row], new Span<float>(sum, Columns));

    public override void Save(ModelWriter writer)
    {
        writer.WriteArray<sbyte>(Values);
        writer.WriteArray<float>(Scales);
    }
}
