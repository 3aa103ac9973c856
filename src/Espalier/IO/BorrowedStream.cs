namespace Espalier.IO;

/// <summary>Reads a caller's stream, and leaves it open.</summary>
/// <param name="inner">The caller's stream.</param>
/// <param name="asyncCancellation">
/// If this is given, the stream is only asked to read asynchronously, as the body of a web request demands.
/// </param>
internal sealed class BorrowedStream(Stream inner, CancellationToken? asyncCancellation = null) : ForwardStream(inner)
{
    private const int BufferSize = 1 << 16;

    private readonly byte[] asyncBuffer = asyncCancellation is null ? [] : new byte[BufferSize];

    protected override bool OwnsInner => false;

    public override int Read(Span<byte> destination)
    {
        if (asyncCancellation is not { } cancellation)
        {
            return Inner.Read(destination);
        }

        Memory<byte> buffer = asyncBuffer.AsMemory(0, Math.Min(destination.Length, BufferSize));
        int count = Inner.ReadAsync(buffer, cancellation).AsTask().GetAwaiter().GetResult();
        buffer.Span[..count].CopyTo(destination);
        return count;
    }
}
