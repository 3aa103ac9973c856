using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Espalier.Numerics.Memory;

/// <summary>
/// Asks Linux to back a large table with huge pages. Weights are read at random, and with small pages most reads also
/// miss the translation lookaside buffer; first touching the memory is several times faster too. The request is only a
/// hint, and no result depends on it.
/// </summary>
internal static unsafe partial class HugePages
{
    private const long PageBytes = 2 << 20;

    // MADV_HUGEPAGE in sys/mman.h.
    private const int HugePageAdvice = 14;

    private static bool isAvailable = OperatingSystem.IsLinux();

    /// <summary>
    /// Allocates an array that never moves. Linux chooses the size of a page when it is first touched.
    /// </summary>
    public static T[] AllocateUninitialized<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length, pinned: true);
        long start = (long)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(array));
        Advise((start + PageBytes - 1) & -PageBytes, (start + ((long)length * sizeof(T))) & -PageBytes);
        return array;
    }

    /// <summary>
    /// Asks for huge pages in a block of the C library. The advice covers all its small pages, because a block of which
    /// only a part has it can no longer be remapped.
    /// </summary>
    public static void AdviseWholeBlock(void* start, long byteCount)
    {
        if (byteCount >= PageBytes)
        {
            long mask = -Environment.SystemPageSize;
            Advise((long)start & mask, ((long)start + byteCount + Environment.SystemPageSize - 1) & mask);
        }
    }

    /// <summary>Gives the advice for a range of pages. After one refusal it never does so again.</summary>
    private static void Advise(long firstPage, long endOfPages)
    {
        if (!isAvailable || endOfPages <= firstPage)
        {
            return;
        }

        try
        {
            isAvailable = Madvise((nint)firstPage, (nuint)(endOfPages - firstPage), HugePageAdvice) == 0;
        }
        catch (TypeLoadException)
        {
            // The C library, or the function in it, was not found.
            isAvailable = false;
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Madvise(nint address, nuint length, int advice);
}
