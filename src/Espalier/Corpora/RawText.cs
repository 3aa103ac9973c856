using Espalier.Formats;

namespace Espalier.Corpora;

/// <summary>Text to learn from: the words of an <see cref="InterleavedCorpus"/>, without any annotation.</summary>
/// <param name="paths">Files and folders, in any format that has sentences.</param>
/// <param name="options">How to read them.</param>
/// <exception cref="UsageException">A path is a pipe, which cannot be read more than once.</exception>
internal sealed class RawText(IReadOnlyList<string> paths, ReadOptions options)
{
    private readonly InterleavedCorpus corpus = new(paths, options);

    /// <inheritdoc cref="InterleavedCorpus.ReadOnce"/>
    public IEnumerable<Sentence> ReadOnce(bool reportsFaults = false) =>
        corpus.ReadOnce(reportsFaults).Select(KeepWords);

    /// <inheritdoc cref="InterleavedCorpus.ReadEndlessly"/>
    public IEnumerable<List<Sentence>> ReadEndlessly(int wordsPerPortion, bool reportsFaults = false) =>
        corpus.ReadEndlessly(wordsPerPortion, reportsFaults).Select(portion => portion.ConvertAll(KeepWords));

    /// <summary>Returns an entry's sentence without its tags and lemmas.</summary>
    public static Sentence KeepWords(TreebankEntry entry)
    {
        Sentence sentence = entry.Sentence;
        bool isAnnotated = sentence.Tokens.Any(token => token.Tag is not null || token.Lemma is not null);
        return isAnnotated ? sentence.WithoutTags().WithoutLemmas() : sentence;
    }
}
