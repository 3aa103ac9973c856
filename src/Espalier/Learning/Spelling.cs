using Espalier.Text;

namespace Espalier.Learning;

/// <summary>What the linear models know of a word from its letters alone.</summary>
internal readonly ref struct Spelling
{
    public const int LongestWord = 64;

    private readonly ReadOnlySpan<char> lower;
    private readonly string normal;

    // Most words are nothing but small letters of ASCII.
    private readonly bool isSimple;

    /// <param name="word">The user's spelling.</param>
    /// <param name="scratch">Room for <see cref="LongestWord"/> characters; a longer word is known by its end.</param>
    public Spelling(string word, Span<char> scratch)
    {
        isSimple = word.Length is > 0 and <= LongestWord && !word.AsSpan().ContainsAnyExceptInRange('a', 'z');
        normal = isSimple ? word : WordForms.Normalize(word);
        lower = isSimple
            ? word
            : scratch[..normal.AsSpan(Math.Max(0, normal.Length - LongestWord)).ToLowerInvariant(scratch)];
    }

    public uint Word => Atom.Of(normal);

    public uint Lower => Atom.Of(lower);

    /// <summary>
    /// The runs of capitals, small letters, digits and other characters: <i>Aa-9</i> for <i>Boeing-747</i>.
    /// </summary>
    public uint Shape
    {
        get
        {
            (uint shape, char last) = (normal.Length == 1 ? 1u : 0u, '\0');
            foreach (char c in isSimple ? "a" : normal)
            {
                char kind =
                    char.IsUpper(c) ? 'A'
                    : char.IsLetter(c) ? 'a'
                    : char.IsDigit(c) ? '9'
                    : c;
                (shape, last) = (kind == last ? shape : (shape * 131) + kind, kind);
            }

            return Atom.Of(shape);
        }
    }

    public uint Prefix(int length) => Atom.Of(lower[..Math.Min(length, lower.Length)]);

    public uint Suffix(int length) => Atom.Of(lower[Math.Max(0, lower.Length - length)..]);

    /// <summary>
    /// Whether a tag is a verb's in the schemes of the field. For other schemes, features that ask stay silent.
    /// </summary>
    public static bool IsVerb(string? tag) =>
        tag is "ww" or "WW" or "verb" or "AUX" or "MD" or ['V', 'B' or 'V' or 'A' or 'M' or 'E', ..] or "V";
}
