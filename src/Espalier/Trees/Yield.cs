namespace Espalier;

/// <summary>A set of word positions, kept as its maximal runs so that it fits a sentence of any length.</summary>
internal sealed class Yield : IEquatable<Yield>
{
    // The start and the exclusive end of each block, ascending.
    private readonly int[] bounds;

    private Yield(int[] bounds) => this.bounds = bounds;

    public static Yield Empty { get; } = new([]);

    /// <summary>The number of continuous blocks.</summary>
    public int FanOut => bounds.Length / 2;

    public bool IsEmpty => bounds.Length == 0;

    public int First => bounds[0];

    public int Last => bounds[^1] - 1;

    public IEnumerable<(int Start, int End)> Blocks =>
        Enumerable.Range(0, FanOut).Select(block => (bounds[2 * block], bounds[(2 * block) + 1]));

    public IEnumerable<int> Positions =>
        Blocks.SelectMany(block => Enumerable.Range(block.Start, block.End - block.Start));

    public static Yield Of(int position) => new([position, position + 1]);

    /// <summary>The union of sets that share no position.</summary>
    public static Yield Union(IEnumerable<Yield> parts)
    {
        List<int> all = [];
        foreach (Yield part in parts)
        {
            all.AddRange(part.bounds);
        }

        all.Sort();

        // A bound that occurs twice is a seam between two blocks.
        int kept = 0;
        for (int i = 0; i < all.Count; i++)
        {
            if (i + 1 < all.Count && all[i] == all[i + 1])
            {
                i++;
            }
            else
            {
                all[kept++] = all[i];
            }
        }

        return new([.. all.Take(kept)]);
    }

    public bool Contains(int position)
    {
        int found = Array.BinarySearch(bounds, position);
        return found >= 0 ? found % 2 == 0 : ~found % 2 == 1;
    }

    public bool Equals(Yield? other) => other is not null && bounds.AsSpan().SequenceEqual(other.bounds);

    public override bool Equals(object? obj) => Equals(obj as Yield);

    public override int GetHashCode()
    {
        HashCode hash = default;
        foreach (int bound in bounds)
        {
            hash.Add(bound);
        }

        return hash.ToHashCode();
    }
}
