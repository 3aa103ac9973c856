namespace Espalier.Transforms;

/// <summary>A phrase on a word's spine.</summary>
/// <param name="Label">Its label.</param>
/// <param name="HeadFunction">The edge label of its head child, or an empty string.</param>
/// <param name="IsUnary">Whether it has no child but that.</param>
internal readonly record struct Projection(string Label, string HeadFunction, bool IsUnary);

/// <summary>
/// The phrases that a word heads, from the lowest up. Those that are not unary are its levels, counted from zero.
/// </summary>
internal sealed class Spine(Projection[] projections) : IEquatable<Spine>
{
    public Projection[] Projections => projections;

    /// <summary>The labels of the levels.</summary>
    public string[] Levels { get; } =
    [.. projections.Where(projection => !projection.IsUnary).Select(projection => projection.Label)];

    public bool Equals(Spine? other) => other is not null && projections.AsSpan().SequenceEqual(other.Projections);

    public override bool Equals(object? obj) => Equals(obj as Spine);

    public override int GetHashCode() => projections.Aggregate(0, HashCode.Combine);
}
