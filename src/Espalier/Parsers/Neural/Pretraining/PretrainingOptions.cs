namespace Espalier.Parsers.Neural.Pretraining;

/// <summary>All that decides the result of pretraining, apart from the text.</summary>
internal sealed record PretrainingOptions
{
    public int LayerCount { get; init; } = 2;

    /// <summary>The size of an LSTM in each direction.</summary>
    public int HiddenSize { get; init; } = 192;

    public int VectorSize { get; init; } = 64;

    /// <summary>How many of the most frequent words get a vector.</summary>
    public int VectorLimit { get; init; } = 100_000;

    /// <summary>How many words the language model learns from, or null for the whole text once.</summary>
    public int? Words { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>Whether the language model multiplies in eight bits.</summary>
    public bool MultipliesBytes { get; init; }

    /// <summary>The options as the command line would give them.</summary>
    public override string ToString()
    {
        string words = Words is null ? "" : FormattableString.Invariant($" --words {Words}");
        string sizes = FormattableString.Invariant($"--hidden {HiddenSize} --layers {LayerCount} --seed {Seed}");
        string vectors = FormattableString.Invariant($"--vector-limit {VectorLimit} --vector-size {VectorSize}");
        return $"{sizes} {vectors}{words}{(MultipliesBytes ? " --precision 8" : "")}";
    }
}
