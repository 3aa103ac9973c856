using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Espalier.Numerics.Memory;
using unsafe ByteTileKernel = delegate*<int*, nint, float*, int*, int, float*, float*, nint, float*, nint, void>;

namespace Espalier.Numerics.Kernels;

/// <content>
/// The matrix product in 8-bit integers, which is where parsing spends its time. Weights are signed bytes with a scale
/// for each column. Inputs are unsigned bytes around a zero point, with a scale for each row. An element of the result
/// is then rowScale × columnScale × (Σ input × weight − ZeroPoint × Σ weight), whose last sum is known in advance.
/// <para>
/// The product is c = addend + a b, with the inputs in a, [rows, depth], and the weights in b, [depth, width]. A panel
/// is a strip of PanelWidth columns of b that is stored in one piece. A tile is a part of c, at most TileHeight rows
/// high, whose sums stay in registers. NetworkKernels documents the parameters of the overrides.
/// </para>
/// </content>
internal sealed unsafe partial class SimdNetworkKernels<TSimd, TFloat, TInt>
{
    // Inputs become 1 to 127 around this value. With seven bits, no processor's sum of two byte products can overflow.
    private const int ZeroPoint = 64;
    private const int MaxInput = (2 * ZeroPoint) - 1;

    // A lane holds a quad: four bytes that follow each other along the depth.
    private const int QuadLength = 4;

