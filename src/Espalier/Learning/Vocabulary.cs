using Espalier.Models;
using Espalier.Text;

namespace Espalier.Learning;

/// <summary>
/// The words that a linear model knows, as their atoms. Any other is its cluster to it, or else one pseudo-word.
/// </summary>
internal sealed class Vocabulary
{
    private readonly HashSet<uint> words;
    private readonly WordClusters clusters;

    /// <summary>Keeps the words seen at least so often.</summary>
    public Vocabulary(IEnumerable<Sentence> sentences, int atLeast, WordClusters? clusters = null)
    {
        this.clusters = clusters ?? WordClusters.None;
        words =
        [
            .. sentences
                .SelectMany(sentence => sentence.Tokens)
                .CountBy(token => Atom.Of(WordForms.Normalize(token.Word)))
                .Where(pair => pair.Value >= atLeast)
                .Select(pair => pair.Key),
        ];
    }

    public Vocabulary(ModelReader reader) =>
        (words, clusters) = (
            [.. reader.ReadArray<uint>()],
            reader.Version < 2 ? WordClusters.None : WordClusters.Load(reader)
        );

    public int Count => words.Count;

    public bool Contains(uint word) => words.Contains(word);

    /// <summary>The atom of a word's cluster, or that of unknown words.</summary>
    public uint ClusterOf(in Spelling word) =>
        clusters.Find(word) is >= 0 and var cluster ? Atom.Of((uint)cluster) : Atom.Unknown;

    public void Save(ModelWriter writer)
    {
        writer.WriteArray<uint>([.. words.Order()]);
        clusters.Save(writer);
    }
}
