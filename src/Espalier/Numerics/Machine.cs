namespace Espalier.Numerics;

/// <summary>
/// Kernels, scratch memory and threads: what a network computes with. Work is only ever split into pieces with
/// separate results, so the number of threads changes no bit.
/// </summary>
internal sealed unsafe class Machine(int threads = 1, Kernels? kernels = null)
{
    private readonly ParallelOptions parallel = new() { MaxDegreeOfParallelism = threads };
    private readonly AlignedBuffer<float> zeros = new(1 << 15);

    public Kernels Kernels { get; } = kernels ?? Kernels.Best;

    /// <summary>For the thread that drives the work, not for the pieces.</summary>
    public Arena Arena { get; } = new();

    public int Threads => threads;

    /// <summary>Any number of rows of zeros.</summary>
    public Matrix Zeros => Matrix.Repeat(zeros.Pointer, zeros.Length);

    /// <summary>Runs pieces of work on all threads.</summary>
    public void For(int count, Action<int> piece)
    {
        if (threads > 1 && count > 1)
        {
            Parallel.For(0, count, parallel, piece);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            piece(i);
        }
    }

    /// <summary>Cuts a range into about one run for each thread, at multiples of a unit.</summary>
    public void Split(int length, int unit, Action<int, int> run)
    {
        int size = (((length + unit - 1) / unit) + threads - 1) / threads * unit;
        For(
            size == 0 ? 0 : (length + size - 1) / size,
            piece => run(piece * size, Math.Min(size, length - (piece * size)))
        );
    }

    /// <summary>Packs the right side of several products into the arena.</summary>
    public float* Pack(Strided b)
    {
        float* panels = Arena.Floats((long)b.Rows * Matrix.Padded(b.Columns));
        Split(
            b.Columns,
            Matrix.Unit,
            (first, count) => Kernels.Pack(b.Part(first, count), panels + ((nint)first * b.Rows))
        );
        return panels;
    }

    /// <summary>c = start + a b, on all threads.</summary>
    public void Multiply(Strided a, Strided b, Matrix c, Matrix start)
    {
        (int, int) mark = Arena.Mark;
        float* panels = Pack(b);
        Split(
            c.Rows,
            6,
            (first, count) =>
                Kernels.Multiply(a.Slice(first, count), panels, c.Slice(first, count), start.Slice(first, count))
        );
        Arena.Mark = mark;
    }
}
