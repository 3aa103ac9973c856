using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Espalier.IO;

/// <summary>
/// Turns bytes into characters. In order of authority, the encoding is the one asked for, the one of a byte-order mark
/// or of UTF-16's zero bytes, the one that an XML declaration names, and otherwise UTF-8, unless the first byte beyond
/// ASCII is no UTF-8: then it is Windows-1252, which includes Latin-1.
/// </summary>
internal sealed partial class TextDecoder : IDisposable
{
    public const string BadGzip = "the gzip data is damaged or cut short";

    private const string OverrideHint = "name the right one with --encoding";

    private readonly ByteSource bytes;
    private Encoding? encoding;
    private Decoder? decoder;

    public TextDecoder(Stream stream, Encoding? requested)
    {
        bytes = ByteSource.Unpack(stream);
        bytes.FillTo(
            bytes.Pending.StartsWith("<?"u8) ? 100
            : bytes.Pending.ContainsAnyExceptInRange<byte>(1, 127) ? 4
            : 2
        );
        Use(requested ?? Marked(bytes.Pending) ?? Declared(bytes.Pending));
    }

    public bool HasPendingBytes => !bytes.Pending.IsEmpty;

    /// <summary>The encoding of a name such as <c>latin1</c> or <c>utf-16</c>, or null.</summary>
    public static Encoding? Named(string name)
    {
        string plain = name.Replace("-", "", StringComparison.Ordinal)
            .Replace("_", "", StringComparison.Ordinal)
            .ToUpperInvariant();
        try
        {
            // Files that say Latin-1 are often Windows-1252, which differs only where Latin-1 has control codes.
            return plain switch
            {
                "UTF8" => Encoding.UTF8,
                "UTF16" or "UTF16LE" => Encoding.Unicode,
                "UTF16BE" => Encoding.BigEndianUnicode,
                "LATIN1" or "ISO88591" or "CP1252" => CodePagesEncodingProvider.Instance.GetEncoding(1252),
                _ => CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name),
            };
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>UTF-8 or Windows-1252, for unmarked text from its first byte beyond ASCII on.</summary>
    public static Encoding Guess(ReadOnlySpan<byte> text) =>
        Rune.DecodeFromUtf8(text, out _, out _) == OperationStatus.Done || IsMostlyUtf8(text)
            ? Encoding.UTF8
            : Named("latin1")!;

    /// <summary>Decodes at least one character, or none at the end of the input.</summary>
    /// <exception cref="InvalidDataException">The very next bytes are not in the encoding.</exception>
    public int Read(Span<char> destination)
    {
        while (true)
        {
            int written = decoder is null ? ReadUtf8(destination) : ReadOther(decoder, destination);
            if (written > 0 || (bytes.IsAtEnd && bytes.Pending.IsEmpty))
            {
                return written;
            }

            try
            {
                bytes.Fill();
            }
            catch (InvalidDataException e)
            {
                throw new InvalidDataException(BadGzip, e);
            }
        }
    }

    public void Dispose() => bytes.Dispose();

    private static Encoding? Marked(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] or [not 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static Encoding? Declared(ReadOnlySpan<byte> start)
    {
        if (
            !start.StartsWith("<?xml"u8)
            || XmlDeclaration().Match(Encoding.Latin1.GetString(start[..Math.Min(start.Length, 200)]))
                is not { Success: true } match
        )
        {
            return null;
        }

        string name = match.Groups[1].Value;
        Encoding declared =
            Named(name) ?? throw new InvalidDataException($"unknown encoding {Location.Quote(name)}; {OverrideHint}");

        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        return declared is UnicodeEncoding or UTF32Encoding ? null : declared;
    }

    /// <summary>
    /// Whether bytes beyond ASCII form UTF-8 at least as often as not, which in Latin-1 they almost never do.
    /// </summary>
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> text) =>
        Encoding
            .UTF8.GetString(text)
            .Sum(c =>
                c == '\uFFFD' ? -1
                : char.IsAscii(c) ? 0
                : 1
            ) >= 0;

    [GeneratedRegex("""^<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)["']""")]
    private static partial Regex XmlDeclaration();

    private void Use(Encoding? chosen)
    {
        encoding = chosen is UnicodeEncoding && Marked(bytes.Pending) is UnicodeEncoding marked ? marked : chosen;
        decoder = encoding is null or UTF8Encoding ? null : encoding.GetDecoder();
        decoder?.Fallback = DecoderFallback.ExceptionFallback;
    }

    private int ReadUtf8(Span<char> destination)
    {
        OperationStatus status = Utf8.ToUtf16(
            bytes.Pending,
            destination,
            out int read,
            out int written,
            replaceInvalidSequences: false,
            isFinalBlock: bytes.IsAtEnd
        );
        bytes.Advance(read);
        if (read != written)
        {
            encoding = Encoding.UTF8;
        }

        if (status != OperationStatus.InvalidData || written > 0)
        {
            return written;
        }

        if (encoding is not null || Guess(bytes.Pending) is UTF8Encoding)
        {
            throw new InvalidDataException(
                $"byte 0x{bytes.Pending[0]:X2} is not UTF-8, which the file is otherwise in; if that is the wrong encoding, {OverrideHint}"
            );
        }

        Use(Named("latin1"));
        return Read(destination);
    }

    private int ReadOther(Decoder other, Span<char> destination)
    {
        try
        {
            other.Convert(bytes.Pending, destination, bytes.IsAtEnd, out int read, out int written, out _);
            bytes.Advance(read);
            return written;
        }
        catch (DecoderFallbackException e)
        {
            throw new InvalidDataException(
                $"the text from here on is not all in the encoding {encoding?.WebName}; {OverrideHint}",
                e
            );
        }
    }
}
