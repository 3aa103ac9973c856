using Espalier.Numerics;

namespace Espalier.Parsers.Neural;

/// <summary>The sizes of a network's parts, and where things are in its matrices.</summary>
/// <param name="Lexicon">What goes in and comes out.</param>
/// <param name="Vectors">Pretrained vectors, if any.</param>
/// <param name="Layers">The number of BiLSTM layers.</param>
/// <param name="Hidden">The size of an LSTM in one direction.</param>
internal sealed record Shape(Lexicon Lexicon, WordVectors Vectors, int Layers, int Hidden)
{
    public const int WordSize = 64;
    public const int CharacterSize = 64;

    /// <summary>How many characters the convolution sees at once.</summary>
    public const int Window = 5;
    public const int Filters = 192;

    /// <summary>A word's vector as a dependent, and as a head.</summary>
    public const int RoleSize = 256;
    public const int LabelSize = 128;

    /// <summary>The classes of signed distance between two words.</summary>
    public const int Distances = 32;

    // A head's row has a key for each pointer and its part of an arc's label. A dependent's row has the same with
    // queries, and then its liking for each distance, for each pointer.
    public const int KeysWidth = 320;
    public const int HeadWidth = KeysWidth + LabelSize;
    public const int DependentWidth = HeadWidth + (Pointers.Count * Distances);

    public int InputWidth => WordSize + Filters + Vectors.Width;

    public int AnalysesWidth => Matrix.Padded(Lexicon.AnalysisCount);

    public int SpinesWidth => Matrix.Padded(Lexicon.Spines.Length);

    /// <summary>Arc labels come first in an arc's scores, and the functions start here.</summary>
    public int FunctionsStart => (Lexicon.Arcs.Length + 15) & -16;

    public int ArcWidth => Matrix.Padded(FunctionsStart + Lexicon.Functions.Count);

    /// <summary>The columns of a pointer's query and key.</summary>
    public static (int Start, int Width) ColumnsOf(int pointer) =>
        pointer == Pointers.Head ? (0, 128) : (64 + (pointer * 64), 64);

    /// <summary>Exact up to eight words, and ever coarser beyond.</summary>
    public static int DistanceClass(int from, int to)
    {
        int far = Math.Abs(to - from),
            size = far <= 8
                ? far
                : Math.Min(15, 9 + (2 * (int.Log2(far - 1) - 3)) + (((far - 1) >> (int.Log2(far - 1) - 1)) & 1));
        return to < from ? 16 + size : size;
    }
}
