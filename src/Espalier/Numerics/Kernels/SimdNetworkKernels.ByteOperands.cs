using System.Runtime.CompilerServices;
using Espalier.Numerics.Memory;

namespace Espalier.Numerics.Kernels;

/// <content>
/// Rounding of floats to the operands of the 8-bit product, where their scales belong to the columns of a matrix.
/// Training does this anew for every product, so a register of columns is rounded at a time.
/// SimdNetworkKernels.ByteProduct.cs explains the layouts.
/// </content>
internal sealed unsafe partial class SimdNetworkKernels<TSimd, TFloat, TInt>
{
    /// <summary>Keeps the scale of a row or a column of zeros from being zero.</summary>
    private const float MinMagnitude = 1e-20f;

    /// <summary>Adding this before the lowest byte is taken gives a negative number its two's complement.</summary>
    private const int ByteRange = 256;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void QuantizePanels(float* floatPanels, int depth, int* panels, float* dequantization)
    {
        int quadCount = PadDepth(depth) / QuadLength;
        for (int column = 0; column < Matrix.ColumnMultiple; column += TSimd.Lanes)
        {
            int columnInPanel = column % PanelWidth;
            int panelStart = column - columnInPanel;
            float* values = floatPanels + ((nint)panelStart * depth) + columnInPanel;
            int* quads = panels + ((nint)panelStart * quadCount) + columnInPanel;
            TFloat scale = FindWeightScales(values, depth);
            TFloat factor = TSimd.Divide(TSimd.Broadcast(1), scale);
            TInt sum = TSimd.BroadcastInt(-ByteRange * quadCount * QuadLength);
            for (int quad = 0; quad < quadCount; quad++)
            {
                TInt rounded = RoundQuad(values, quad * QuadLength, depth, factor, ByteRange, ref sum);
                TSimd.Store(rounded, quads + (quad * PanelWidth));
            }

            float* factors = dequantization + (2 * panelStart) + columnInPanel;
            TFloat offset = TSimd.Multiply(TSimd.ToFloat(sum), TSimd.Broadcast(-ZeroPoint));
            TSimd.Store(scale, factors);
            TSimd.Store(TSimd.Multiply(offset, scale), factors + PanelWidth);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void QuantizeTransposed(float* floatPanels, int depth, byte* bytes, float* rowScales)
    {
        int quadCount = PadDepth(depth) / QuadLength;
        int* lanes = stackalloc int[MaxLanes];
        for (int row = 0; row < Matrix.ColumnMultiple; row += TSimd.Lanes)
        {
            int rowInPanel = row % PanelWidth;
            float* values = floatPanels + ((nint)(row - rowInPanel) * depth) + rowInPanel;
            TFloat largest = TSimd.Broadcast(MinMagnitude);
            for (int k = 0; k < depth; k++)
            {
                largest = TSimd.Max(largest, Magnitude(TSimd.Load(values + (k * PanelWidth))));
            }

            TFloat scale = TSimd.Divide(largest, TSimd.Broadcast(MaxInput - ZeroPoint));
            TFloat factor = TSimd.Divide(TSimd.Broadcast(1), scale);
            TSimd.Store(scale, rowScales + row);
            TInt unusedSum = default;
            for (int quad = 0; quad < quadCount; quad++)
            {
                TSimd.Store(RoundQuad(values, quad * QuadLength, depth, factor, ZeroPoint, ref unusedSum), lanes);
                int* destination = (int*)bytes + ((nint)row * quadCount) + quad;
                for (nint lane = 0; lane < TSimd.Lanes; lane++)
                {
                    destination[lane * quadCount] = lanes[lane];
                }
            }
        }
    }

    /// <summary>
    /// Finds for each of a register of columns the smallest scale with which its weights fit in a byte, and with which
    /// no sum in 16 bits can overflow; see <see cref="FindShrinkFactor"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TFloat FindWeightScales(float* values, int depth)
    {
        TFloat largest = TSimd.Broadcast(MinMagnitude);
        TFloat largestSum = default;
        for (int first = 0; first < depth; first += DepthMultiple)
        {
            for (int half = 0; half < QuadLength; half += 2)
            {
                TFloat sum = default;
                TFloat sumOfMagnitudes = default;
                for (int k = first + half; k < first + DepthMultiple; k += QuadLength)
                {
                    TFloat even = LoadOrZero(values, k, depth);
                    TFloat odd = LoadOrZero(values, k + 1, depth);
                    sum = TSimd.Add(sum, TSimd.Add(even, odd));
                    sumOfMagnitudes = TSimd.Add(sumOfMagnitudes, TSimd.Add(Magnitude(even), Magnitude(odd)));
                    largest = TSimd.Max(largest, TSimd.Max(Magnitude(even), Magnitude(odd)));
                }

                // This is twice the sum of the weights of one sign.
                largestSum = TSimd.Max(largestSum, TSimd.Add(sumOfMagnitudes, Magnitude(sum)));
            }
        }

        return TSimd.Max(
            TSimd.Divide(largest, TSimd.Broadcast(sbyte.MaxValue)),
            TSimd.Divide(largestSum, TSimd.Broadcast(2 * (MaxWeightSum - RoundingAllowance)))
        );
    }

    /// <summary>
    /// Scales and rounds four rows of a panel, adds a zero point, and joins the lowest bytes of the results in a quad
    /// for each column. The results are also added to a sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TInt RoundQuad(float* values, int firstK, int depth, TFloat factor, int zeroPoint, ref TInt sum)
    {
        // With the half in the offset, truncation rounds to the nearest integer.
        TFloat offset = TSimd.Broadcast(zeroPoint + 0.5f);
        TInt quad = default;
        for (int i = QuadLength - 1; i >= 0; i--)
        {
            TInt rounded = TSimd.Truncate(TSimd.MultiplyAdd(LoadOrZero(values, firstK + i, depth), factor, offset));
            TInt lowestByte = TSimd.And(rounded, TSimd.BroadcastInt(byte.MaxValue));
            quad = TSimd.Add(TSimd.Multiply(quad, TSimd.BroadcastInt(ByteRange)), lowestByte);
            sum = TSimd.Add(sum, rounded);
        }

        return quad;
    }

    /// <summary>Loads a register from a row of a panel. The rows past its end are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TFloat LoadOrZero(float* values, int k, int depth) =>
        k < depth ? TSimd.Load(values + (k * PanelWidth)) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TFloat Magnitude(TFloat value) => TSimd.Max(value, TSimd.Subtract(default, value));
}
