namespace Espalier;

/// <summary>The options of the pseudo-projective parser with head words. Immutable and thread-safe.</summary>
public sealed record LexicalizedOptions : GrammarOptions
{
    internal override string FamilyName => "lexicalized";
}
