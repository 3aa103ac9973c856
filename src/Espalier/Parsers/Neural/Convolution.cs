using Espalier.Numerics;

namespace Espalier.Parsers.Neural;

/// <summary>
/// The convolution over a word's characters, with the highest value of each filter. What a character adds at each place
/// of the window is worked out once for all characters, so a word costs only additions.
/// </summary>
internal static unsafe class Convolution
{
    public const int Room = 40;

    private const int Margin = Shape.Window / 2;

    /// <summary>Writes a word's characters with padding around them, and returns the number of windows.</summary>
    public static int Spell(Lexicon lexicon, string word, Span<int> padded)
    {
        padded.Fill(Lexicon.Padding);
        return lexicon.Spell(word, padded[Margin..^Margin]);
    }

    /// <summary>Writes the filters' values, and the window in which each was highest.</summary>
    public static void Forward(
        Kernels kernels,
        Matrix contributions,
        ReadOnlySpan<int> padded,
        int windows,
        float* values,
        float* places
    )
    {
        float** rows = stackalloc float*[Shape.Window];
        new Span<float>(values, Shape.Filters).Fill(float.MinValue);
        new Span<float>(places, Shape.Filters).Clear();
        for (int window = 0; window < windows; window++)
        {
            for (int place = 0; place < Shape.Window; place++)
            {
                rows[place] = contributions[padded[window + place]] + (place * Shape.Filters);
            }

            kernels.KeepHighestSum(rows, Shape.Window, window, values, places, Shape.Filters);
        }
    }

    /// <summary>Adds the gradient of some filters to that of the contributions.</summary>
    public static void Backward(
        Matrix contributionsGradient,
        ReadOnlySpan<int> padded,
        float* places,
        float* gradient,
        int first,
        int count
    )
    {
        for (int filter = first; filter < first + count; filter++)
        {
            if (gradient[filter] == 0)
            {
                continue;
            }

            ReadOnlySpan<int> window = padded.Slice((int)places[filter], Shape.Window);
            for (int place = 0; place < Shape.Window; place++)
            {
                contributionsGradient[window[place]][(place * Shape.Filters) + filter] += gradient[filter];
            }
        }
    }
}
