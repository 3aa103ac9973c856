using Espalier.Models;
using Espalier.Text;

namespace Espalier.Learning;

/// <summary>The words that a linear model knows, as their atoms. All others are one pseudo-word to it.</summary>
internal sealed class Vocabulary
{
    private readonly Dictionary<uint, int> counts;

    /// <summary>Keeps the words seen at least so often.</summary>
    public Vocabulary(IEnumerable<Sentence> sentences, int atLeast) => counts = new(sentences
        .SelectMany(sentence => sentence.Tokens)
        .CountBy(token => Atom.Of(WordForms.Normalize(token.Word)))
        .Where(pair => pair.Value >= atLeast));

    public Vocabulary(ModelReader reader)
    {
        int count = reader.ReadCount();
        counts = new(count);
        for (uint word = 0; count > 0; count--)
        {
            counts[word += reader.ReadUnsigned()] = 1;
        }
    }

    public int Count => counts.Count;

    /// <summary>Zero for an unknown word. A model file keeps no counts, so after loading every known word has one.</summary>
    public int Frequency(uint word) => counts.GetValueOrDefault(word);

    public void Save(ModelWriter writer)
    {
        uint previous = 0;
        writer.WriteList([.. counts.Keys.Order()], word =>
        {
            writer.Write(word - previous);
            previous = word;
        });
    }
}
