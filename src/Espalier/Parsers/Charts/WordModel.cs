using System.Runtime.InteropServices;
using Espalier.Learning;
using Espalier.Models;
using Espalier.Text;

namespace Espalier.Parsers.Charts;

/// <summary>How often a word, in its normal spelling, has a tag.</summary>
internal readonly record struct WordCount(string Word, int Tag, double Count);

/// <summary>
/// The lexicon of a grammar. What it does not know of a word, it guesses from the rare words with the same signatures:
/// the shape, then ever longer endings, and the beginning. Immutable and thread-safe.
/// </summary>
internal sealed class WordModel
{
    private const int LongestEnding = 6;

    /// <summary>Words seen at most so often are what unknown ones are taken to be like.</summary>
    private const double Rare = 3.5;

    /// <summary>
    /// How many words' worth a shorter signature counts for in a longer one, and the guess in a word.
    /// </summary>
    private const double SignaturePrior = 3;
    private const double GuessPrior = 0.3;

    /// <summary>A tag that is less likely than this for a word is not tried.</summary>
    private const double Unlikely = 3e-4;

    private readonly Dictionary<string, (int First, int End)> ranges = [];
    private readonly double[] tagCounts;
    private readonly double total;
    private readonly Lazy<Dictionary<uint, List<(int Tag, double Count)>>> signatures;

    public WordModel(IEnumerable<WordCount> occurrences, int symbols)
    {
        Entries =
        [
            .. occurrences
                .AggregateBy(entry => (entry.Word, entry.Tag), 0.0, (sum, entry) => sum + entry.Count)
                .Select(pair => new WordCount(pair.Key.Word, pair.Key.Tag, pair.Value))
                .OrderBy(entry => entry.Word, StringComparer.Ordinal)
                .ThenBy(entry => entry.Tag),
        ];
        tagCounts = new double[symbols];
        foreach ((int i, WordCount entry) in Entries.Index())
        {
            ranges[entry.Word] = (ranges.TryGetValue(entry.Word, out (int First, int) known) ? known.First : i, i + 1);
            tagCounts[entry.Tag] += entry.Count;
        }

        (total, Tags) = (tagCounts.Sum(), [.. Enumerable.Range(0, symbols).Where(tag => tagCounts[tag] > 0)]);
        signatures = new(CountSignatures);
    }

    /// <summary>Ordered by word, and then by tag.</summary>
    public WordCount[] Entries { get; }

    /// <summary>The symbols that are tags.</summary>
    public int[] Tags { get; }

    public int WordCount => ranges.Count;

    /// <summary>Any number that sums and quotients of counts can bear.</summary>
    public static bool IsCount(double count) => count is > 1e-100 and < 1e100;

    public static WordModel Load(ModelReader reader, int symbols)
    {
        WordCount[] entries = reader.ReadList(() =>
            new WordCount(reader.ReadString(), reader.ReadInt(0, symbols - 1), reader.ReadDouble())
        );
        reader.Require(entries.Length > 0 && entries.All(entry => entry.Word.Length > 0 && IsCount(entry.Count)));
        WordModel model = new(entries, symbols);
        reader.Require(model.Entries.AsSpan().SequenceEqual(entries));
        return model;
    }

    public void Save(ModelWriter writer) =>
        writer.WriteList(
            Entries,
            entry =>
            {
                writer.Write(entry.Word);
                writer.Write(entry.Tag);
                writer.Write(entry.Count);
            }
        );

    public double CountOfTag(int tag) => tagCounts[tag];

    public double CountOf(string word)
    {
        double count = 0;
        foreach (WordCount entry in EntriesOf(word))
        {
            count += entry.Count;
        }

        return count;
    }

    /// <summary>The number of the entry for a word with a tag, or -1.</summary>
    public int Find(string word, int tag)
    {
        (int first, int end) = ranges.GetValueOrDefault(word);
        return Array.FindIndex(Entries, first, end - first, entry => entry.Tag == tag);
    }

