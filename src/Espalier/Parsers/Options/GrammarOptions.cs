using Espalier.Parsers;

namespace Espalier;

/// <summary>The options that the grammar-based parsers share. Immutable and thread-safe.</summary>
public abstract record GrammarOptions : FamilyOptions
{
    private protected GrammarOptions() { }

    /// <summary>
    /// The least posterior that the coarse grammar must give an item, up to 1. Lower is slower, and 0 is exhaustive.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public double? Threshold
    {
        get;
        init => field = TypedSetting.Check(Setting.Threshold, value);
    }

    /// <summary>The most items in a sentence's chart. Past that, its tree comes from a coarser stage.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int? MaxChartItems
    {
        get;
        init => field = TypedSetting.Check(Setting.MaxChartItems, value);
    }

    internal override IEnumerable<TypedSetting> Settings =>
        [
            .. base.Settings,
            new(Setting.Threshold, nameof(Threshold), Threshold),
            new(Setting.MaxChartItems, nameof(MaxChartItems), MaxChartItems),
        ];
}
