using Espalier.Parsers;

namespace Espalier;

/// <summary>The options of the dependency parser whose labels are spines. Immutable and thread-safe.</summary>
public sealed record AdgOptions : TransitionOptions
{
    /// <summary>How many hypotheses are kept at each step, in training and by default in parsing: 1 to 512.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int? Beam
    {
        get;
        init => field = TypedSetting.Check(Setting.Beam, value);
    }

    internal override string FamilyName => "adg";

    internal override IEnumerable<TypedSetting> Settings => [.. base.Settings, new(Setting.Beam, nameof(Beam), Beam)];
}
