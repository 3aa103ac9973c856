using Espalier.Learning;
using Espalier.Parsers.Charts;

namespace Espalier.Parsers.PseudoProjective.Latent;

/// <summary>
/// Sorts the rare words of each tag into a tree of classes: by their shape, then their ending, then their beginning
/// too. A word that is rare or unknown takes its latent states from its class. Immutable and thread-safe.
/// </summary>
internal sealed class Signatures
{
    private const double Rare = 5;

    private readonly Dictionary<(int Parent, uint Key), int> children = [];
    private readonly List<int> parents;

    /// <summary>The first classes are those of all rare words with each symbol.</summary>
    public Signatures(Backbone backbone)
    {
        parents = [.. backbone.Labels.Select(_ => -1)];
        RareEntries =
        [
            .. Enumerable
                .Range(0, backbone.Words.Entries.Length)
                .Where(entry => backbone.Words.CountOf(backbone.Words.Entries[entry].Word) <= Rare),
        ];
        foreach (WordCount word in RareEntries.Select(entry => backbone.Words.Entries[entry]))
        {
            int at = word.Tag;
            foreach (uint key in KeysOf(word.Word))
            {
                if (children.TryAdd((at, key), parents.Count))
                {
                    parents.Add(at);
                }

                at = children[(at, key)];
            }
        }

        OfEntries = [.. backbone.Words.Entries.Select(word => Find(word.Word, word.Tag))];
    }

    /// <summary>For each class the wider one that it is part of, which comes before it; -1 for a whole tag.</summary>
    public IReadOnlyList<int> Parents => parents;

    public int[] RareEntries { get; }

    /// <summary>The class of each entry of the lexicon.</summary>
    public int[] OfEntries { get; }

    /// <summary>The narrowest class that fits a word with a tag.</summary>
    public int Find(string word, int tag)
    {
        int at = tag;
        foreach (uint key in KeysOf(word))
        {
            if (!children.TryGetValue((at, key), out int narrower))
            {
                break;
            }

            at = narrower;
        }

        return at;
    }

    private static uint[] KeysOf(string word)
    {
        Spelling spelling = new(word, stackalloc char[Spelling.LongestWord]);
        return [spelling.Shape, spelling.Suffix(2), spelling.Prefix(2)];
    }
}
