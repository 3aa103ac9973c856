using System.Text;

namespace Espalier.IO;

/// <summary>
/// The one place where input becomes text: unpacked, decoded, and cut into numbered lines at LF, CRLF or CR.
/// Lines are spans of one buffer, valid until the next is read.
/// </summary>
internal sealed class InputText : TextReader
{
    private readonly TextDecoder decoder;
    private char[] buffer = new char[1 << 15];
    private int start;
    private int end;
    private long bufferOffset;
    private bool isAtEnd;
    private bool isAfterCarriageReturn;
    private InvalidDataException? undecodable;

    public InputText(Stream stream, string name, Encoding? encoding = null)
    {
        Name = name;
        IsLive = !stream.CanSeek;
        try
        {
            decoder = new TextDecoder(stream, encoding);
        }
        catch (InvalidDataException e)
        {
            stream.Dispose();
            throw new Location(name, 1).Error(
                e.Message.Contains("--encoding", StringComparison.Ordinal) ? e.Message : TextDecoder.BadGzip,
                e
            );
        }

        if (Fill() && buffer[0] == '\uFEFF')
        {
            (start, bufferOffset) = (1, -1);
        }
    }

    public string Name { get; }

    /// <summary>The number of the line that was read last.</summary>
    public long Line { get; private set; }

    /// <summary>How many characters precede the line that was read last.</summary>
    public long LineOffset { get; private set; }

    /// <summary>At the end of the input, how many characters it had.</summary>
    public long EndOffset => bufferOffset + end;

    public Location Location => new(Name, Line);

    /// <summary>Whether a person types the lines, and waits for an answer to each.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Whether reading on may have to wait for another program or a person.</summary>
    public bool MayBlock => IsLive && !isAtEnd && !decoder.HasPendingBytes && Pending.IsWhiteSpace();

    /// <summary>Whether it comes from something other than a file.</summary>
    public bool IsLive { get; init; }

    private ReadOnlySpan<char> Pending => buffer.AsSpan(start, end - start);

    public static InputText Open(string path, Encoding? encoding = null) => new(OpenFile(path), path, encoding);

    public static InputText Of(string text, string name = "<text>") =>
        new(new MemoryStream(Encoding.UTF8.GetBytes(text)), name, Encoding.UTF8);

    /// <summary>Opens a file to read, or says plainly why not.</summary>
    public static FileStream OpenFile(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new Location(path).Error(
                e switch
                {
                    FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file",
                    UnauthorizedAccessException => Directory.Exists(path)
                        ? "is a folder, not a file"
                        : "permission denied",
                    _ => e.Message,
                },
                e
            );
        }
    }

    /// <summary>
    /// The next characters, which stay unread. Fewer come back only at the end, or if a person types them.
    /// </summary>
    public ReadOnlySpan<char> LookAhead(int count)
    {
        while (Pending.Length < count && !(IsInteractive && !Pending.IsWhiteSpace()) && Fill()) { }

        return Pending[..Math.Min(count, Pending.Length)];
    }

    /// <summary>Counts offsets from a number, for the middle of a file. Only before anything is read.</summary>
    public void StartAt(long offset) => bufferOffset = offset;

    public bool TryReadLine(out ReadOnlySpan<char> line)
    {
        if (isAfterCarriageReturn && LookAhead(1) is ['\n'])
        {
            start++;
        }

        int length = Pending.IndexOfAny('\n', '\r');
        for (
            int searched = Pending.Length;
            length < 0 && searched <= Limits.LineLength && Fill();
            searched = Pending.Length
        )
        {
            length = Pending[searched..].IndexOfAny('\n', '\r') is >= 0 and var found ? searched + found : -1;
        }

        if (length < 0)
        {
            ThrowIfUndecodable();
        }

        line = length < 0 ? Pending : Pending[..length];
        isAfterCarriageReturn = length >= 0 && Pending[length] == '\r';
        if (length < 0 && line.IsEmpty)
        {
            return false;
        }

        Line++;
        LineOffset = bufferOffset + start;
        start += length < 0 ? line.Length : length + 1;
        if (line.Length > Limits.LineLength)
        {
            throw Location.Error($"the line is longer than {Limits.LineLength} characters");
        }

        if (line.Contains('\0'))
        {
            throw Location.Error("a zero byte: this is not a text file");
        }

        // Files that were joined with cat keep their byte-order marks.
        if (line is ['\uFEFF', .. var rest])
        {
            line = rest;
            LineOffset++;
        }

        return true;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        if (Pending.IsEmpty && !Fill())
        {
            ThrowIfUndecodable();
        }

        ReadOnlySpan<char> taken = Pending[..Math.Min(buffer.Length, Pending.Length)];
        taken.CopyTo(buffer);
        start += taken.Length;
        Line += taken.Count('\n');
        return taken.Length;
    }

    protected override void Dispose(bool disposing)
    {
        decoder.Dispose();
        base.Dispose(disposing);
    }

    // The fault is raised only when reading arrives at it, so that the line number is right.
    private void ThrowIfUndecodable()
    {
        if (undecodable is not null)
        {
            throw new Location(Name, Line + 1).Error(undecodable.Message, undecodable);
        }
    }

    private bool Fill()
    {
        if (isAtEnd)
        {
            return false;
        }

        char[] room = Pending.Length > buffer.Length / 2 ? new char[buffer.Length * 2] : buffer;
        if (start > 0 || room != buffer)
        {
            Pending.CopyTo(room);
            (buffer, bufferOffset, start, end) = (room, bufferOffset + start, 0, end - start);
        }

        int read = 0;
        try
        {
            read = decoder.Read(buffer.AsSpan(end));
        }
        catch (InvalidDataException e)
        {
            undecodable = e;
        }

        end += read;
        isAtEnd = read == 0;
        return !isAtEnd;
    }
}
