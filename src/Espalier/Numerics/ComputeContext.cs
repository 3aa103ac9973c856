using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;

namespace Espalier.Numerics;

/// <summary>
/// What a network computes with: kernels, scratch memory and threads. Work is only ever split into tasks that write
/// separate results, so the number of threads changes no bit of them.
/// </summary>
internal sealed unsafe class ComputeContext(int threads = 1, NetworkKernels? kernels = null)
{
    // A product that is added to Zeros can have at most so many columns.
    private const int ZerosWidth = 1 << 15;

    private readonly ParallelOptions parallelOptions = new() { MaxDegreeOfParallelism = threads };
    private readonly AlignedBuffer<float> zeros = new(ZerosWidth);

    public NetworkKernels Kernels { get; } = kernels ?? NetworkKernels.Best;

    /// <summary>Scratch memory for the thread that drives the work. Parallel tasks must not allocate from it.</summary>
    public Arena Arena { get; } = new();

    public int Threads => threads;

    /// <summary>Whether the layers of a network in training multiply in eight bits.</summary>
    public bool MultipliesBytes { get; init; }

    /// <summary>Any number of rows of zeros, for a product that is added to nothing.</summary>
    public Matrix Zeros => Matrix.RepeatRow(zeros.Pointer, zeros.Length);

    /// <summary>Runs a task for each number below <paramref name="count"/>, on all threads.</summary>
    public void RunInParallel(int count, Action<int> task)
    {
        if (threads > 1 && count > 1)
        {
            Parallel.For(0, count, parallelOptions, task);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            task(i);
        }
    }

    /// <summary>
    /// Cuts the numbers below a length into about one range for each thread, and runs a task on each.
    /// </summary>
    /// <param name="length">The number of things to share out.</param>
    /// <param name="unit">Every range starts at a multiple of this.</param>
    /// <param name="task">Gets the start of its range and the length.</param>
    public void RunInRanges(int length, int unit, Action<int, int> task)
    {
        if (length == 0)
        {
            return;
        }

        int unitCount = DivideRoundingUp(length, unit);
        int rangeLength = DivideRoundingUp(unitCount, threads) * unit;
        RunInParallel(
            DivideRoundingUp(length, rangeLength),
            range =>
            {
                int first = range * rangeLength;
                task(first, Math.Min(rangeLength, length - first));
            }
        );
    }

    /// <summary>Packs the right operand of one or more products into panels in the arena, on all threads.</summary>
    public float* PackPanels(StridedMatrix b)
    {
        float* panels = Arena.AllocateFloats((long)b.Rows * Matrix.PadWidth(b.Columns));
        RunInRanges(
            b.Columns,
            Matrix.ColumnMultiple,
            (first, count) => Kernels.PackPanels(b.SliceColumns(first, count), panels + ((nint)first * b.Rows))
        );
        return panels;
    }

    /// <summary>Computes c = addend + a b, on all threads.</summary>
    /// <param name="a">[rows, depth]</param>
    /// <param name="b">[depth, columns]</param>
    /// <param name="c">[rows, padded columns]</param>
    /// <param name="addend">[rows, padded columns]; it may be c itself.</param>
    public void Multiply(StridedMatrix a, StridedMatrix b, Matrix c, Matrix addend)
    {
        (int Chunk, int Used) arenaPosition = Arena.Position;
        float* panels = PackPanels(b);
        RunInRanges(
            c.Rows,
            NetworkKernels.TileHeight,
            (first, count) =>
                Kernels.Multiply(
                    a.SliceRows(first, count),
                    panels,
                    c.SliceRows(first, count),
                    addend.SliceRows(first, count)
                )
        );
        Arena.Position = arenaPosition;
    }

    private static int DivideRoundingUp(int dividend, int divisor) => (dividend + divisor - 1) / divisor;
}
