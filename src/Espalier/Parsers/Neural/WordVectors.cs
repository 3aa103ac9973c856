using System.Globalization;
using Espalier.Formats;
using Espalier.IO;
using Espalier.Models;
using Espalier.Numerics;
using Espalier.Text;

namespace Espalier.Parsers.Neural;

/// <summary>
/// Pretrained vectors of words in lower case, in eight bits. They are an input of the network, and training leaves them
/// alone.
/// </summary>
internal sealed class WordVectors
{
    private const int LongestVector = 1024;

    private readonly Symbols words;
    private readonly sbyte[] values;
    private readonly int size;

    private WordVectors(Symbols words, sbyte[] values, int size) =>
        (this.words, this.values, this.size) = (words, values, size);

    public static WordVectors None { get; } = new(new(), [], 0);

    public int Count => words.Count;

    public int Width => Matrix.Padded(size);

    /// <summary>
    /// Reads the text format of word2vec and fastText, with or without its first line of sizes. Such files are in order
    /// of frequency, so the <paramref name="most"/> first words are kept, and of the rest those of the treebank.
    /// </summary>
    public static WordVectors Read(string path, int most, Func<string, bool> isInTreebank)
    {
        using InputText input = InputText.Open(path);
        (Symbols words, List<sbyte> values, List<float> vector, int size) = (new(), [], [], 0);
        while (input.TryReadLine(out ReadOnlySpan<char> line))
        {
            line = line.Trim(" \t");
            int cut = line.IndexOfAny(' ', '\t');
            string word = WordForms.Fold((cut < 0 ? line : line[..cut]).ToString());
            if (line.IsEmpty || words.Contains(word) || (words.Count >= most && !isInTreebank(word)))
            {
                continue;
            }

            vector.Clear();
            foreach (ReadOnlySpan<char> field in new Fields(cut < 0 ? [] : line[cut..]))
            {
                vector.Add(
                    float.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out float value)
                    && float.IsFinite(value)
                        ? value
                        : throw input.Location.Error(
                            $"expected a word and then numbers, but found {Location.Quote(field)}; the vectors must be in text format"
                        )
                );
            }

            if (size == 0 && vector is [var stated] && word.All(char.IsAsciiDigit))
            {
                size = (int)Math.Clamp(stated, 1, LongestVector + 1);
                continue;
            }

            size = size == 0 ? vector.Count : size;
            if (vector.Count != size || size is 0 or > LongestVector)
            {
                throw input.Location.Error(
                    $"every vector must have the same length, from 1 to {LongestVector}; this has {vector.Count} numbers and should have {size}"
                );
            }

            // Only the direction is kept. Four standard deviations fill the eight bits.
            double deviation = Math.Sqrt(vector.Average(value => (double)value * value)) + 1e-30;
            words.Add(word);
            values.AddRange(vector.Select(value => (sbyte)Math.Clamp(Math.Round(value / deviation * 32), -127, 127)));
        }

        return words.Count > 0
            ? new(words, [.. values], size)
            : throw new Location(path).Error("holds no word vectors");
    }

    public static WordVectors Load(ModelReader reader)
    {
        WordVectors vectors = new(
            reader.ReadSymbols(),
            reader.ReadArray<sbyte>().ToArray(),
            reader.ReadInt(0, LongestVector)
        );
        reader.Require(vectors.values.Length == (long)vectors.Count * vectors.size);
        return vectors;
    }

    public void Save(ModelWriter writer)
    {
        writer.Write(words.Names);
        writer.WriteArray<sbyte>(values);
        writer.Write(size);
    }

    /// <summary>Writes a word's vector, or zeros.</summary>
    public void CopyTo(string folded, Span<float> row)
    {
        row.Clear();
        for (int i = 0, word = size > 0 ? words.Find(folded) : -1; word >= 0 && i < size; i++)
        {
            row[i] = values[((long)word * size) + i] / 64f;
        }
    }
}
