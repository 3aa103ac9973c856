using System.Globalization;
using System.Text;

namespace Espalier.Formats;

/// <summary>Writes one format. A writer has no state, so that threads can render different trees at once.</summary>
internal abstract class FormatWriter
{
    /// <summary>Writes what comes before the trees, given the first of them if there is one.</summary>
    public virtual void WriteStart(Tree? first, StringBuilder output) { }

    /// <summary>
    /// Writes a tree. Its <paramref name="number"/>, from one, serves as the id where one is needed and missing.
    /// </summary>
    /// <exception cref="UnwritableTreeException">The format cannot hold the tree.</exception>
    public abstract void Write(Tree tree, long number, StringBuilder output);

    public virtual void WriteEnd(StringBuilder output) { }

    /// <summary>A whole document, with the trees of each sentence.</summary>
    /// <exception cref="UnwritableTreeException">The format cannot hold a tree.</exception>
    public StringBuilder Render(IReadOnlyList<Tree[]> sentences)
    {
        StringBuilder output = new();
        WriteStart(sentences.Count > 0 ? sentences[0][0] : null, output);
        for (int i = 0; i < sentences.Count; i++)
        {
            Array.ForEach(sentences[i], tree => Write(tree, i + 1, output));
        }

        WriteEnd(output);
        return output;
    }

    /// <summary>
    /// The sentence's id or its number; the runners-up of a k-best list add their rank, so that ids stay unique.
    /// </summary>
    protected static string IdOf(Tree tree, long number) =>
        (tree.Sentence.Id ?? number.ToString(CultureInfo.InvariantCulture))
        + (tree.Provenance.Rank > 1 ? $"-{tree.Provenance.Rank}" : "");

    /// <summary>
    /// The sentence's comment, or for a tree in a k-best list the sentence's number, the rank and the score.
    /// </summary>
    protected static string? CommentOf(Tree tree, long number) =>
        tree.Provenance.Rank == 0
            ? tree.Sentence.Comment
            : FormattableString.Invariant(
                $"sentence={number} rank={tree.Provenance.Rank} score={tree.Score ?? 0:0.####}"
            );
}

/// <summary>A tree does not fit a format. The caller knows where the tree came from, and says so.</summary>
internal sealed class UnwritableTreeException(string message) : Exception(message);
