using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Espalier.IO;

/// <summary>The few calls to a Unix system that .NET does not offer.</summary>
internal static partial class Posix
{
    private const string Library = "libc";
    private const int Interrupted = 4;
    private const int GetDescriptorFlags = 1;
    private const int CloseOnExec = 1;

    /// <summary>EAGAIN, which is also the error of a lock that another program holds.</summary>
    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public static bool IsLockConflict(IOException error) => !OperatingSystem.IsWindows() && error.HResult == WouldBlock;

    /// <summary>
    /// Whether the program that started this process passed it a descriptor. .NET opens its own so that they close when
    /// a program is started.
    /// </summary>
    public static bool IsInherited(int descriptor)
    {
        int flags = Control(descriptor, GetDescriptorFlags);
        return flags >= 0 && (flags & CloseOnExec) == 0;
    }

    /// <summary>Runs another program in this process's place. It returns only if that cannot be done.</summary>
    public static void TryReplaceProcess(string program, string[] arguments) =>
        _ = Execute(program, [program, .. arguments, null]);

    /// <summary>Opens a file to read.</summary>
    public static SafeFileHandle OpenWithoutLock(string path)
    {
        const int ReadOnly = 0;
        int descriptor = Open(path, ReadOnly);
        return descriptor >= 0
            ? new SafeFileHandle(descriptor, ownsHandle: true)
            : throw CreateException(Marshal.GetLastPInvokeError());
    }

    /// <summary>Writes at a descriptor's own position, which other processes may share, and moves that on.</summary>
    public static void WriteAll(int descriptor, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            nint written = Write(descriptor, bytes, bytes.Length);
            if (written >= 0)
            {
                bytes = bytes[(int)written..];
                continue;
            }

            int error = Marshal.GetLastPInvokeError();
            if (error == WouldBlock)
            {
                Thread.Sleep(1);
            }
            else if (error != Interrupted)
            {
                throw CreateException(error);
            }
        }
    }

    /// <summary>Asks Linux about the file that a path leads to. Returns false if it does not tell everything.</summary>
    public static bool TryGetStamp(string path, out FileStamp stamp, out bool isRegularFile)
    {
        const int WorkingFolder = -100;
        const int BypassNetworkCache = 0x2000;
        const uint TypeTimesInodeAndSize = 0x1 | 0x40 | 0x80 | 0x100 | 0x200;
        const int TypeBits = 0xF000;
        const int RegularFile = 0x8000;
        stamp = default;
        isRegularFile = false;
        if (!OperatingSystem.IsLinux() || path.Contains('\0', StringComparison.Ordinal))
        {
            return false;
        }

        try
        {
            int result = GetStatus(WorkingFolder, path, BypassNetworkCache, TypeTimesInodeAndSize, out Status status);
            if (result != 0 || (status.Mask & TypeTimesInodeAndSize) != TypeTimesInodeAndSize)
            {
                return false;
            }

            stamp = new FileStamp(
                status.Size,
                (status.WriteSeconds * FileStamp.NanosecondsPerSecond) + status.WriteNanoseconds,
                (status.ChangeSeconds * FileStamp.NanosecondsPerSecond) + status.ChangeNanoseconds,
                status.Inode
            );
            isRegularFile = (status.Mode & TypeBits) == RegularFile;
            return true;
        }
        catch (EntryPointNotFoundException)
        {
            return false;
        }
    }

    private static IOException CreateException(int error) => new(Marshal.GetPInvokeErrorMessage(error), error);

    [LibraryImport(Library, EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport(Library, EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport(Library, EntryPoint = "fcntl")]
    private static partial int Control(int descriptor, int command);

    [LibraryImport(Library, EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int GetStatus(int folder, string path, int flags, uint mask, out Status status);

    /// <summary>The structure of statx(2), which has the same layout on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Status
    {
        [FieldOffset(0)]
        public uint Mask;

        [FieldOffset(28)]
        public ushort Mode;

        [FieldOffset(32)]
        public long Inode;

        [FieldOffset(40)]
        public long Size;

        [FieldOffset(96)]
        public long ChangeSeconds;

        [FieldOffset(104)]
        public uint ChangeNanoseconds;

        [FieldOffset(112)]
        public long WriteSeconds;

        [FieldOffset(120)]
        public uint WriteNanoseconds;
    }

    [LibraryImport(Library, EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execute(string program, string?[] arguments);
}
