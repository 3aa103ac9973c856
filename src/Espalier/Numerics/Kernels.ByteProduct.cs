using System.Runtime.CompilerServices;

namespace Espalier.Numerics;

/// <content>The product with 8-bit weights, which is where parsing spends its time.</content>
internal sealed unsafe partial class Kernels<TSimd, T, TInt>
{
    // Inputs become 1 to 127 around this zero: with seven bits, no processor's byte product can overflow on the way.
    private const int Zero = 64;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void PackBytes(sbyte* weights, float* scales, int depth, int width, int* panels, float* columns)
    {
        for (int column = 0; column < width; column++)
        {
            (int panel, int lane) = Math.DivRem(column, PanelWidth);
            int* quads = panels + ((nint)panel * PanelWidth * (depth / 4)) + lane;
            sbyte* own = weights + ((nint)column * depth);
            int sum = 0;
            for (int k = 0; k < depth; k += 4, quads += PanelWidth)
            {
                *quads = *(int*)(own + k);
                sum += own[k] + own[k + 1] + own[k + 2] + own[k + 3];
            }

            columns[(2 * panel * PanelWidth) + lane] = scales[column];
            columns[(2 * panel * PanelWidth) + PanelWidth + lane] = -Zero * sum * scales[column];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Quantize(Matrix a, byte* bytes, float* scales)
    {
        for (int row = 0; row < a.Rows; row++, bytes += a.Columns)
        {
            float* values = a[row];
            T largest = TSimd.Fill(1e-20f);
            for (int i = 0; i < a.Columns; i += TSimd.Lanes)
            {
                T value = TSimd.Load(values + i);
                largest = TSimd.Max(largest, TSimd.Max(value, TSimd.Subtract(default, value)));
            }

            scales[row] = TSimd.MaxAcross(largest) / (Zero - 1);
            T factor = TSimd.Fill(1 / scales[row]),
                offset = TSimd.Fill(Zero + 0.5f);
            for (int i = 0; i < a.Columns; i += TSimd.Lanes)
            {
                TSimd.StoreBytes(TSimd.Truncate(TSimd.MultiplyAdd(TSimd.Load(values + i), factor, offset)), bytes + i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MultiplyBytes(
        byte* a,
        float* rowScales,
        int depth,
        int* panels,
        float* columns,
        Matrix c,
        Matrix start
    )
    {
        int quads = depth / 4;
        for (int top = 0; top < c.Rows; top += RowBlock)
        {
            for (int column = 0; column < c.Columns; column += PanelWidth)
            {
                int* b = panels + ((nint)column * quads);
                for (int row = top; row < Math.Min(c.Rows, top + RowBlock); row += 6)
                {
                    int* from = (int*)a + ((nint)row * quads);
                    float* own = columns + (2 * column),
                        to = c[row] + column,
                        first = start[row] + column;
                    switch (c.Rows - row)
                    {
                        case 1:
                            ByteTile<One>(
                                from,
                                quads,
                                rowScales + row,
                                b,
                                quads,
                                own,
                                to,
                                c.Stride,
                                first,
                                start.Stride
                            );
                            break;
                        case 2:
                            ByteTile<Two>(
                                from,
                                quads,
                                rowScales + row,
                                b,
                                quads,
                                own,
                                to,
                                c.Stride,
                                first,
                                start.Stride
                            );
                            break;
                        case 3:
                            ByteTile<Three>(
                                from,
                                quads,
                                rowScales + row,
                                b,
                                quads,
                                own,
                                to,
                                c.Stride,
                                first,
                                start.Stride
                            );
                            break;
                        case 4:
                            ByteTile<Four>(
                                from,
                                quads,
                                rowScales + row,
                                b,
                                quads,
                                own,
                                to,
                                c.Stride,
                                first,
                                start.Stride
                            );
                            break;
                        case 5:
                            ByteTile<Five>(
                                from,
                                quads,
                                rowScales + row,
                                b,
                                quads,
                                own,
                                to,
                                c.Stride,
                                first,
                                start.Stride
                            );
                            break;
                        default:
                            ByteTile<Six>(
                                from,
                                quads,
                                rowScales + row,
                                b,
                                quads,
                                own,
                                to,
                                c.Stride,
                                first,
                                start.Stride
                            );
                            break;
                    }
                }
            }
        }
    }

    /// <summary>The same in integers, four steps of the depth at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ByteTile<TRows>(
        int* a,
        nint down,
        float* rowScales,
        int* b,
        int quads,
        float* columns,
        float* c,
        nint stride,
        float* start,
        nint startStride
    )
        where TRows : struct, ICount
    {
        TInt c00 = default,
            c01 = default,
            c02 = default,
            c03 = default;
        TInt c10 = default,
            c11 = default,
            c12 = default,
            c13 = default;
        TInt c20 = default,
            c21 = default,
            c22 = default,
            c23 = default;
        TInt c30 = default,
            c31 = default,
            c32 = default,
            c33 = default;
        TInt c40 = default,
            c41 = default,
            c42 = default,
            c43 = default;
        TInt c50 = default,
            c51 = default,
            c52 = default,
            c53 = default;
        for (; quads > 0; quads--, a++, b += PanelWidth)
        {
            TInt b0 = TSimd.Load(b),
                b1 = TSimd.Load(b + TSimd.Lanes);
            TInt b2 = TSimd.HasManyRegisters ? TSimd.Load(b + (2 * TSimd.Lanes)) : default,
                b3 = TSimd.HasManyRegisters ? TSimd.Load(b + (3 * TSimd.Lanes)) : default;
            Step(TSimd.Splat(a[0]), b0, b1, b2, b3, ref c00, ref c01, ref c02, ref c03);
            if (TRows.Count > 1)
            {
                Step(TSimd.Splat(a[down]), b0, b1, b2, b3, ref c10, ref c11, ref c12, ref c13);
            }

            if (TRows.Count > 2)
            {
                Step(TSimd.Splat(a[2 * down]), b0, b1, b2, b3, ref c20, ref c21, ref c22, ref c23);
            }

            if (TRows.Count > 3)
            {
                Step(TSimd.Splat(a[3 * down]), b0, b1, b2, b3, ref c30, ref c31, ref c32, ref c33);
            }

            if (TRows.Count > 4)
            {
                Step(TSimd.Splat(a[4 * down]), b0, b1, b2, b3, ref c40, ref c41, ref c42, ref c43);
            }

            if (TRows.Count > 5)
            {
                Step(TSimd.Splat(a[5 * down]), b0, b1, b2, b3, ref c50, ref c51, ref c52, ref c53);
            }
        }

        Finish(c00, c01, c02, c03, rowScales[0], columns, start, c);
        if (TRows.Count > 1)
        {
            Finish(c10, c11, c12, c13, rowScales[1], columns, start + startStride, c + stride);
        }

        if (TRows.Count > 2)
        {
            Finish(c20, c21, c22, c23, rowScales[2], columns, start + (2 * startStride), c + (2 * stride));
        }

        if (TRows.Count > 3)
        {
            Finish(c30, c31, c32, c33, rowScales[3], columns, start + (3 * startStride), c + (3 * stride));
        }

        if (TRows.Count > 4)
        {
            Finish(c40, c41, c42, c43, rowScales[4], columns, start + (4 * startStride), c + (4 * stride));
        }

        if (TRows.Count > 5)
        {
            Finish(c50, c51, c52, c53, rowScales[5], columns, start + (5 * startStride), c + (5 * stride));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step(
        TInt a,
        TInt b0,
        TInt b1,
        TInt b2,
        TInt b3,
        ref TInt c0,
        ref TInt c1,
        ref TInt c2,
        ref TInt c3
    )
    {
        c0 = TSimd.DotBytes(c0, a, b0);
        c1 = TSimd.DotBytes(c1, a, b1);
        if (TSimd.HasManyRegisters)
        {
            c2 = TSimd.DotBytes(c2, a, b2);
            c3 = TSimd.DotBytes(c3, a, b3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish(
        TInt c0,
        TInt c1,
        TInt c2,
        TInt c3,
        float rowScale,
        float* columns,
        float* start,
        float* c
    )
    {
        T scale = TSimd.Fill(rowScale);
        Finish(c0, scale, columns, start, c, 0);
        Finish(c1, scale, columns, start, c, TSimd.Lanes);
        if (TSimd.HasManyRegisters)
        {
            Finish(c2, scale, columns, start, c, 2 * TSimd.Lanes);
            Finish(c3, scale, columns, start, c, 3 * TSimd.Lanes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish(TInt sum, T rowScale, float* columns, float* start, float* c, int at)
    {
        T centred = TSimd.MultiplyAdd(
            TSimd.ToFloat(sum),
            TSimd.Load(columns + at),
            TSimd.Load(columns + PanelWidth + at)
        );
        TSimd.Store(TSimd.MultiplyAdd(centred, rowScale, TSimd.Load(start + at)), c + at);
    }
}