    /// <summary>The spelling to look a word up by. A capital that starts a sentence may be just that.</summary>
    public string FormOf(Sentence sentence, int position)
    {
        string word = WordForms.Normalize(sentence.Tokens[position].Word);
        bool isFirst = position == 0 || (position == 1 && !char.IsLetterOrDigit(sentence.Tokens[0].Word[0]));
        return isFirst && !ranges.ContainsKey(word) && word.ToLowerInvariant() is var lower && ranges.ContainsKey(lower)
            ? lower
            : word;
    }

    /// <summary>The tags worth trying for a word, each with the word's probability given the tag.</summary>
    /// <param name="word">In its normal spelling.</param>
    /// <param name="allowed">The tags to choose from, if the input names one; at least one.</param>
    public TagChoice[] ChoicesOf(string word, int[]? allowed = null)
    {
        double[] counts = Guess(word);
        foreach (WordCount entry in EntriesOf(word))
        {
            counts[entry.Tag] += entry.Count;
        }

        double least = (allowed ?? Tags).Max(tag => counts[tag]) * Unlikely;
        return
        [
            .. (allowed ?? Tags)
                .Where(tag => counts[tag] >= least)
                .Select(tag => new TagChoice(tag, counts[tag] / tagCounts[tag])),
        ];
    }

    private static uint Join(uint shape, int kind, uint letters) => Atom.Of((shape * 31) + (uint)kind) ^ letters;

    /// <summary>The endings from none to the longest, and last the beginning.</summary>
    private static uint[] SignaturesOf(string word)
    {
        Spelling spelling = new(word, stackalloc char[Spelling.LongestWord]);
        uint[] keys = new uint[Math.Min(LongestEnding, word.Length) + 2];
        uint shape = spelling.Shape;
        for (int letters = 0; letters < keys.Length - 1; letters++)
        {
            keys[letters] = Join(shape, letters, spelling.Suffix(letters));
        }

        keys[^1] = Join(shape, -1, spelling.Prefix(2));
        return keys;
    }

    private ReadOnlySpan<WordCount> EntriesOf(string word) =>
        ranges.GetValueOrDefault(word) is var (first, end) ? Entries.AsSpan(first..end) : [];

    private Dictionary<uint, List<(int Tag, double Count)>> CountSignatures()
    {
        Dictionary<uint, List<(int Tag, double Count)>> counted = [];
        foreach (WordCount entry in Entries.Where(entry => CountOf(entry.Word) < Rare))
        {
            foreach (uint key in SignaturesOf(entry.Word).Append(0u))
            {
                List<(int Tag, double Count)> tags = CollectionsMarshal.GetValueRefOrAddDefault(
                    counted,
                    key,
                    out _
                ) ??= [];
                if (tags.FindIndex(other => other.Tag == entry.Tag) is >= 0 and var place)
                {
                    tags[place] = (entry.Tag, tags[place].Count + 1);
                }
                else
                {
                    tags.Add((entry.Tag, 1));
                }
            }
        }

        return counted;
    }

    /// <summary>The counts that each tag gets from the spelling alone.</summary>
    private double[] Guess(string word)
    {
        uint[] keys = SignaturesOf(word);
        double[] guess = Refined(Refined([.. tagCounts.Select(count => count / total)], 0, 1), keys[0], SignaturePrior);
        (double[] ofShape, double[] ofBeginning) = ([.. guess], Refined([.. guess], keys[^1], 10 * SignaturePrior));
        foreach (uint key in keys.AsSpan(1..^1))
        {
            Refined(guess, key, SignaturePrior);
        }

        // The beginning is taken as evidence of its own.
        double sum = Tags.Sum(tag => guess[tag] *= Math.Pow(ofBeginning[tag] / ofShape[tag], 0.7));
        Array.ForEach(Tags, tag => guess[tag] *= GuessPrior / sum);
        return guess;
    }

    private double[] Refined(double[] shares, uint signature, double prior)
    {
        if (signatures.Value.TryGetValue(signature, out List<(int Tag, double Count)>? seen))
        {
            double sum = prior + seen.Sum(pair => pair.Count);
            Array.ForEach(Tags, tag => shares[tag] *= prior / sum);
            seen.ForEach(pair => shares[pair.Tag] += pair.Count / sum);
        }

        return shares;
    }
}
