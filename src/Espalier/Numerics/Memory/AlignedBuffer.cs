using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Espalier.Numerics.Memory;

/// <summary>
/// Zeroed memory that starts on a cache line, and that the garbage collector never moves. It is a managed array, so it
/// needs no disposal; whoever uses <see cref="Pointer"/> must keep the buffer reachable meanwhile.
/// </summary>
internal sealed unsafe class AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLineBytes = 64;

    private T[] array = [];

    public AlignedBuffer(int length = 0) => Allocate(length);

    public T* Pointer { get; private set; }

    public int Length { get; private set; }

    public Span<T> Span => new(Pointer, Length);

    /// <summary>
    /// Makes room for so many elements and keeps the contents. Returns <see cref="Pointer"/>, which may have changed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Reserve(int length)
    {
        if (length > Length)
        {
            Grow(length);
        }

        return Pointer;
    }

    private void Grow(int length)
    {
        T[] oldArray = array;
        Span<T> oldContents = Span;
        Allocate((int)Math.Clamp(Length * 3L / 2, length, int.MaxValue - CacheLineBytes));
        oldContents.CopyTo(Span);
        GC.KeepAlive(oldArray);
    }

    private void Allocate(int length)
    {
        // The array is a cache line too long, so that its start can be rounded up to one.
        array = HugePages.AllocateUninitialized<T>(length + (CacheLineBytes / sizeof(T)) + 1);
        nint address = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(array));
        Pointer = (T*)((address + CacheLineBytes - 1) & -CacheLineBytes);
        Length = length;
        Span.Clear();
    }
}
