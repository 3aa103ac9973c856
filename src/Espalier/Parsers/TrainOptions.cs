using System.Collections.ObjectModel;
using Espalier.IO;
using Espalier.Parsers;

namespace Espalier;

/// <summary>How to train. Immutable and thread-safe.</summary>
public sealed record TrainOptions
{
    /// <summary>The kind of parser, as the command line names it. By default, <c>neural</c>.</summary>
    public string? Parser { get; init; }

    /// <summary>
    /// The kind of parser with its options, such as <c>new GapOptions { Epochs = 5 }</c>. It takes the place of
    /// <see cref="Parser"/>.
    /// </summary>
    public FamilyOptions? Family { get; init; }

    /// <summary>Trees to score each epoch on; the best epoch is kept.</summary>
    /// <exception cref="ArgumentNullException">The value is null.</exception>
    public IEnumerable<Tree> Dev
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = [];

    /// <summary>
    /// The options of <c>espalier train</c> for that parser, without their dashes: <c>["epochs"] = "10"</c>.
    /// </summary>
    /// <exception cref="ArgumentNullException">The value is null.</exception>
    public IReadOnlyDictionary<string, string> Settings
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>How many threads to use. By default, one for each core.</summary>
    /// <exception cref="ArgumentException">The value is less than 1.</exception>
    public int? Threads
    {
        get;
        init => field = ParseOptions.CheckThreadCount(value);
    }

    internal LibraryWording Wording => TypedSetting.CreateWording(Settings, Family?.Settings ?? []);

    /// <exception cref="UsageException">The parser is unknown, or the options name two.</exception>
    internal ParserFamily ResolveFamily()
    {
        if (Family is not null && Parser is not null && Family.FamilyName != Parser)
        {
            throw new UsageException($"Parser is {Parser}, but Family is for {Family.FamilyName}; give only one");
        }

        return (Family?.FamilyName ?? Parser) is { } name ? ParserFamilies.FromName(name) : ParserFamilies.All[0];
    }
}
