using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Espalier.Numerics.Kernels;

/// <summary>
/// Arithmetic on short spans of floats whose length is a multiple of <see cref="Vector{T}.Count"/>. These methods are
/// inlined, for places where a virtual call to a kernel would cost more than the work. The span that is written decides
/// the length; the other may be longer.
/// </summary>
internal static class FloatSpans
{
    /// <summary>Computes sum += factor × values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(ReadOnlySpan<float> values, float factor, Span<float> sum) =>
        Blend(values, factor, sum, 1);

    /// <summary>Computes sum += factor × values, for any number of signed bytes.</summary>
    public static void AddScaledBytes(ReadOnlySpan<sbyte> values, float factor, Span<float> sum)
    {
        ReadOnlySpan<Vector<sbyte>> byteVectors = MemoryMarshal.Cast<sbyte, Vector<sbyte>>(values);
        Span<Vector<float>> sumVectors = MemoryMarshal.Cast<float, Vector<float>>(sum);
        for (int i = 0; i < byteVectors.Length; i++)
        {
            Vector.Widen(byteVectors[i], out Vector<short> lower, out Vector<short> upper);
            Span<Vector<float>> quarters = sumVectors.Slice(4 * i, 4);
            quarters[0] += Vector.ConvertToSingle(Vector.WidenLower(lower)) * factor;
            quarters[1] += Vector.ConvertToSingle(Vector.WidenUpper(lower)) * factor;
            quarters[2] += Vector.ConvertToSingle(Vector.WidenLower(upper)) * factor;
            quarters[3] += Vector.ConvertToSingle(Vector.WidenUpper(upper)) * factor;
        }

        for (int i = byteVectors.Length * Vector<sbyte>.Count; i < values.Length; i++)
        {
            sum[i] += values[i] * factor;
        }
    }

    /// <summary>Sets the sum to the values times their factor, plus the old sum times its own factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Blend(ReadOnlySpan<float> values, float factor, Span<float> sum, float sumFactor)
    {
        ReadOnlySpan<Vector<float>> valueVectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        Span<Vector<float>> sumVectors = MemoryMarshal.Cast<float, Vector<float>>(sum);
        for (int i = 0; i < sumVectors.Length; i++)
        {
            sumVectors[i] = (valueVectors[i] * factor) + (sumVectors[i] * sumFactor);
        }
    }

    /// <summary>
    /// Multiplies each value by its factor. A product that is not above the floor becomes zero, because arithmetic on
    /// denormal numbers is slow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(ReadOnlySpan<float> factors, Span<float> values, float floor = 0)
    {
        ReadOnlySpan<Vector<float>> factorVectors = MemoryMarshal.Cast<float, Vector<float>>(factors);
        Span<Vector<float>> valueVectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        for (int i = 0; i < valueVectors.Length; i++)
        {
            Vector<float> product = valueVectors[i] * factorVectors[i];
            valueVectors[i] = Vector.ConditionalSelect(Vector.GreaterThan(product, new(floor)), product, default);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(ReadOnlySpan<float> values)
    {
        Vector<float> sum = default;
        foreach (Vector<float> vector in MemoryMarshal.Cast<float, Vector<float>>(values))
        {
            sum += vector;
        }

        return Vector.Sum(sum);
    }
}
