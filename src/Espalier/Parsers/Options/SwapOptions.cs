using Espalier.Parsers;

namespace Espalier;

/// <summary>
/// The options of the shift-reduce parser that swaps words back to the queue. Immutable and thread-safe.
/// </summary>
public sealed record SwapOptions : TransitionOptions
{
    /// <summary>How many hypotheses are kept at each step, in training and by default in parsing: 1 to 512.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int? Beam
    {
        get;
        init => field = TypedSetting.Check(Setting.Beam, value);
    }

    internal override string FamilyName => "swap";

    internal override IEnumerable<TypedSetting> Settings => [.. base.Settings, new(Setting.Beam, nameof(Beam), Beam)];
}
