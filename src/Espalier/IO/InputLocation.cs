using System.Text;

namespace Espalier;

/// <summary>A place in the input, for messages.</summary>
/// <param name="File">The name of the file, or null if the message is about none.</param>
/// <param name="Line">The line, counted from one, or zero if the message is about the whole file.</param>
/// <param name="SentenceId">The id of the sentence, if it has one.</param>
internal readonly record struct InputLocation(string? File, long Line = 0, string? SentenceId = null)
{
    /// <summary>What messages call a stream, where they would name a file.</summary>
    public const string StreamName = "<stream>";

    private const int MaxQuotedLength = 60;
    private const string Ellipsis = "...";

    /// <summary>Unicode has a picture for each ASCII control character, in their order, from here on.</summary>
    private const char FirstControlPicture = '\u2400';
    private const char ReplacementCharacter = '\uFFFD';

    /// <summary>Quotes a piece of input for a message, cut short if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        text.Length <= MaxQuotedLength ? $"'{text}'" : $"'{text[..(MaxQuotedLength - Ellipsis.Length)]}{Ellipsis}'";

    /// <summary>Replaces the characters that a terminal would obey by ones that it shows.</summary>
    public static string MakePrintable(string text)
    {
        StringBuilder printable = new(text.Length);
        foreach (char character in text)
        {
            printable.Append(ReplaceIfControl(character));
        }

        return printable.ToString();
    }

    /// <summary>Makes the message <c>file:line: sentence id: problem</c>, without the parts that are unknown.</summary>
    public string Describe(string problem)
    {
        string place = "";
        if (File is not null)
        {
            place = Line > 0 ? FormattableString.Invariant($"{File}:{Line}: ") : $"{File}: ";
        }

        string sentence = SentenceId is null ? "" : $"sentence {SentenceId}: ";
        string[] lines = $"{place}{sentence}{problem}".Split('\n');
        return string.Join('\n', lines.Select(MakePrintable));
    }

    /// <summary>Makes the exception for an error after which reading cannot go on.</summary>
    public InputException Error(string problem, Exception? cause = null) => new(this, problem, cause);

    /// <summary>Makes the exception for an error in one sentence, which the reader has stepped over.</summary>
    public InputException BadSentence(string problem) => new(this, problem) { IsSkippable = true };

    private static char ReplaceIfControl(char character) =>
        character switch
        {
            < ' ' => (char)(FirstControlPicture + character),
            >= '\u007F' and <= '\u009F' => ReplacementCharacter, // Delete, and the C1 controls.
            >= '\u2028' and <= '\u202E' => ReplacementCharacter, // Line separators, and overrides of direction.
            >= '\u2066' and <= '\u2069' => ReplacementCharacter, // Isolates of direction.
            _ => character,
        };
}
