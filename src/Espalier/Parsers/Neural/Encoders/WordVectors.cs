using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;
using Espalier.Serialization;

namespace Espalier.Parsers.Neural.Encoders;

/// <summary>
/// Pretrained vectors of words in lower case, in eight bits. They are an input of the network, and training does not
/// change them.
/// </summary>
/// <param name="words">The words that have a vector.</param>
/// <param name="values">Their vectors, from <see cref="Quantize"/>: [words, dimension].</param>
/// <param name="dimension">The size of a vector.</param>
internal sealed class WordVectors(SymbolTable words, StoredBytes values, int dimension)
{
    public const int MaxDimension = 1024;

    /// <summary>
    /// A vector's root mean square is stored as this number, so that eight bits reach four times as far.
    /// </summary>
    private const int StoredRootMeanSquare = 32;

    /// <summary>What a stored value is divided by: the network sees vectors with a root mean square of ½.</summary>
    private const float InputDivisor = 64;

    /// <summary>Keeps a vector of zeros from being divided by zero.</summary>
    private const double Epsilon = 1e-30;

    public WordVectors(SymbolTable words, sbyte[] values, int dimension)
        : this(words, new StoredBytes(values), dimension) { }

    public static WordVectors None { get; } = new(new SymbolTable(), [], 0);

    public int Count => words.Count;

    /// <summary>How many columns of the network's input the vectors take.</summary>
    public int PaddedWidth => Matrix.PadWidth(dimension);

    /// <summary>Rounds a vector to eight bits. Only its direction is kept.</summary>
    public static IEnumerable<sbyte> Quantize(IReadOnlyList<float> vector)
    {
        double rootMeanSquare = Math.Sqrt(vector.Average(value => (double)value * value)) + Epsilon;
        foreach (float value in vector)
        {
            double rounded = Math.Round(value / rootMeanSquare * StoredRootMeanSquare);
            yield return (sbyte)Math.Clamp(rounded, -sbyte.MaxValue, sbyte.MaxValue);
        }
    }

    public static WordVectors Load(ModelReader reader)
    {
        SymbolTable words = reader.ReadSymbols();
        StoredBytes values = reader.ReadStoredBytes();
        int dimension = reader.ReadInt(0, MaxDimension);
        reader.Require(values.Span.Length == (long)words.Count * dimension);
        return new WordVectors(words, values, dimension);
    }

    public void Save(ModelWriter writer)
    {
        writer.Write(words.Names);
        writer.WriteArray(values.Span);
        writer.Write(dimension);
    }

    /// <summary>Keeps the first so many vectors, and of the rest those of some words.</summary>
    public WordVectors Limit(int count, Func<string, bool> isNeeded)
    {
        int[] kept = [.. Enumerable.Range(0, Count).Where(word => word < count || isNeeded(words[word]))];
        sbyte[] keptValues = [.. kept.SelectMany(word => GetVector(word).ToArray())];
        return new WordVectors(new SymbolTable(kept.Select(word => words[word])), keptValues, dimension);
    }

    /// <summary>Writes the vector of a word in lower case, or zeros if it has none: [PaddedWidth].</summary>
    public void CopyVector(string foldedWord, Span<float> destination)
    {
        destination.Clear();
        int word = dimension > 0 ? words.IndexOf(foldedWord) : -1;
        if (word >= 0)
        {
            FloatSpans.AddScaledBytes(GetVector(word), 1 / InputDivisor, destination);
        }
    }

    private ReadOnlySpan<sbyte> GetVector(int word) => values.Span.Slice(word * dimension, dimension);
}
