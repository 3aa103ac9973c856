using System.Text;

namespace Espalier;

/// <summary>A place in the input, for messages.</summary>
internal readonly record struct Location(string? File, long Line = 0, string? SentenceId = null)
{
    /// <summary>Quotes a piece of input for a message, cut short if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text) => text.Length <= 60 ? $"'{text}'" : $"'{text[..57]}...'";

    /// <summary>Replaces the characters that a terminal would obey by pictures of them.</summary>
    public static string Printable(string text)
    {
        StringBuilder safe = new(text.Length);
        foreach (char c in text)
        {
            safe.Append(
                c switch
                {
                    < ' ' => (char)('\u2400' + c),
                    (>= '\u007F' and <= '\u009F') or (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') =>
                        '\uFFFD',
                    _ => c,
                }
            );
        }

        return safe.ToString();
    }

    public string Describe(string problem)
    {
        string file =
            File is null ? ""
            : Line > 0 ? FormattableString.Invariant($"{File}:{Line}: ")
            : $"{File}: ";
        string sentence = SentenceId is null ? "" : $"sentence {SentenceId}: ";
        return string.Join('\n', $"{file}{sentence}{problem}".Split('\n').Select(Printable));
    }

    /// <summary>An error after which reading cannot go on.</summary>
    public InputException Error(string problem, Exception? cause = null) => new(this, problem, cause);

    /// <summary>An error in one sentence, which the reader has stepped over.</summary>
    public InputException BadSentence(string problem) => new(this, problem) { IsSkippable = true };
}
