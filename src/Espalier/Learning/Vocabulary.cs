using Espalier.Models;
using Espalier.Text;

namespace Espalier.Learning;

/// <summary>The words that a linear model knows, as their atoms. All others are one pseudo-word to it.</summary>
internal sealed class Vocabulary
{
    private readonly HashSet<uint> words;

    /// <summary>Keeps the words seen at least so often.</summary>
    public Vocabulary(IEnumerable<Sentence> sentences, int atLeast) =>
        words = [
            .. sentences
                .SelectMany(sentence => sentence.Tokens)
                .CountBy(token => Atom.Of(WordForms.Normalize(token.Word)))
                .Where(pair => pair.Value >= atLeast)
                .Select(pair => pair.Key),
        ];

    public Vocabulary(ModelReader reader) => words = [.. reader.ReadArray<uint>()];

    public int Count => words.Count;

    public bool Contains(uint word) => words.Contains(word);

    public void Save(ModelWriter writer) => writer.WriteArray<uint>([.. words.Order()]);
}
