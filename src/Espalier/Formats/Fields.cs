using System.Runtime.CompilerServices;

namespace Espalier.Formats;

/// <summary>
/// Walks over the pieces of a line between white space. Only ASCII's separates: treebanks have words with hair spaces
/// in them.
/// </summary>
internal ref struct Fields(ReadOnlySpan<char> line)
{
    private readonly ReadOnlySpan<char> line = line;
    private int end;

    /// <summary>Where <see cref="Current"/> starts in the line.</summary>
    public int Start { get; private set; }

    public readonly ReadOnlySpan<char> Current => line[Start..end];

    /// <summary>All that follows <see cref="Current"/>.</summary>
    public readonly ReadOnlySpan<char> Rest => line[end..];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSeparator(char c) => c <= ' ' && c is ' ' or (>= '\t' and <= '\r');

    public readonly Fields GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        ReadOnlySpan<char> text = line;
        int at = end;
        while (at < text.Length && IsSeparator(text[at]))
        {
            at++;
        }

        Start = at;
        while (at < text.Length && !IsSeparator(text[at]))
        {
            at++;
        }

        end = at;
        return end > Start;
    }
}
