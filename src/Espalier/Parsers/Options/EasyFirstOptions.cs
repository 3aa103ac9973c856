namespace Espalier;

/// <summary>The options of the easy-first parser. Immutable and thread-safe.</summary>
public sealed record EasyFirstOptions : TransitionOptions
{
    internal override string FamilyName => "easyfirst";
}