    // Eight weights of one sign may add up to so much, and rounding may add a half to each of them.
    private const int MaxWeightSum = short.MaxValue / MaxInput;
    private const int RoundingAllowance = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void PackBytePanels(
        sbyte* weights,
        float* scales,
        int depth,
        int width,
        int* panels,
        float* dequantization
    )
    {
        for (int column = 0; column < width; column++)
        {
            (int panel, int columnInPanel) = Math.DivRem(column, PanelWidth);
            sbyte* columnWeights = weights + ((nint)column * depth);

            // A panel is [depth / QuadLength, PanelWidth], with a quad in each cell.
            int* quads = panels + ((nint)panel * PanelWidth * (depth / QuadLength)) + columnInPanel;
            float shrinkFactor = FindShrinkFactor(columnWeights, depth);
            int weightSum = PackColumn(columnWeights, depth, shrinkFactor, quads);

            // A panel's dequantization is [2, PanelWidth]. A column's integer sum becomes sum × factor + offset.
            float scale = scales[column] / shrinkFactor;
            float* factors = dequantization + (2 * panel * PanelWidth);
            float* offsets = factors + PanelWidth;
            factors[columnInPanel] = scale;
            offsets[columnInPanel] = -ZeroPoint * weightSum * scale;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Quantize(Matrix a, byte* bytes, float* rowScales)
    {
        for (int row = 0; row < a.Rows; row++)
        {
            float* values = a[row];
            TFloat largest = TSimd.Broadcast(MinMagnitude);
            for (int i = 0; i < a.Columns; i += TSimd.Lanes)
            {
                largest = TSimd.Max(largest, Magnitude(TSimd.Load(values + i)));
            }

            rowScales[row] = TSimd.MaxAcross(largest) / (MaxInput - ZeroPoint);

            // With the half in the offset, truncation rounds to the nearest integer.
            TFloat factor = TSimd.Broadcast(1 / rowScales[row]);
            TFloat offset = TSimd.Broadcast(ZeroPoint + 0.5f);
            for (int i = 0; i < a.Columns; i += TSimd.Lanes)
            {
                TFloat scaled = TSimd.MultiplyAdd(TSimd.Load(values + i), factor, offset);
                TSimd.StoreBytes(TSimd.Truncate(scaled), bytes + i);
            }

            bytes += a.Columns;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MultiplyBytes(
        byte* a,
        float* rowScales,
        int depth,
        int* panels,
        float* dequantization,
        Matrix c,
        Matrix addend
    )
    {
        int quadCount = depth / QuadLength;
        int tileWidth = (HasWideByteTiles ? 4 : 2) * TSimd.Lanes;

        // The rows go in blocks, so that a block of a stays in the cache while all panels pass over it.
        for (int firstRow = 0; firstRow < c.Rows; firstRow += BlockHeight)
        {
            int endRow = Math.Min(c.Rows, firstRow + BlockHeight);
            for (int column = 0; column < c.Columns; column += tileWidth)
            {
                // A tile may be only half a panel wide.
                int columnInPanel = column % PanelWidth;
                int panelStart = column - columnInPanel;
                int* b = panels + ((nint)panelStart * quadCount) + columnInPanel;
                float* tileDequantization = dequantization + (2 * panelStart) + columnInPanel;
                for (int row = firstRow; row < endRow; row += TileHeight)
                {
                    ByteTileKernel multiplyTile = SelectByteTile(c.Rows - row);
                    multiplyTile(
                        (int*)a + ((nint)row * quadCount),
                        quadCount,
                        rowScales + row,
                        b,
                        quadCount,
                        tileDequantization,
                        c[row] + column,
                        c.Stride,
                        addend[row] + column,
                        addend.Stride
                    );
                }
            }
        }
    }

    /// <summary>
    /// Chooses the method in SimdNetworkKernels.ByteTiles.cs that computes a tile of the rows that are left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ByteTileKernel SelectByteTile(int rowsLeft) =>
        rowsLeft switch
        {
            1 => TSimd.UsesSixteenByteDot ? &MultiplyTileBySixteen<OneRow> : &MultiplyTileByFour<OneRow>,
            2 => TSimd.UsesSixteenByteDot ? &MultiplyTileBySixteen<TwoRows> : &MultiplyTileByFour<TwoRows>,
            3 => TSimd.UsesSixteenByteDot ? &MultiplyTileBySixteen<ThreeRows> : &MultiplyTileByFour<ThreeRows>,
            4 => TSimd.UsesSixteenByteDot ? &MultiplyTileBySixteen<FourRows> : &MultiplyTileByFour<FourRows>,
            5 => TSimd.UsesSixteenByteDot ? &MultiplyTileBySixteen<FiveRows> : &MultiplyTileByFour<FiveRows>,
            _ => TSimd.UsesSixteenByteDot ? &MultiplyTileBySixteen<SixRows> : &MultiplyTileByFour<SixRows>,
        };

    /// <summary>
    /// Shrinks and rounds a column's weights, writes their quads into a panel, and returns their sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PackColumn(sbyte* weights, int depth, float shrinkFactor, int* quads)
    {
        // As indices of a shuffle, the bytes 0, 4, 8 and 12 pick the lowest byte of each of four integers.
        const int LowestBytes = 0x0C080400;
        int sum = 0;
        for (int k = 0; k < depth; k += QuadLength)
        {
            Vector128<int> original = Vector128.Create((int)weights[k], weights[k + 1], weights[k + 2], weights[k + 3]);
            Vector128<float> shrunk = Vector128.ConvertToSingle(original) * shrinkFactor;
            Vector128<int> rounded = Vector128.ConvertToInt32Native(Vector128.Round(shrunk));
            *quads = Vector128.Shuffle(rounded.AsByte(), Vector128.Create(LowestBytes).AsByte()).AsInt32()[0];
            quads += PanelWidth;
            sum += Vector128.Sum(rounded);
        }

        return sum;
    }

    /// <summary>
    /// On some processors a tile takes four quads at once (DotSixteenBytes). It then sums eight products in each 16-bit
    /// half of a lane: those of the first two bytes of each quad in the low half, and those of the last two in the high
    /// one. This finds the factor on a column's weights with which no input can make such a sum overflow; for trained
    /// weights it is one, or near it. Every instruction set applies the factor, so that all compute with the same
    /// weights.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float FindShrinkFactor(sbyte* weights, int depth)
    {
        Vector128<short> largestSums = default;
        for (int k = 0; k < depth; k += DepthMultiple)
        {
            // Inputs are never negative, so the worst case is the sum of the weights of one sign.
            (Vector128<short> lower, Vector128<short> upper) = Vector128.Widen(Vector128.Load(weights + k));
            Vector128<short> positive = Vector128.Max(lower, default) + Vector128.Max(upper, default);
            Vector128<short> negative = positive - lower - upper;
            largestSums = Vector128.Max(largestSums, Vector128.Max(SumPairs(positive), SumPairs(negative)));
        }

        int largest = Math.Max(largestSums[0], largestSums[2]);
        return largest <= MaxWeightSum ? 1 : (float)(MaxWeightSum - RoundingAllowance) / largest;
    }

    /// <summary>
    /// Takes two quads, and leaves the sum of the first pairs of both in element 0, and that of the last pairs in
    /// element 2.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> SumPairs(Vector128<short> quads)
    {
        Vector128<short> joined = quads + Vector128.Shuffle(quads, Vector128.Create(4, 5, 6, 7, 0, 1, 2, 3));
        return joined + Vector128.Shuffle(joined, Vector128.Create(1, 0, 3, 2, 5, 4, 7, 6));
    }
}
