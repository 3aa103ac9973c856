using Espalier.IO;

namespace Espalier.Text;

/// <summary>Collects running text, chunk by chunk, into sentences of tokens. It holds one sentence at a time.</summary>
internal sealed class SentenceSplitter(Conventions conventions)
{
    private readonly Tokenizer tokenizer = new(conventions);
    private readonly List<Token> open = [];

    /// <summary>The sentences that are complete, for the caller to take.</summary>
    public Queue<Sentence> Finished { get; } = new();

    /// <summary>Takes the characters between two spaces, and where they start in the text.</summary>
    public void Add(string chunk, long offset)
    {
        List<Token> tokens = tokenizer.Cut(chunk, offset);
        if (open.Count > 0 && EndsBefore(tokens))
        {
            EndSentence();
        }

        foreach (Token token in tokens)
        {
            open.Add(token);
            if (open.Count == Limits.WordsPerSentence || token.Word == "。")
            {
                EndSentence();
            }
        }
    }

    /// <summary>Ends the open sentence, as the end of a paragraph does.</summary>
    public void EndSentence()
    {
        if (open.Count > 0)
        {
            Finished.Enqueue(new Sentence(open));
            open.Clear();
        }
    }

    private static bool IsCloser(string word) => WordForms.Normalize(word) is "\"" or "'" or ")" or "]";

    private static bool IsStop(string word) => !word.AsSpan().ContainsAnyExcept(".!?…");

    private static bool StartsLow(IEnumerable<Token> tokens) =>
        tokens.FirstOrDefault(token => char.IsLetterOrDigit(token.Word[0])) is { } first && char.IsLower(first.Word[0]);

    private bool EndsBefore(List<Token> next)
    {
        int last = open.FindLastIndex(token => !IsCloser(token.Word));
        if (
            last < 0
            || open[last].Word[^1] is not ('.' or '!' or '?' or '…')
            || next[0].Word is "," or ";" or ":"
            || IsStop(next[0].Word)
        )
        {
            return false;
        }

        // A closing quote or bracket that stands apart still belongs to the sentence that opened it.
        if (
            next is [var only]
            && IsCloser(only.Word)
            && (only.Word is not ("\"" or "'") || open.Count(token => token.Word == only.Word) % 2 == 1)
        )
        {
            return false;
        }

        string word = open[last].Word;
        if (!IsStop(word))
        {
            // After an abbreviation, only a word that has no other reason for its capital starts a sentence.
            return !Conventions.IsTitle(WordForms.Fold(word))
                && !(word.Length == 2 && char.IsUpper(word[0]))
                && char.IsUpper(next[0].Word[0])
                && conventions.Starters.Contains(WordForms.Fold(next[0].Word));
        }

        if (!StartsLow(next) || (next[0].Word is ['\'' or '’', _] && word == "."))
        {
            return true;
        }

        // A small letter follows. In text that has capitals, the full stop then ends an unknown abbreviation.
        if (word != "." || last == 0 || last != open.Count - 1)
        {
            return StartsLow(open) && last == open.Count - 1;
        }

        Token before = open[last - 1];
        if (
            StartsLow(open)
            || before.Word.Length > 5
            || before.Offset + before.Word.Length != open[last].Offset
            || !char.IsLetterOrDigit(before.Word[^1])
        )
        {
            return true;
        }

        open[last - 1] = before with { Word = before.Word + "." };
        open.RemoveAt(last);
        return false;
    }
}
