using System.Collections.ObjectModel;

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

    /// <summary>
    /// Options of <c>espalier parse</c> that steer a parser's search, without their dashes:
    /// <c>["threshold"] = "0.0001"</c>. One that the parser does not take is an <see cref="ArgumentException"/>.
    /// </summary>
    public IReadOnlyDictionary<string, string> Settings { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>How many threads parse many sentences or a stream. By default, one for each core.</summary>
    public int? Threads
    {
        get;
        init => field = CheckedThreads(value);
    }

    internal static ParseOptions Default { get; } = new();

    /// <summary>
    /// False if the trees are bound for a format without morphology, so that none has to be predicted for show.
    /// </summary>
    internal bool WantsMorphology { get; init; } = true;

    /// <summary>The same for confidences.</summary>
    internal bool WantsConfidence { get; init; } = true;

    /// <summary>The most trees wanted for each sentence.</summary>
    internal int KBest
    {
        get;
        init =>
            field = value is >= 1 and <= Parsers.Setting.WidestBeam ? value : throw OutOfRange("the number of trees");
    } = 1;

    internal static int? CheckedThreads(int? count) =>
        count is null or >= 1 ? count : throw new UsageException("the number of threads must be at least 1");

    private static UsageException OutOfRange(string what) =>
        new($"{what} must be from 1 to {Parsers.Setting.WidestBeam}");
}
