namespace Espalier.Parsers.Neural;

/// <summary>
/// The layers of a network, as floats for training or in eight bits for parsing. A source makes each in turn, and
/// this order is the one in checkpoints and model files.
/// </summary>
internal sealed class Weights<TTable, TLinear>
{
    /// <param name="shape">The sizes.</param>
    /// <param name="table">
    /// Makes a table of embeddings from its rows, its columns and their spread at the start.
    /// </param>
    /// <param name="linear">
    /// Makes an affine map from its inputs, its outputs and a factor on its spread at the start.
    /// </param>
    public Weights(Shape shape, Func<int, int, float, TTable> table, Func<int, int, float, TLinear> linear)
    {
        int both = 2 * shape.Hidden;
        Words = table(shape.Lexicon.WordCount, Shape.WordSize, 0.1f);
        Tags = table(shape.Lexicon.Tagset.Tags.Count + 1, Shape.WordSize, 0.1f);
        Characters = table(shape.Lexicon.Characters.Length + 2, Shape.CharacterSize, 0.5f);
        Convolution = linear(Shape.CharacterSize, Shape.Window * Shape.Filters, 0.4f);
        Inputs =
        [
            .. Enumerable
                .Range(0, shape.Layers)
                .Select(layer => linear(layer == 0 ? shape.InputWidth : both, 2 * 4 * shape.Hidden, 0.8f)),
        ];
        Recurrences =
        [
            .. Enumerable.Range(0, 2 * shape.Layers).Select(_ => linear(shape.Hidden, 4 * shape.Hidden, 0.6f)),
        ];
        EarlyAnalyses = linear(both, shape.AnalysesWidth, 0.5f);
        Roles = linear(both, 2 * Shape.RoleSize, 1);
        AsDependent = linear(Shape.RoleSize, Shape.DependentWidth + shape.SpinesWidth + shape.AnalysesWidth, 0.3f);
        AsHead = linear(Shape.RoleSize, Shape.HeadWidth, 0.5f);
        Labels = linear(Shape.LabelSize, shape.ArcWidth, 0.5f);
    }

    public TTable Words { get; }

    /// <summary>Row 0 for a word without a given tag.</summary>
    public TTable Tags { get; }

    public TTable Characters { get; }

    /// <summary>From a character to what it adds to each filter at each place in the window.</summary>
    public TLinear Convolution { get; }

    /// <summary>For each layer, from its input to the gates of both directions.</summary>
    public TLinear[] Inputs { get; }

    /// <summary>For each layer, forward and then backward.</summary>
    public TLinear[] Recurrences { get; }

    /// <summary>Tags and morphology, read from the first layer.</summary>
    public TLinear EarlyAnalyses { get; }

    public TLinear Roles { get; }

    /// <summary>
    /// To a dependent's row, and after it the scores of the word's spine and, once more, its tag and morphology.
    /// </summary>
    public TLinear AsDependent { get; }

    public TLinear AsHead { get; }

    public TLinear Labels { get; }
}
