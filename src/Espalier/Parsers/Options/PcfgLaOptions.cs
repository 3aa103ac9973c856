using Espalier.Parsers;
using Espalier.Parsers.PseudoProjective.Latent;

namespace Espalier;

/// <summary>
/// The options of the pseudo-projective parser with latent-variable grammars. Immutable and thread-safe.
/// </summary>
public sealed record PcfgLaOptions : GrammarOptions
{
    /// <summary>How often all states are split, and half of the splits merged again.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int? Cycles
    {
        get;
        init => field = TypedSetting.Check(LatentFamily.Cycles, value);
    }

    /// <summary>How many grammars, each from its own seed, make up the product.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int? Grammars
    {
        get;
        init => field = TypedSetting.Check(LatentFamily.Grammars, value);
    }

    internal override string FamilyName => "pcfgla";

    internal override IEnumerable<TypedSetting> Settings =>
        [
            .. base.Settings,
            new(LatentFamily.Cycles, nameof(Cycles), Cycles),
            new(LatentFamily.Grammars, nameof(Grammars), Grammars),
        ];
}
