namespace Espalier;

/// <summary>The options of the data-oriented parser. Immutable and thread-safe.</summary>
public sealed record DopOptions : GrammarOptions
{
    internal override string FamilyName => "dop";
}
