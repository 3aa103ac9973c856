using Espalier.Numerics.Memory;

namespace Espalier.Parsers.Neural.Layers;

/// <summary>The input of a <see cref="LinearLayer"/>, in the form in which that multiplies it.</summary>
/// <param name="values">A row for each row of the input. For a quantized layer, each cell holds four bytes.</param>
/// <param name="scales">For a quantized layer, the scale of each row's bytes: [rows].</param>
internal readonly unsafe struct LayerInput(Matrix values, float* scales)
{
    public Matrix Values => values;

    public float* Scales => scales;

    public LayerInput SliceRows(int first, int count) => new(values.SliceRows(first, count), scales + first);
}
