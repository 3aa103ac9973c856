namespace Espalier.IO;

/// <summary>A cache of fixed size that lets a reader share the strings of recurring words and labels.</summary>
internal sealed class StringPool
{
    private const int Bits = 12;
    private const int BitsPerCharacter = 11;

    private readonly (ulong Sample, string? Text)[] entries = new (ulong, string?)[1 << Bits];
    private int misses;

    public string Get(ReadOnlySpan<char> text)
    {
        if (text.Length is 0 or > 64)
        {
            return text.ToString();
        }

        // Five characters tell most strings apart. For a short one they are all, so the string need not be fetched.
        (ulong a, ulong b, ulong c) = (text[0], text[text.Length / 4], text[text.Length / 2]);
        (ulong d, ulong e) = (text[text.Length * 3 / 4], text[^1]);
        bool isWhole = (text.Length <= 5) & ((a | b | c | d | e) >> BitsPerCharacter == 0);
        ulong sample = (Join(Join(Join(Join(a, b), c), d), e) << 8) | (uint)(text.Length << 1) | (isWhole ? 1u : 0u);
        ref (ulong Sample, string? Text) entry = ref entries[(sample * 0x9E3779B97F4A7C15) >> (64 - Bits)];
        if (entry.Sample == sample && entry.Text is { } cached && (isWhole || text.SequenceEqual(cached)))
        {
            return cached;
        }

        // Whatever is kept here survives a collection, which is dear. Letting few in keeps the frequent ones.
        string made = text.ToString();
        if (entry.Text is null || ++misses % 32 == 0)
        {
            entry = (sample, made);
        }

        return made;
    }

    private static ulong Join(ulong before, ulong character) => (before << BitsPerCharacter) ^ character;
}
