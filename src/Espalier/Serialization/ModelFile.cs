using System.Buffers.Binary;
using System.IO.Hashing;
using Espalier.IO;
using Espalier.Numerics.Memory;

namespace Espalier.Serialization;

/// <summary>
/// The envelope of every stored file: eight bytes of magic, the format version (32 bits), the length of the body
/// (64 bits), the body, and an XXH3 checksum of all before it (64 bits). Numbers are little-endian.
/// </summary>
/// <param name="Version">The format version that the file was written in.</param>
/// <param name="Checksum">The checksum at its end, which identifies the model.</param>
/// <param name="Size">The length of the whole file in bytes.</param>
/// <param name="Body">A reader at the start of the body.</param>
internal sealed record ModelFile(int Version, ulong Checksum, long Size, ModelReader Body)
{
    /// <summary>Raise it whenever a body changes, and keep reading every earlier one.</summary>
    public const int CurrentVersion = 5;

    private const int VersionOffset = 8;
    private const int BodyLengthOffset = VersionOffset + sizeof(int);
    private const int HeaderLength = BodyLengthOffset + sizeof(long);
    private const int ChecksumLength = sizeof(ulong);

    private static ReadOnlySpan<byte> Magic => "ESPALIER"u8;

    /// <summary>Whether a path is a file that starts as a stored one does.</summary>
    public static bool HasMagic(string path)
    {
        if (!FileSystem.IsFile(path))
        {
            return false;
        }

        using FileStream stream = FileSystem.OpenRead(path);
        Span<byte> start = stackalloc byte[Magic.Length];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual(Magic);
    }

    /// <summary>Writes a body in its envelope to a file, which appears only when it is whole.</summary>
    public static void Write(string path, ReadOnlySpan<byte> body)
    {
        using AtomicFile file = new(path);
        Write(file.Stream, body);
        file.Commit();
    }

    /// <summary>Writes a body in its envelope.</summary>
    public static void Write(Stream stream, ReadOnlySpan<byte> body)
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        Magic.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header[VersionOffset..], CurrentVersion);
        BinaryPrimitives.WriteInt64LittleEndian(header[BodyLengthOffset..], body.Length);

        XxHash3 hash = new();
        hash.Append(header);
        hash.Append(body);
        Span<byte> checksum = stackalloc byte[ChecksumLength];
        BinaryPrimitives.WriteUInt64LittleEndian(checksum, hash.GetCurrentHashAsUInt64());

        stream.Write(header);
        stream.Write(body);
        stream.Write(checksum);
    }

    /// <summary>Reads a file into memory and checks its envelope.</summary>
    /// <exception cref="InputException">The file is no model, is too new, is cut short or is damaged.</exception>
    public static ModelFile Read(string path)
    {
        using FileStream stream = FileSystem.OpenRead(path);
        return Read(stream, path);
    }

    /// <summary>Reads the rest of a stream into memory and checks its envelope. Errors call it by the name.</summary>
    /// <exception cref="InputException">The stream is no model, is too new, is cut short or is damaged.</exception>
    public static ModelFile Read(Stream stream, string name)
    {
        // The header is checked first, so that a large file of another kind is not read at all.
        InputLocation location = new(name);
        Span<byte> header = stackalloc byte[HeaderLength];
        int headerBytesRead = stream.ReadAtLeast(header, HeaderLength, throwOnEndOfStream: false);
        if (!header[..headerBytesRead].StartsWith(Magic))
        {
            throw location.Error("is not an Espalier model");
        }

        bool hasWholeHeader = headerBytesRead == HeaderLength;
        int version = BinaryPrimitives.ReadInt32LittleEndian(header[VersionOffset..]);
        if (hasWholeHeader && version > CurrentVersion)
        {
            throw location.Error(
                $"the model has format version {version}, and this release reads up to {CurrentVersion}; "
                    + "a newer Espalier is needed"
            );
        }

        (byte[] bytes, int length) = ReadRest(stream, header[..headerBytesRead]);
        int bodyEnd = length - ChecksumLength;
        int bodyLength = bodyEnd - HeaderLength;
        long claimedLength = BinaryPrimitives.ReadInt64LittleEndian(header[BodyLengthOffset..]);
        if (!hasWholeHeader || claimedLength > bodyLength)
        {
            throw location.Error("the model is cut short; copy or train it again");
        }

        ulong checksum = BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(bodyEnd));
        if (version < 1 || claimedLength != bodyLength || checksum != XxHash3.HashToUInt64(bytes.AsSpan(0, bodyEnd)))
        {
            throw location.Error("the model is damaged: its checksum does not match");
        }

        ModelReader body = new(bytes, HeaderLength, bodyEnd, name) { Version = version };
        return new ModelFile(version, checksum, length, body);
    }

    /// <summary>
    /// Reads a whole file whose start has been read. Room is made for what is there, not for what it claims.
    /// </summary>
    private static (byte[] Bytes, int Length) ReadRest(Stream stream, ReadOnlySpan<byte> start)
    {
        long expected = stream.CanSeek ? Math.Max(0, stream.Length - stream.Position) : 0;
        byte[] buffer = HugePages.AllocateUninitialized<byte>((int)Math.Min(start.Length + expected, Array.MaxLength));
        start.CopyTo(buffer);
        Span<byte> rest = buffer.AsSpan(start.Length);
        int length = start.Length + stream.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false);

        // A pipe does not tell its length.
        using MemoryStream more = new();
        stream.CopyTo(more);
        return more.Length == 0
            ? (buffer, length)
            : (
                [.. buffer.AsSpan(0, length), .. more.GetBuffer().AsSpan(0, (int)more.Length)],
                length + (int)more.Length
            );
    }
}
