using Espalier.Serialization;
using Espalier.Text;

namespace Espalier.Parsers.Neural.Encoders;

/// <summary>Numbers the words and the characters that have an embedding. Immutable and thread-safe.</summary>
internal sealed class InputVocabulary
{
    public const int UnknownWord = 0;
    public const int UnknownCharacter = 0;
    public const int PaddingCharacter = 1;

    private const int FirstKnownWord = 1;
    private const int FirstKnownCharacter = 2;
    private const int MaxCharacters = 1000;
    private const int MaxWordLength = 30;
    private const int MinWordCount = 2;
    private const int MinCharacterCount = 2;

    private readonly SymbolTable words;
    private readonly string characters;
    private readonly Dictionary<char, int> characterIds;

    private InputVocabulary(SymbolTable words, string characters)
    {
        this.words = words;
        this.characters = characters;
        characterIds = characters.ToIndexDictionary(from: FirstKnownCharacter);
    }

    /// <summary>The words with an embedding of their own, in lower case.</summary>
    public IReadOnlyList<string> KnownWords => words.Names;

    /// <summary>The number of words, the unknown word included.</summary>
    public int WordCount => FirstKnownWord + words.Count;

    /// <summary>The number of characters, the unknown one and the padding included.</summary>
    public int CharacterCount => FirstKnownCharacter + characters.Length;

    /// <summary>Collects the words that occur more than once, given how often each does in lower case.</summary>
    public static InputVocabulary Collect(IReadOnlyDictionary<string, int> wordCounts)
    {
        IEnumerable<string> frequent = wordCounts.Where(pair => pair.Value >= MinWordCount).Select(pair => pair.Key);
        return new(new SymbolTable(frequent.Order(StringComparer.Ordinal)), CollectCharacters(wordCounts.Keys));
    }

    public static InputVocabulary Load(ModelReader reader)
    {
        SymbolTable words = reader.ReadSymbols();
        string characters = reader.ReadString();
        reader.Require(characters.Length <= MaxCharacters);
        return new(words, characters);
    }

    public void Save(ModelWriter writer)
    {
        writer.Write(words.Names);
        writer.Write(characters);
    }

    /// <summary>Adds the words and characters of another vocabulary. Those of this one keep their numbers.</summary>
    public InputVocabulary Extend(InputVocabulary other) =>
        new(
            new SymbolTable(words.Names.Concat(other.words.Names)),
            string.Concat(characters.Union(other.characters).Take(MaxCharacters))
        );

    /// <summary>The number of a word in lower case, or <see cref="UnknownWord"/>.</summary>
    public int FindWord(string foldedWord)
    {
        int index = words.IndexOf(foldedWord);
        return index < 0 ? UnknownWord : FirstKnownWord + index;
    }

    /// <summary>
    /// Writes the numbers of a word's characters, and returns how many it wrote. A long word loses its middle.
    /// </summary>
    public int EncodeCharacters(string word, Span<int> ids)
    {
        string normalized = WordForms.Normalize(word);
        int length = Math.Min(normalized.Length, Math.Min(MaxWordLength, ids.Length));
        int omitted = normalized.Length - length;
        for (int i = 0; i < length; i++)
        {
            char character = normalized[i < length / 2 ? i : i + omitted];
            ids[i] = characterIds.TryGetValue(character, out int id) ? id : UnknownCharacter;
        }

        return length;
    }

    /// <summary>The words are in lower case, but the network reads capitals too, so those are added.</summary>
    private static string CollectCharacters(IEnumerable<string> foldedWords) =>
        string.Concat(
            foldedWords
                .SelectMany(word => word + word.ToUpperInvariant())
                .DistinctByFrequency(MinCharacterCount)
                .Where(character => !char.IsSurrogate(character))
                .Take(MaxCharacters)
        );
}
