namespace Espalier.IO;

/// <summary>
/// Writes a file under a temporary name and renames it on <see cref="Commit"/>, so that a failure at any moment leaves
/// the earlier file whole.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string target;
    private readonly string? temporary;
    private readonly FileStream stream;

    public AtomicFile(string path)
    {
        target = RealPath(path);
        if (Directory.Exists(target))
        {
            throw new Location(path).Error("is a folder; name a file");
        }

        if (!Directory.Exists(Path.GetDirectoryName(target)) && !IsDevice(path))
        {
            throw new Location(path).Error("cannot be written: its folder does not exist");
        }

        try
        {
            // A device or a pipe cannot be replaced, only written to.
            stream =
                OpenIfNotRegular(path)
                ?? new Temporary(
                    temporary = Path.Join(Path.GetDirectoryName(target), $".espalier-{Path.GetRandomFileName()}.tmp"),
                    path
                );
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new Location(path).Error(
                $"cannot be written: {(e is IOException ? e.Message : "permission denied")}",
                e
            );
        }

        lock (Unfinished)
        {
            Unfinished.Add(this);
        }
    }

    public Stream Stream => stream;

    private static HashSet<AtomicFile> Unfinished { get; } = [];

    /// <summary>The full path with all symbolic links followed, so that two names of one file compare equal.</summary>
    public static string RealPath(string path)
    {
        string full = Path.GetFullPath(path);
        FileInfo file = new(full);
        if (file.LinkTarget is not null && !IsDevice(full))
        {
            full = file.ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? full;
        }

        return Path.GetDirectoryName(full) is { } folder ? Path.Join(RealPath(folder), Path.GetFileName(full)) : full;
    }

    /// <summary>Deletes every temporary file; for a process that is about to be ended by a signal.</summary>
    public static void AbandonAll()
    {
        lock (Unfinished)
        {
            foreach (AtomicFile file in Unfinished.Where(file => file.temporary is not null))
            {
                File.Delete(file.temporary!);
            }
        }
    }

    public void Commit()
    {
        stream.Flush(flushToDisk: temporary is not null);
        stream.Dispose();
        if (temporary is not null)
        {
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            }

            File.Move(temporary, target, overwrite: true);
        }
    }

    public void Dispose()
    {
        stream.Dispose();
        lock (Unfinished)
        {
            Unfinished.Remove(this);
        }

        if (temporary is not null)
        {
            File.Delete(temporary);
        }
    }

    public static bool IsDevice(string path) =>
        Path.GetFullPath(path) is var full
        && (full.StartsWith("/dev/", StringComparison.Ordinal) || full.StartsWith("/proc/", StringComparison.Ordinal))
        && !full.StartsWith("/dev/shm/", StringComparison.Ordinal);

    private static FileStream? OpenIfNotRegular(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        FileStream existing = new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (IsDevice(path) || !existing.CanSeek)
        {
            return existing;
        }

        existing.Dispose();
        return null;
    }

    /// <summary>Reports a full disk under the name that the user gave.</summary>
    private sealed class Temporary(string path, string shown)
        : FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0)
    {
        // In a subclass of FileStream, all other ways to write lead here.
        public override void Write(byte[] buffer, int offset, int count)
        {
            try
            {
                base.Write(buffer, offset, count);
            }
            catch (Exception e) when (e is IOException or ArgumentOutOfRangeException)
            {
                string reason =
                    e is IOException ? e.Message.Split(" : ")[0] : "it is too large for the disk or the quota";
                throw new Location(shown).Error($"cannot be written, and is left as it was: {reason}", e);
            }
        }
    }
}
