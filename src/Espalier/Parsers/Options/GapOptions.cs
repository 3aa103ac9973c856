using Espalier.Parsers;

namespace Espalier;

/// <summary>The options of the shift-reduce parser with the GAP action. Immutable and thread-safe.</summary>
public sealed record GapOptions : TransitionOptions
{
    /// <summary>Whether a run of GAP actions is one action, as in SR-CGAP.</summary>
    public bool HasCompoundActions { get; init; }

    /// <summary>How many hypotheses are kept at each step, in training and by default in parsing: 1 to 512.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int? Beam
    {
        get;
        init => field = TypedSetting.Check(Setting.Beam, value);
    }

    internal override string FamilyName => HasCompoundActions ? "cgap" : "gap";

    internal override IEnumerable<TypedSetting> Settings => [.. base.Settings, new(Setting.Beam, nameof(Beam), Beam)];
}
