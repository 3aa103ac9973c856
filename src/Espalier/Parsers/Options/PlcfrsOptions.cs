namespace Espalier;

/// <summary>The options of the probabilistic linear context-free rewriting system. Immutable and thread-safe.</summary>
public sealed record PlcfrsOptions : GrammarOptions
{
    internal override string FamilyName => "plcfrs";
}
