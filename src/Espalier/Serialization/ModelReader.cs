using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Espalier.Serialization;

/// <summary>
/// Reads what a <see cref="ModelWriter"/> wrote. It trusts nothing: every count is checked against the bytes that are
/// left before anything is allocated, and callers check every index with <see cref="Require"/>.
/// </summary>
/// <param name="bytes">The file.</param>
/// <param name="position">Where to start reading.</param>
/// <param name="end">Where the body ends.</param>
/// <param name="name">What errors call the file.</param>
internal sealed class ModelReader(byte[] bytes, int position, int end, string name)
{
    /// <summary>The format version of the file.</summary>
    public int Version { get; init; } = ModelFile.CurrentVersion;

    /// <summary>The number of bytes that are yet to be read.</summary>
    public int RemainingLength => end - position;

    /// <summary>The bytes that are yet to be read.</summary>
    public ReadOnlySpan<byte> RemainingBytes => bytes.AsSpan(position..end);

    /// <summary>Returns a reader at the same place, which reads on without moving this one.</summary>
    public ModelReader Copy() => new(bytes, position, end, name) { Version = Version };

    /// <summary>Reports the model as damaged unless a condition on what was read holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Require([DoesNotReturnIf(false)] bool condition)
    {
        if (!condition)
        {
            ThrowDamaged();
        }
    }

    /// <summary>Reads a number in LEB128: seven bits a byte, with the highest bit set if more bytes follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint ReadUnsigned()
    {
        uint number = 0;
        for (int shift = 0; ; shift += 7)
        {
            Require(position < end && shift < 32);
            byte next = bytes[position];
            position++;
            number |= (next & 0x7Fu) << shift;
            if (next < 0x80)
            {
                return number;
            }
        }
    }

    /// <summary>Reads a signed number in zigzag encoding, where 0, 1, 2, 3 stand for 0, -1, 1, -2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReadInt()
    {
        uint zigzag = ReadUnsigned();
        return (int)(zigzag >> 1) ^ -(int)(zigzag & 1);
    }

    /// <summary>Reads a signed number, which must lie between two bounds or on one of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReadInt(int min, int max)
    {
        int number = ReadInt();
        Require(number >= min && number <= max);
        return number;
    }

    /// <summary>Reads the number of items that follow, each of which takes at least so many bytes.</summary>
    public int ReadCount(int bytesEach = 1) => ReadInt(0, RemainingLength / bytesEach);

    public bool ReadFlag() => ReadInt(0, 1) == 1;

    /// <summary>Reads a double, which must be finite.</summary>
    public double ReadDouble()
    {
        double number = BinaryPrimitives.ReadDoubleLittleEndian(ReadBytes(sizeof(double)));
        Require(double.IsFinite(number));
        return number;
    }

    public string ReadString() => Encoding.UTF8.GetString(ReadArray<byte>());

    public string[] ReadStrings() => ReadList(ReadString);

    /// <summary>Reads an inventory of labels or the like, which must all differ and not be empty.</summary>
    public SymbolTable ReadSymbols()
    {
        string[] names = ReadStrings();
        SymbolTable symbols = new(names);
        Require(symbols.Count == names.Length && !symbols.Contains(""));
        return symbols;
    }

    /// <summary>Reads a count, and then so many items.</summary>
    public T[] ReadList<T>(Func<T> read)
    {
        var items = new T[ReadCount()];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    /// <summary>Reads what <see cref="ModelWriter.WriteMap"/> wrote.</summary>
    /// <param name="maxNumber">The stored numbers must be from zero to this.</param>
    /// <param name="valueOf">Turns a stored number into the value that it stands for.</param>
    public Dictionary<uint, T> ReadMap<T>(int maxNumber, Func<int, T> valueOf)
    {
        int count = ReadCount(bytesEach: 2);
        Dictionary<uint, T> map = new(count);
        uint key = 0;
        for (int i = 0; i < count; i++)
        {
            key += ReadUnsigned();
            map[key] = valueOf(ReadInt(0, maxNumber));
        }

        return map;
    }

    /// <summary>Reads a count and so many values. The result is a view of the file's bytes, not a copy.</summary>
    public ReadOnlySpan<T> ReadArray<T>()
        where T : unmanaged
    {
        int count = ReadCount(Unsafe.SizeOf<T>());
        return MemoryMarshal.Cast<byte, T>(ReadBytes(count * Unsafe.SizeOf<T>()));
    }

    /// <summary>Reads an array of signed bytes as a view that may be kept, and that keeps the file in memory.</summary>
    public StoredBytes ReadStoredBytes()
    {
        int length = ReadArray<sbyte>().Length;
        return new StoredBytes(bytes.AsMemory(position - length, length));
    }

    private ReadOnlySpan<byte> ReadBytes(int length)
    {
        Require(length <= RemainingLength);
        ReadOnlySpan<byte> result = bytes.AsSpan(position, length);
        position += length;
        return result;
    }

    [DoesNotReturn]
    private void ThrowDamaged() =>
        throw new InputLocation(name).Error($"the model is damaged: its contents make no sense near byte {position}");
}
