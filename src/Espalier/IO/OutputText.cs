using System.IO.Compression;
using System.Text;

namespace Espalier.IO;

/// <summary>
/// Where text goes, as UTF-8: a stream, or a file that appears whole on <see cref="Commit"/> or not at all.
/// </summary>
internal sealed class OutputText : IDisposable
{
    public static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly AtomicFile? file;
    private readonly Stream stream;
    private readonly Encoder encoder = Utf8.GetEncoder();
    private readonly byte[] bytes = new byte[1 << 16];

    public OutputText(Stream stream) => this.stream = stream;

    /// <summary>A name that ends in <c>.gz</c> gets gzip.</summary>
    public OutputText(string path)
    {
        file = new AtomicFile(path);
        stream = IsGzip(path) ? new GZipStream(file.Stream, CompressionLevel.Optimal, leaveOpen: true) : file.Stream;
    }

    public static bool IsGzip(string? path) => path?.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) == true;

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

    /// <summary>Passes on so many bytes that are UTF-8 already.</summary>
    public void Copy(Stream source, long count)
    {
        for (; count > 0; count -= bytes.Length)
        {
            Span<byte> piece = bytes.AsSpan(0, (int)Math.Min(count, bytes.Length));
            source.ReadExactly(piece);
            stream.Write(piece);
        }
    }

    public void Commit()
    {
        if (file is not null)
        {
            (stream as GZipStream)?.Dispose();
            file.Commit();
        }
    }

    public void Dispose() => file?.Dispose();
}
