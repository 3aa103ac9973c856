using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;

namespace Espalier.Numerics;

/// <summary>
/// The right operand of one or more products, rounded to eight bits with a scale for each column. It lives in an arena.
/// With it, training multiplies in integers as parsing does, and only adds up in floats (Dettmers and others 2022).
/// </summary>
internal readonly unsafe struct BytePanels
{
    private const int Strip = Matrix.ColumnMultiple;

    /// <summary>How many floats the kernels keep for each column, to scale its sum back.</summary>
    private const int ConstantsPerColumn = 2;

    private readonly NetworkKernels kernels;
    private readonly int paddedDepth;
    private readonly int* panels;
    private readonly float* dequantization;

    /// <summary>Rounds a matrix of [depth, columns], on all threads.</summary>
    public BytePanels(ComputeContext context, StridedMatrix b)
    {
        NetworkKernels kernels = context.Kernels;
        int width = Matrix.PadWidth(b.Columns);
        int quadCount = NetworkKernels.PadDepth(b.Rows) / sizeof(int);
        int* panels = (int*)context.Arena.AllocateFloats((long)width * quadCount);
        float* dequantization = context.Arena.AllocateFloats(ConstantsPerColumn * width);
        ForEachStrip(
            context,
            b,
            (first, strip) =>
                kernels.QuantizePanels(
                    strip[0],
                    b.Rows,
                    panels + ((nint)first * quadCount),
                    dequantization + (ConstantsPerColumn * first)
                )
        );
        this.kernels = kernels;
        this.panels = panels;
        this.dequantization = dequantization;
        paddedDepth = NetworkKernels.PadDepth(b.Rows);
    }

    /// <summary>The number of floats of scratch memory that rounding one row of the left operand takes.</summary>
    public int ScratchWidth => (paddedDepth / sizeof(float)) + 1;

    /// <summary>Computes c = addend + a b, on the calling thread.</summary>
    /// <param name="a">[rows, depth], whose depth needs no padding.</param>
    /// <param name="c">[rows, padded columns]</param>
    /// <param name="addend">[rows, padded columns]; it may be c itself.</param>
    /// <param name="scratch">[rows, ScratchWidth]</param>
    public void Multiply(Matrix a, Matrix c, Matrix addend, float* scratch)
    {
        float* rowScales = scratch + ((nint)a.Rows * (ScratchWidth - 1));
        kernels.Quantize(a, (byte*)scratch, rowScales);
        kernels.MultiplyBytes((byte*)scratch, rowScales, paddedDepth, panels, dequantization, c, addend);
    }

    /// <summary>Computes c = addend + a b, on all threads. The depth of a needs no padding.</summary>
    public void Multiply(ComputeContext context, Matrix a, Matrix c, Matrix addend)
    {
        BytePanels b = this;
        Matrix scratch = context.Arena.AllocateMatrix(c.Rows, ScratchWidth);
        context.RunInRanges(
            c.Rows,
            NetworkKernels.TileHeight,
            (first, count) =>
                b.Multiply(
                    a.SliceRows(first, count),
                    c.SliceRows(first, count),
                    addend.SliceRows(first, count),
                    scratch[first]
                )
        );
    }

    /// <summary>Adds aᵀ b to c, on all threads.</summary>
    /// <param name="context">The arena and the threads.</param>
    /// <param name="a">[depth, rows]</param>
    /// <param name="c">[rows, padded columns]</param>
    public void AddTransposedProduct(ComputeContext context, Matrix a, Matrix c)
    {
        BytePanels b = this;
        int paddedRows = Matrix.PadWidth(a.Columns);
        Matrix bytes = context.Arena.AllocateMatrix(paddedRows, paddedDepth / sizeof(float));
        float* rowScales = context.Arena.AllocateFloats(paddedRows);
        ForEachStrip(
            context,
            a.AsStrided,
            (first, strip) => b.kernels.QuantizeTransposed(strip[0], a.Rows, (byte*)bytes[first], rowScales + first)
        );
        context.RunInRanges(
            c.Rows,
            NetworkKernels.TileHeight,
            (first, count) =>
            {
                Matrix rows = c.SliceRows(first, count);
                byte* left = (byte*)bytes[first];
                b.kernels.MultiplyBytes(left, rowScales + first, b.paddedDepth, b.panels, b.dequantization, rows, rows);
            }
        );
    }

    /// <summary>
    /// Packs a matrix into panels of floats, a strip of columns at a time so that it stays in the cache, and hands each
    /// strip on with the number of its first column. The strips are dealt out to the threads in turn.
    /// </summary>
    private static void ForEachStrip(ComputeContext context, StridedMatrix matrix, Action<int, Matrix> use)
    {
        var mark = context.Arena.Position;
        int threadCount = Math.Min(context.Threads, Matrix.PadWidth(matrix.Columns) / Strip);
        Matrix strips = context.Arena.AllocateMatrix(threadCount, matrix.Rows * Strip);
        context.RunInParallel(
            threadCount,
            thread =>
            {
                for (int first = thread * Strip; first < matrix.Columns; first += threadCount * Strip)
                {
                    StridedMatrix columns = matrix.SliceColumns(first, Math.Min(Strip, matrix.Columns - first));
                    context.Kernels.PackPanels(columns, strips[thread]);
                    use(first, strips.SliceRows(thread, 1));
                }
            }
        );
        context.Arena.Position = mark;
    }
}
