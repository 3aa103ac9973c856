namespace Espalier.IO;

/// <summary>A cache of fixed size that lets a reader share the strings of recurring words and labels.</summary>
internal sealed class StringPool
{
    private const int Bits = 12;

    private readonly string?[] strings = new string?[1 << Bits];
    private int misses;

    public string Get(ReadOnlySpan<char> text)
    {
        if (text.Length is 0 or > 64)
        {
            return text.ToString();
        }

        // A few characters tell most strings apart, and a collision costs only an allocation.
        ulong sample =
            text[0]
            | ((ulong)text[^1] << 12)
            | ((ulong)text[text.Length / 2] << 24)
            | ((ulong)text[text.Length * 3 / 4] << 36)
            | ((ulong)text[text.Length / 4] << 46)
            | ((ulong)text.Length << 56);
        ref string? cached = ref strings[(sample * 0x9E3779B97F4A7C15) >> (64 - Bits)];
        if (cached is not null && text.SequenceEqual(cached))
        {
            return cached;
        }

        // Whatever is kept here survives a collection, which is dear. Letting few in keeps the frequent ones.
        return cached is null || ++misses % 32 == 0 ? cached = text.ToString() : text.ToString();
    }
}
