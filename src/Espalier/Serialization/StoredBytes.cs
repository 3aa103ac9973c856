using System.Runtime.InteropServices;

namespace Espalier.Serialization;

/// <summary>
/// An array of signed bytes that may be part of a model file in memory. Large tables are used where they lie in the
/// file, because copying them would take most of the time of loading.
/// </summary>
internal readonly struct StoredBytes(ReadOnlyMemory<byte> bytes)
{
    public StoredBytes(ReadOnlySpan<sbyte> values)
        : this(MemoryMarshal.AsBytes(values).ToArray()) { }

    public ReadOnlySpan<sbyte> Span => MemoryMarshal.Cast<byte, sbyte>(bytes.Span);
}
