namespace Espalier;

/// <summary>How to parse. Immutable and thread-safe.</summary>
public sealed record ParseOptions
{
    /// <summary>How many hypotheses a beam search keeps. By default, as many as in training.</summary>
    public int? Beam
    {
        get;
        init =>
            field = value is null or (>= 1 and <= Parsers.Setting.WidestBeam) ? value : throw OutOfRange("the beam");
    }

    /// <summary>Whether to ignore the tags and morphology that the input gives.</summary>
    public bool Retag { get; init; }

    internal static ParseOptions Default { get; } = new();

    /// <summary>
    /// False if the trees are bound for a format without morphology, so that none has to be predicted for show.
    /// </summary>
    internal bool WantsMorphology { get; init; } = true;

    /// <summary>The same for confidences.</summary>
    internal bool WantsConfidence { get; init; } = true;

    /// <summary>Checked values for settings that only steer the search, in place of those of training.</summary>
    internal IReadOnlyDictionary<string, string> Overrides { get; init; } =
        System.Collections.ObjectModel.ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The most trees wanted for each sentence.</summary>
    internal int KBest
    {
        get;
        init =>
            field = value is >= 1 and <= Parsers.Setting.WidestBeam ? value : throw OutOfRange("the number of trees");
    } = 1;

    private static UsageException OutOfRange(string what) =>
        new($"{what} must be from 1 to {Parsers.Setting.WidestBeam}");
}
