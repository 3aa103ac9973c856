namespace Espalier.Parsers.Charts;

/// <summary>An array that is used again for sentence after sentence, and only ever grows.</summary>
internal sealed class Scratch<T>
{
    private T[] items = [];

    /// <summary>What was last taken, and maybe more.</summary>
    public ref T this[int index] => ref items[index];

    /// <summary>So many items, with any contents.</summary>
    public Span<T> Take(int count)
    {
        if (items.Length < count)
        {
            items = new T[count + (count / 4)];
        }

        return items.AsSpan(0, count);
    }

    public Span<T> Slice(int start, int count) => items.AsSpan(start, count);

    public Span<T> Filled(int count, T value)
    {
        Span<T> taken = Take(count);
        taken.Fill(value);
        return taken;
    }
}
