using Espalier.Parsers;

namespace Espalier;

/// <summary>
/// A kind of parser with its main options, for <see cref="TrainOptions.Family"/>. An option that is null has the
/// parser's default. The rarer options are in <see cref="TrainOptions.Settings"/>. Immutable and thread-safe.
/// </summary>
public abstract record FamilyOptions
{
    private protected FamilyOptions() { }

    /// <summary>Whether the defaults are the set-up of the parser's paper, and not the best known.</summary>
    public bool FollowsPaper { get; init; }

    /// <summary>The seed of all random choices, from 0 up. The same seed and options give the same model.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int? Seed
    {
        get;
        init => field = TypedSetting.Check(Setting.Seed, value);
    }

    /// <summary>
    /// A file of head rules in disco-dop's format, which go before edge labels and the built-in tables.
    /// </summary>
    /// <exception cref="ArgumentException">The value is empty.</exception>
    public string? HeadRulesPath
    {
        get;
        init => field = TypedSetting.Check(Setting.HeadRules, value);
    }

    internal abstract string FamilyName { get; }

    internal virtual IEnumerable<TypedSetting> Settings =>
        [
            new(ParserFamily.Preset, nameof(FollowsPaper), FollowsPaper ? "paper" : null),
            new(Setting.Seed, nameof(Seed), Seed),
            new(Setting.HeadRules, nameof(HeadRulesPath), HeadRulesPath),
        ];
}
