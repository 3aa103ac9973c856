namespace Espalier.Numerics;

/// <summary>
/// The SplitMix64 generator. Unlike <see cref="Random"/>, it is sure to give the same numbers in every release.
/// </summary>
internal sealed class Rng(ulong seed)
{
    private ulong state = seed;

    /// <summary>A generator for one of many uses of a seed, independent of the others and of their order.</summary>
    public static Rng For(long seed, params ReadOnlySpan<long> uses)
    {
        ulong mixed = new Rng((ulong)seed).NextBits();
        foreach (long use in uses)
        {
            mixed = new Rng(mixed ^ (ulong)use).NextBits();
        }

        return new Rng(mixed);
    }

    /// <summary>Scrambles a number, so that near ones give unrelated results.</summary>
    public static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    public ulong NextBits() => Mix(state += 0x9E3779B97F4A7C15);

    /// <summary>From zero up to, but without, the bound.</summary>
    public int Next(int bound) => (int)(((NextBits() >> 32) * (ulong)bound) >> 32);

    /// <summary>From zero up to, but without, one.</summary>
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    public bool Chance(double probability) => NextDouble() < probability;

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int other = Next(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    public int[] Permutation(int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        Shuffle(order.AsSpan());
        return order;
    }
}
