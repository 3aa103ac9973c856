using System.Collections.ObjectModel;
using Espalier.Parsers;

namespace Espalier;

/// <summary>How to parse. Immutable and thread-safe.</summary>
public sealed record ParseOptions
{
    /// <summary>How many hypotheses a beam search keeps. By default, as many as in training.</summary>
    /// <exception cref="ArgumentException">The value is not from 1 to 512.</exception>
    public int? Beam
    {
        get;
        init => field = value is null ? null : CheckWidth(value.Value, "the beam");
    }

    /// <summary>
    /// For a grammar, the least posterior that an item must have, from 0 to 1. By default, as in training.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public double? Threshold
    {
        get;
        init => field = TypedSetting.Check(Setting.Threshold, value);
    }

    /// <summary>For a grammar, the most items in a sentence's chart. By default, as in training.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int? MaxChartItems
    {
        get;
        init => field = TypedSetting.Check(Setting.MaxChartItems, value);
    }

    /// <summary>
    /// Whether to ignore the tags and morphology that the input gives, and its lemmas if the model has its own.
    /// </summary>
    public bool Retag { get; init; }

    /// <summary>
    /// Options of <c>espalier parse</c> that steer a parser's search, without their dashes:
    /// <c>["threshold"] = "0.0001"</c>. One that the parser does not take is an <see cref="ArgumentException"/>.
    /// </summary>
    /// <exception cref="ArgumentNullException">The value is null.</exception>
    public IReadOnlyDictionary<string, string> Settings
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>How many threads parse many sentences or a stream. By default, one for each core.</summary>
    /// <exception cref="ArgumentException">The value is less than 1.</exception>
    public int? Threads
    {
        get;
        init => field = CheckThreadCount(value);
    }

    internal static ParseOptions Default { get; } = new();

    /// <summary>
    /// Whether the trees should have morphology. If their format cannot hold it, a parser need not predict it.
    /// </summary>
    internal bool WantsMorphology { get; init; } = true;

    /// <summary>Whether the trees should have lemmas, from a parser that can predict them.</summary>
    internal bool WantsLemmas { get; init; } = true;

    /// <summary>Whether the trees should have secondary edges, from a parser that can predict them.</summary>
    internal bool WantsSecondaryEdges { get; init; } = true;

    /// <summary>Whether the trees should have confidences, from a parser that can estimate them.</summary>
    internal bool WantsConfidence { get; init; } = true;

    /// <summary>The most trees wanted for each sentence.</summary>
    internal int KBest
    {
        get;
        init => field = CheckWidth(value, "the number of trees");
    } = 1;

    /// <summary>Returns these options with all that steers a search in <see cref="Settings"/>, and checked.</summary>
    /// <exception cref="UsageException">A setting is wrong for the family.</exception>
    internal ParseOptions ResolveFor(string familyName)
    {
        if (Settings.Count == 0 && Threshold is null && MaxChartItems is null)
        {
            return this;
        }

        ParserFamily family = ParserFamilies.FromName(familyName);
        TypedSetting[] typed =
        [
            new(Setting.Threshold, nameof(Threshold), Threshold),
            new(Setting.MaxChartItems, nameof(MaxChartItems), MaxChartItems),
        ];
        ParseOptions resolved = this with { Settings = TypedSetting.Merge(Settings, typed, family) };

        // The library lets a parser without a beam ignore that option, so only the settings are checked.
        TypedSetting.CreateWording(Settings, typed).Run(() => family.CheckForParsing(resolved with { Beam = null }));
        return resolved;
    }

    internal static int? CheckThreadCount(int? count) =>
        count is null or >= 1 ? count : throw new UsageException("the number of threads must be at least 1");

    /// <summary>Checks the width of a beam, or the length of a k-best list, which a beam has to hold.</summary>
    private static int CheckWidth(int width, string description) =>
        width is >= 1 and <= Setting.MaxBeamWidth
            ? width
            : throw new UsageException($"{description} must be from 1 to {Setting.MaxBeamWidth}");
}
