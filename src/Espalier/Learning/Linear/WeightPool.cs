using Espalier.Numerics.Memory;

namespace Espalier.Learning.Linear;

/// <summary>
/// The cells of a <see cref="WeightTable"/>'s features of one layout, and in training their timed sums.
/// </summary>
/// <param name="cellsPerWeight">One for rows of weights, and two for pairs of a class and a weight.</param>
internal sealed unsafe class WeightPool(int cellsPerWeight)
{
    private readonly NativeBuffer<short> cells = new();
    private NativeBuffer<float>? timedSums;

    /// <summary>The start of the cells. It may change when some are allocated.</summary>
    public short* Cells => cells.Pointer;

    /// <summary>The number of cells that are handed out.</summary>
    public int Length { get; private set; }

    public bool HasTimedSums => timedSums is not null;

    /// <summary>Gives each weight a timed sum from now on. The pool must still be empty.</summary>
    public void KeepTimedSums() => timedSums = new();

    /// <summary>The timed sum of the weight in a cell. Those of the following weights follow it.</summary>
    public float* TimedSumAt(long cell) => timedSums!.Pointer + (cell >> (cellsPerWeight - 1));

    public void Reserve(int length) => cells.Reserve(length);

    /// <summary>Takes zeroed cells from the end, and returns the offset of the first.</summary>
    public int Allocate(int count)
    {
        int offset = Length;
        Length = checked(Length + count);
        cells.Reserve(Length);
        cells.Span.Slice(offset, count).Clear();
        timedSums?.Reserve(Length / cellsPerWeight);
        timedSums?.Span.Slice(offset / cellsPerWeight, count / cellsPerWeight).Clear();
        return offset;
    }

    public void Free()
    {
        cells.Free();
        timedSums?.Free();
    }
}
