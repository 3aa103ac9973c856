using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Espalier.Numerics.Memory;

namespace Espalier.Numerics.Kernels;

/// <content>
/// The product of matrices of floats, which is where training spends its time. It is blocked for the caches after Goto
/// and van de Geijn (2008): the right operand is packed into panels of a few columns, and the result is computed a tile
/// at a time. A tile is up to six rows high and one panel wide, so that its sums fit in the registers.
/// </content>
internal sealed unsafe partial class SimdNetworkKernels<TSimd, TFloat, TInt>
{
    // So many rows of a panel stay in the first-level cache while the tiles of a block pass over them.
    private const int BlockDepth = 128;

    // So many rows and columns of the left operand stay in the second-level cache while all panels pass over them.
    private const int BlockHeight = 40 * TileHeight;
    private const int SlabDepth = 3 * BlockDepth;

    private const int FloatsPerCacheLine = 16;

    /// <summary>The number of columns in a panel.</summary>
    private static int PanelWidth
    {
        // A call in a tile's loop would send all its registers through memory.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TSimd.Has32Registers ? 4 * TSimd.Lanes : 2 * TSimd.Lanes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void PackPanels(StridedMatrix b, float* panels)
    {
        for (int column = 0; column < Matrix.PadWidth(b.Columns); column += PanelWidth)
        {
            StridedMatrix source = b.SliceColumns(column, Math.Clamp(b.Columns - column, 0, PanelWidth));
            float* panel = panels + ((nint)column * b.Rows); // [depth, PanelWidth]
            if (source.Columns < PanelWidth)
            {
                new Span<float>(panel, b.Rows * PanelWidth).Clear();
            }

            if (source.ColumnStride == 1 && source.Columns == PanelWidth)
            {
                CopyPanelByRegisters(source.Data, source.Rows, source.RowStride, panel);
            }
            else
            {
                CopyPanelByElements(source, panel);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Multiply(StridedMatrix a, float* panels, Matrix c, Matrix addend)
    {
        for (int firstRow = 0; firstRow < c.Rows; firstRow += BlockHeight)
        {
            int height = Math.Min(BlockHeight, c.Rows - firstRow);
            StridedMatrix aRows = a.SliceRows(firstRow, height);
            Matrix cRows = c.SliceRows(firstRow, height);
            for (int firstK = 0; firstK < a.Columns; firstK += SlabDepth)
            {
                // Each slab after the first adds to what those before it left in c.
                MultiplySlab(aRows, firstK, panels, cRows, firstK == 0 ? addend.SliceRows(firstRow, height) : cRows);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MultiplyByTransposed(Matrix a, Matrix b, Matrix c)
    {
        // Two rows of a meet two of b at a time. A last row without a partner is paired with itself.
        for (int row = 0; row < a.Rows; row += 2)
        {
            int nextRow = Math.Min(row + 1, a.Rows - 1);
            float* a0 = a[row];
            float* a1 = a[nextRow];
            float* c0 = c[row];
            float* c1 = c[nextRow];
            for (int column = b.Rows & -TSimd.Lanes; column < c.Columns; column += TSimd.Lanes)
            {
                TSimd.Store(default(TFloat), c0 + column);
                TSimd.Store(default(TFloat), c1 + column);
            }

            for (int column = 0; column < b.Rows; column += 2)
            {
                int nextColumn = Math.Min(column + 1, b.Rows - 1);
                float* b0 = b[column];
                float* b1 = b[nextColumn];
                TFloat sum00 = default;
                TFloat sum01 = default;
                TFloat sum10 = default;
                TFloat sum11 = default;
                for (nint k = 0; k < a.Columns; k += TSimd.Lanes)
                {
                    TFloat left0 = TSimd.Load(a0 + k);
                    TFloat left1 = TSimd.Load(a1 + k);
                    TFloat right0 = TSimd.Load(b0 + k);
                    TFloat right1 = TSimd.Load(b1 + k);
                    sum00 = TSimd.MultiplyAdd(left0, right0, sum00);
                    sum01 = TSimd.MultiplyAdd(left0, right1, sum01);
                    sum10 = TSimd.MultiplyAdd(left1, right0, sum10);
                    sum11 = TSimd.MultiplyAdd(left1, right1, sum11);
                }

                c0[column] = TSimd.SumAcross(sum00);
                c0[nextColumn] = TSimd.SumAcross(sum01);
                c1[column] = TSimd.SumAcross(sum10);
                c1[nextColumn] = TSimd.SumAcross(sum11);
            }
        }
    }

    /// <summary>Computes c = addend + a b over one slab of the depth, panel by panel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplySlab(StridedMatrix a, int firstK, float* panels, Matrix c, Matrix addend)
    {
        int endK = Math.Min(a.Columns, firstK + SlabDepth);
        for (int column = 0; column < c.Columns; column += PanelWidth)
        {
            float* panel = panels + ((nint)column * a.Columns);
            Matrix cBlock = c.SliceColumns(column, PanelWidth);
            Matrix addendBlock = addend.SliceColumns(column, PanelWidth);
            for (int k = firstK; k < endK; k += BlockDepth)
            {
                StridedMatrix aBlock = a.SliceColumns(k, Math.Min(BlockDepth, endK - k));
                MultiplyBlock(aBlock, panel + (k * PanelWidth), cBlock, k == firstK ? addendBlock : cBlock);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyPanelByRegisters(float* source, nint depth, nint rowStride, float* panel)
    {
        // The rows lie on different pages, across which the processor does not fetch ahead by itself.
        const int RowsAhead = 12;
        for (nint row = 0; row < depth; row++)
        {
            for (int column = 0; column < PanelWidth; column += TSimd.Lanes)
            {
                if (Sse.IsSupported)
                {
                    Sse.Prefetch0(source + ((row + RowsAhead) * rowStride) + column);
                }

                TSimd.Store(TSimd.Load(source + (row * rowStride) + column), panel + (row * PanelWidth) + column);
            }
        }
    }

    /// <summary>
    /// The source is mostly a transpose, whose columns are contiguous, so it is read a cache line of each at a time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyPanelByElements(StridedMatrix source, float* panel)
    {
        nint rowStride = source.RowStride;
        for (nint firstRow = 0; firstRow < source.Rows; firstRow += FloatsPerCacheLine)
        {
            nint rowCount = Math.Min(FloatsPerCacheLine, source.Rows - firstRow);
            for (nint column = 0; column < source.Columns; column++)
            {
                float* from = source.Data + (column * source.ColumnStride) + (firstRow * rowStride);
                float* to = panel + (firstRow * PanelWidth) + column;
                for (nint row = 0; row < rowCount; row++)
                {
                    *to = *from;
                    from += rowStride;
                    to += PanelWidth;
                }
            }
        }
    }

    /// <summary>Computes c = addend + a b for a c that is one panel wide, tile by tile from the top.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyBlock(StridedMatrix a, float* b, Matrix c, Matrix addend)
    {
        int depth = a.Columns;
        for (int row = 0; row < c.Rows; row += TileHeight)
        {
            float* aRow = a.Data + (row * a.RowStride);
            float* cRow = c[row];
            float* addendRow = addend[row];
            switch (c.Rows - row)
            {
                case 1:
                    MultiplyTile<OneRow>(
                        aRow,
                        a.RowStride,
                        a.ColumnStride,
                        b,
                        depth,
                        cRow,
                        c.Stride,
                        addendRow,
                        addend.Stride
                    );
                    break;
                case 2:
                    MultiplyTile<TwoRows>(
                        aRow,
                        a.RowStride,
                        a.ColumnStride,
                        b,
                        depth,
                        cRow,
                        c.Stride,
                        addendRow,
                        addend.Stride
                    );
                    break;
                case 3:
                    MultiplyTile<ThreeRows>(
                        aRow,
                        a.RowStride,
                        a.ColumnStride,
                        b,
                        depth,
                        cRow,
                        c.Stride,
                        addendRow,
                        addend.Stride
                    );
                    break;
                case 4:
                    MultiplyTile<FourRows>(
                        aRow,
                        a.RowStride,
                        a.ColumnStride,
                        b,
                        depth,
                        cRow,
                        c.Stride,
                        addendRow,
                        addend.Stride
                    );
                    break;
                case 5:
                    MultiplyTile<FiveRows>(
                        aRow,
                        a.RowStride,
                        a.ColumnStride,
                        b,
                        depth,
                        cRow,
                        c.Stride,
                        addendRow,
                        addend.Stride
                    );
                    break;
                default:
                    MultiplyTile<SixRows>(
                        aRow,
                        a.RowStride,
                        a.ColumnStride,
                        b,
                        depth,
                        cRow,
                        c.Stride,
                        addendRow,
                        addend.Stride
                    );
                    break;
            }
        }
    }

    /// <summary>
    /// Computes one tile of c = addend + a b, where a is [height, depth], b is [depth, PanelWidth], and c and the
    /// addend are [height, PanelWidth]. The rows are written out one by one, because sums in an array would not stay in
    /// registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyTile<THeight>(
        float* a,
        nint aRowStride,
        nint aColumnStride,
        float* b,
        int depth,
        float* c,
        nint cStride,
        float* addend,
        nint addendStride
    )
        where THeight : struct, ITileHeight
    {
        TileRow<TFloat> sums0 = default;
        TileRow<TFloat> sums1 = default;
        TileRow<TFloat> sums2 = default;
        TileRow<TFloat> sums3 = default;
        TileRow<TFloat> sums4 = default;
        TileRow<TFloat> sums5 = default;
        for (; depth > 0; depth--)
        {
            TFloat b0 = TSimd.Load(b);
            TFloat b1 = TSimd.Load(b + TSimd.Lanes);
            TFloat b2 = TSimd.Has32Registers ? TSimd.Load(b + (2 * TSimd.Lanes)) : default;
            TFloat b3 = TSimd.Has32Registers ? TSimd.Load(b + (3 * TSimd.Lanes)) : default;
            Accumulate(TSimd.Broadcast(a[0]), b0, b1, b2, b3, ref sums0);
            if (THeight.Rows > 1)
            {
                Accumulate(TSimd.Broadcast(a[aRowStride]), b0, b1, b2, b3, ref sums1);
            }

            if (THeight.Rows > 2)
            {
                Accumulate(TSimd.Broadcast(a[2 * aRowStride]), b0, b1, b2, b3, ref sums2);
            }

            if (THeight.Rows > 3)
            {
                Accumulate(TSimd.Broadcast(a[3 * aRowStride]), b0, b1, b2, b3, ref sums3);
            }

            if (THeight.Rows > 4)
            {
                Accumulate(TSimd.Broadcast(a[4 * aRowStride]), b0, b1, b2, b3, ref sums4);
            }

            if (THeight.Rows > 5)
            {
                Accumulate(TSimd.Broadcast(a[5 * aRowStride]), b0, b1, b2, b3, ref sums5);
            }

            a += aColumnStride;
            b += PanelWidth;
        }

        AddAndStore(sums0, addend, c);
        if (THeight.Rows > 1)
        {
            AddAndStore(sums1, addend + addendStride, c + cStride);
        }

        if (THeight.Rows > 2)
        {
            AddAndStore(sums2, addend + (2 * addendStride), c + (2 * cStride));
        }

        if (THeight.Rows > 3)
        {
            AddAndStore(sums3, addend + (3 * addendStride), c + (3 * cStride));
        }

        if (THeight.Rows > 4)
        {
            AddAndStore(sums4, addend + (4 * addendStride), c + (4 * cStride));
        }

        if (THeight.Rows > 5)
        {
            AddAndStore(sums5, addend + (5 * addendStride), c + (5 * cStride));
        }
    }

    /// <summary>Adds one element of a times a row of b to a row of sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(TFloat a, TFloat b0, TFloat b1, TFloat b2, TFloat b3, ref TileRow<TFloat> sums)
    {
        sums.R0 = TSimd.MultiplyAdd(a, b0, sums.R0);
        sums.R1 = TSimd.MultiplyAdd(a, b1, sums.R1);
        if (TSimd.Has32Registers)
        {
            sums.R2 = TSimd.MultiplyAdd(a, b2, sums.R2);
            sums.R3 = TSimd.MultiplyAdd(a, b3, sums.R3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddAndStore(in TileRow<TFloat> sums, float* addend, float* c)
    {
        TSimd.Store(TSimd.Add(sums.R0, TSimd.Load(addend)), c);
        TSimd.Store(TSimd.Add(sums.R1, TSimd.Load(addend + TSimd.Lanes)), c + TSimd.Lanes);
        if (TSimd.Has32Registers)
        {
            TSimd.Store(TSimd.Add(sums.R2, TSimd.Load(addend + (2 * TSimd.Lanes))), c + (2 * TSimd.Lanes));
            TSimd.Store(TSimd.Add(sums.R3, TSimd.Load(addend + (3 * TSimd.Lanes))), c + (3 * TSimd.Lanes));
        }
    }
}
