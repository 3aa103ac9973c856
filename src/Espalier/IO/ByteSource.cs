using System.IO.Compression;

namespace Espalier.IO;

/// <summary>A stream whose next bytes can be looked at before they are read.</summary>
internal sealed class ByteSource(Stream inner) : ForwardStream(inner)
{
    private readonly byte[] buffer = new byte[1 << 16];
    private int start;
    private int end;

    /// <summary>The bytes that have arrived and are not yet used.</summary>
    public ReadOnlySpan<byte> Pending => buffer.AsSpan(start, end - start);

    /// <summary>Wraps a stream, and unpacks it if it is gzip.</summary>
    public static ByteSource Unpack(Stream stream)
    {
        ByteSource source = new(stream);
        source.FillTo(2);
        return source.Pending is [0x1F, 0x8B, ..]
            ? new ByteSource(new GZipStream(source, CompressionMode.Decompress))
            : source;
    }

    /// <summary>Waits for more bytes. False at the end of the stream.</summary>
    public bool Fill()
    {
        Pending.CopyTo(buffer);
        (start, end) = (0, end - start);
        int read = IsAtEnd ? 0 : Inner.Read(buffer.AsSpan(end));
        end += read;
        IsAtEnd = read == 0;
        return !IsAtEnd;
    }

    public void FillTo(int count)
    {
        while (Pending.Length < count && Fill()) { }
    }

    /// <summary>Whether nothing follows the pending bytes.</summary>
    public bool IsAtEnd { get; private set; }

    public void Advance(int count) => start += count;

    public override int Read(Span<byte> destination)
    {
        FillTo(1);
        int count = Math.Min(destination.Length, Pending.Length);
        Pending[..count].CopyTo(destination);
        Advance(count);
        return count;
    }
}
