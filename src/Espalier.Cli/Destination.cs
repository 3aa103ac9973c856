using System.IO.Compression;
using System.Text;
using Espalier.Formats;
using Espalier.IO;

namespace Espalier.Cli;

/// <summary>Where a command's text goes: standard output, or a file that appears whole on <see cref="Commit"/> or not at all.</summary>
internal sealed class Destination : IDisposable
{
    private readonly AtomicFile? file;
    private readonly Stream stream;
    private readonly Encoder encoder = Terminal.Utf8.GetEncoder();
    private readonly byte[] bytes = new byte[1 << 16];

    public Destination(string? path, IEnumerable<string> inputs, Terminal terminal)
    {
        file = path is null or "-" ? null : CreateFile(path, inputs);
        stream = file is null ? terminal.Output : Format.IsGzip(path) ? new GZipStream(file.Stream, CompressionLevel.Optimal, leaveOpen: true) : file.Stream;
    }

    /// <summary>Opens an output file, unless it is one of the inputs or would become one.</summary>
    public static AtomicFile CreateFile(string path, IEnumerable<string> inputs)
    {
        string target = path.Length > 0 ? AtomicFile.RealPath(path) : throw new UsageException("the name of the output is empty");
        foreach (string input in inputs.Where(input => input.Length > 0 && input != InputFiles.StandardInput))
        {
            if (File.Exists(target) && InputFiles.Expand([input]).Any(file => AtomicFile.RealPath(file.Path) == target) && !target.StartsWith("/dev/null", StringComparison.Ordinal))
            {
                throw new UsageException($"the output {Location.Quote(path)} is also an input; write to another file");
            }
        }

        return new AtomicFile(path);
    }

    public void Write(StringBuilder text)
    {
        int used = 0;
        foreach (ReadOnlyMemory<char> chunk in text.GetChunks())
        {
            for (ReadOnlySpan<char> rest = chunk.Span; !rest.IsEmpty;)
            {
                if (bytes.Length - used < 8)
                {
                    stream.Write(bytes, 0, used);
                    used = 0;
                }

                encoder.Convert(rest, bytes.AsSpan(used), flush: false, out int read, out int written, out _);
                rest = rest[read..];
                used += written;
            }
        }

        stream.Write(bytes, 0, used);
    }

    public void Commit()
    {
        (stream as GZipStream)?.Dispose();
        file?.Commit();
    }

    public void Dispose() => file?.Dispose();
}
