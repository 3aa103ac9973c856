using Espalier.IO;

namespace Espalier.Formats;

/// <content>Reading only one share of the input.</content>
internal sealed partial class Corpus
{
    /// <summary>The share of the input to read, if not all.</summary>
    public Shard? Shard { get; init; }

    /// <summary>
    /// In a shard, the offset in its file at which running text goes on: at first where this one starts, and after
    /// reading, where the next does.
    /// </summary>
    public long Offset { get; set; }

    /// <summary>Gives the portion of each file, and must be asked for all of them in turn.</summary>
    private Func<string, Portion> PortionsOf(Shard shard)
    {
        (long before, long total) = (0, InputFiles.Expand(paths).Sum(file => Formats.Shard.SizeOf(file.Path)));
        return path =>
        {
            long size = Formats.Shard.SizeOf(path);
            (long from, long to) = shard.Of((before += size) - size, size, total);
            return new(from, to, size);
        };
    }

    /// <summary>
    /// A file that cannot be cut is read twice: to count its sentences, and to take a share of those.
    /// </summary>
    private IEnumerable<Entry> PartOf(InputText whole, Format format, Portion portion)
    {
        if (Cutter.For(whole.Name, format, options) is { } cutter)
        {
            (Stream bytes, long start) = cutter.Open(portion.From, portion.To);
            using InputText part = new(
                bytes,
                start == 0 ? whole.Name : FormattableString.Invariant($"{whole.Name} (from byte {start})"),
                options.Encoding
            )
            {
                IsLive = false,
            };
            if (start > 0)
            {
                part.StartAt(Offset);
            }

            foreach (Entry entry in EntriesOf(part, format, options))
            {
                yield return entry;
            }

            Offset = part.EndOffset;
            yield break;
        }

        ReadOptions quiet = options.Quiet;
        long count = EntriesOf(whole, format, quiet).LongCount(),
            read = 0;
        (long first, long end) = (
            (long)((Int128)count * portion.From / portion.Size),
            (long)((Int128)count * portion.To / portion.Size)
        );

        // Faults are reported by the shard that has the file's start.
        using InputText again = InputText.Open(whole.Name, options.Encoding);
        foreach (Entry entry in EntriesOf(again, format, portion.From == 0 ? options : quiet))
        {
            if (++read > first && read <= end)
            {
                yield return entry;
            }
        }
    }

    /// <summary>The bytes of a file that are to be read.</summary>
    private readonly record struct Portion(long From, long To, long Size);
}
