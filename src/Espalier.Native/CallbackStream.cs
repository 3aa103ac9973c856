using Espalier.IO;

namespace Espalier.Native;

/// <summary>
/// Reads a file object of Python's. Reading happens only during a call from Python, on that call's thread.
/// </summary>
/// <param name="callback">
/// A function that fills a buffer of a given size as far as it can. It returns the number of bytes, which is zero at
/// the end, or a negative number if Python has an exception, which it then raises itself.
/// </param>
internal sealed unsafe class CallbackStream(nint callback) : ForwardStream(Null)
{
    public override int Read(Span<byte> destination)
    {
        fixed (byte* buffer = destination)
        {
            int count = ((delegate* unmanaged<byte*, int, int>)callback)(buffer, destination.Length);
            return count >= 0 ? count : throw new OperationCanceledException("Python could not read the file.");
        }
    }
}
