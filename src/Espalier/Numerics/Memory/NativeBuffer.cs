using System.Runtime.InteropServices;

namespace Espalier.Numerics.Memory;

/// <summary>
/// Memory for a table that may become huge, which starts on a cache line. Unlike an <see cref="AlignedBuffer{T}"/>, it
/// is not cleared, so pages that are never used take no room; it grows without a second copy where the system can remap
/// its pages; and it can be freed at once. Whoever uses <see cref="Pointer"/> must keep the buffer reachable meanwhile.
/// </summary>
internal sealed unsafe class NativeBuffer<T>
    where T : unmanaged
{
    private const int CacheLineBytes = 64;

    private byte* block;

    public NativeBuffer(int length = 0) => Resize(length);

    ~NativeBuffer() => Free();

    public T* Pointer { get; private set; }

    public int Length { get; private set; }

    public Span<T> Span => new(Pointer, Length);

    private long ByteCount => (long)Length * sizeof(T);

    public static NativeBuffer<T> CreateCleared(int length)
    {
        NativeBuffer<T> buffer = new(length);
        buffer.Span.Clear();
        return buffer;
    }

    /// <summary>Makes room for so many elements and keeps the contents. <see cref="Pointer"/> may change.</summary>
    public void Reserve(int length)
    {
        if (length > Length)
        {
            Resize((int)Math.Clamp(Length * 3L / 2, length, int.MaxValue));
        }
    }

    /// <summary>Gives the memory back, and leaves the buffer empty.</summary>
    public void Free()
    {
        NativeMemory.Free(block);
        if (Length > 0)
        {
            GC.RemoveMemoryPressure(ByteCount);
        }

        block = null;
        Pointer = null;
        Length = 0;
    }

    private void Resize(int length)
    {
        long oldByteCount = ByteCount;
        long oldOffset = (byte*)Pointer - block;
        long blockSize = ((long)length * sizeof(T)) + CacheLineBytes;
        block = (byte*)NativeMemory.Realloc(block, (nuint)blockSize);
        Pointer = (T*)(((nint)block + CacheLineBytes - 1) & -CacheLineBytes);
        Length = length;
        HugePages.AdviseWholeBlock(block, blockSize);

        // The block may now start at another place in its cache line.
        if ((byte*)Pointer != block + oldOffset)
        {
            NativeMemory.Copy(block + oldOffset, Pointer, (nuint)oldByteCount);
        }

        if (ByteCount > oldByteCount)
        {
            GC.AddMemoryPressure(ByteCount - oldByteCount);
        }
    }
}
