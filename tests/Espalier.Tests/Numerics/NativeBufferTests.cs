using Espalier.Numerics.Memory;

namespace Espalier.Tests;

public unsafe class NativeBufferTests
{
    [Fact]
    public void GrowingKeepsTheContentsAndTheAlignment()
    {
        NativeBuffer<int> buffer = new();
        const int Count = 2_000_000;
        for (int i = 0; i < Count; i++)
        {
            buffer.Reserve(i + 1);
            buffer.Span[i] = i;
        }

        Assert.Equal(0, (nint)buffer.Pointer % 64);
        Assert.True(buffer.Span[..Count].SequenceEqual([.. Enumerable.Range(0, Count)]));
        buffer.Free();
        buffer.Free();
        Assert.Equal(0, buffer.Length);
    }
}
