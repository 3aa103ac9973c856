using Espalier.Formats;
using Espalier.IO;
using Espalier.Text;

namespace Espalier.Corpora;

/// <summary>
/// A corpus to learn from that may be far larger than memory, and is often sorted by source or by date. So it is read
/// from many places in turn, and any stretch of the result is a sample of the whole. The order is the same in every
/// reading.
/// </summary>
internal sealed class InterleavedCorpus
{
    /// <summary>A longer sentence is mostly a list or a fault of the sentence splitter, and is left out.</summary>
    public const int MaxSentenceLength = 100;

    private const int ReaderCount = 32;
    private const int WordsPerTurn = 100;

    /// <summary>A turn of the largest treebank is so long that a small one can have a much shorter turn.</summary>
    private const int WordsPerTurnOfLargestTreebank = 2000;

    private readonly IReadOnlyList<string> paths;
    private readonly ReadOptions options;

    /// <param name="paths">Files and folders, in any format that has sentences.</param>
    /// <param name="options">How to read them.</param>
    /// <exception cref="UsageException">A path is a pipe, which cannot be read more than once.</exception>
    public InterleavedCorpus(IReadOnlyList<string> paths, ReadOptions options)
    {
        if (paths.Any(path => path == InputFiles.StandardInput || SystemPath.IsDevice(path)))
        {
            throw new UsageException("text to learn from is read several times, so it must be files and not a pipe");
        }

        this.paths = paths;

        // Raw text is cut by rule unless a segmenter is given, so that training resumes on the same sentences.
        this.options = options with
        {
            Conventions = options.Conventions ?? TokenizationConventions.Default,
        };
    }

    /// <summary>
    /// Whether the files hold trees, which can only be read from their starts. Each path then has one reader, whose
    /// turns are in proportion to its size.
    /// </summary>
    public bool HoldsTrees { get; init; }

    /// <summary>Reads each sentence once, with any traces resolved.</summary>
    /// <param name="reportsFaults">Whether warnings are passed on. Only one of several readings should do that.</param>
    /// <exception cref="InputException">There is no sentence.</exception>
    public IEnumerable<TreebankEntry> ReadOnce(bool reportsFaults = false)
    {
        ReadOptions readOptions = reportsFaults ? options : options.WithoutReports;
        Queue<Reader> readers = new(
            HoldsTrees ? OpenTreebanks(readOptions) : Divide(readOptions).Select(part => Open(part, WordsPerTurn))
        );
        bool isEmpty = true;
        try
        {
            while (readers.TryPeek(out Reader? reader))
            {
                int words = 0;
                while (words < reader.WordsPerTurn && reader.Entries.MoveNext())
                {
                    words += reader.Entries.Current.Sentence.Length;
                    isEmpty = false;
                    yield return reader.Entries.Current;
                }

                readers.Dequeue();
                if (words < reader.WordsPerTurn)
                {
                    reader.Entries.Dispose();
                }
                else
                {
                    readers.Enqueue(reader);
                }
            }
        }
        finally
        {
            foreach (Reader reader in readers)
            {
                reader.Entries.Dispose();
            }
        }

        if (isEmpty)
        {
            throw new InputLocation(paths[0]).Error($"holds no sentence of up to {MaxSentenceLength} words");
        }
    }

    /// <summary>Reads the corpus over and over without end, in portions of at least so many words.</summary>
    public IEnumerable<List<TreebankEntry>> ReadEndlessly(int wordsPerPortion, bool reportsFaults = false)
    {
        IEnumerable<TreebankEntry> Repeat()
        {
            for (bool isFirst = true; ; isFirst = false)
            {
                foreach (TreebankEntry entry in ReadOnce(reportsFaults && isFirst))
                {
                    yield return entry;
                }
            }
        }

        return Batches.Group(Repeat(), entry => entry.Sentence.Length, wordsPerPortion);
    }

    private static Reader Open(Corpus corpus, int wordsPerTurn)
    {
        IEnumerable<TreebankEntry> entries = corpus.ReadEntries().ResolveTraces();
        return new Reader(
            entries.Where(entry => entry.Sentence.Length <= MaxSentenceLength).GetEnumerator(),
            wordsPerTurn
        );
    }

    private static bool IsCompressed(string path)
    {
        ReadOnlySpan<byte> gzipMagic = [0x1F, 0x8B];
        using FileStream file = FileSystem.OpenRead(path);
        Span<byte> start = stackalloc byte[gzipMagic.Length];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual(gzipMagic);
    }

    /// <summary>Whether a file that was found in a folder is part of the corpus.</summary>
    private bool HoldsSentences(string path)
    {
        using InputText input = InputText.Open(path, options.Encoding);
        return options.Format is not null
            || CorpusFolders.ChooseFormat(input, wantsOnlyTrees: false, options) is not null;
    }

    /// <summary>
    /// Divides the corpus among the readers: by bytes, or by whole files if some are compressed, since those can only
    /// be read from their start.
    /// </summary>
    private IEnumerable<Corpus> Divide(ReadOptions readOptions)
    {
        (string Path, bool IsInFolder)[] all = [.. InputFiles.Expand(paths)];
        if (all.Any(file => IsCompressed(file.Path)))
        {
            string[] files =
            [
                .. all.Where(file => !file.IsInFolder || HoldsSentences(file.Path)).Select(file => file.Path),
            ];
            int filesPerReader = Math.Max(1, (files.Length + ReaderCount - 1) / ReaderCount);
            return files.Chunk(filesPerReader).Select(share => new Corpus(share, readOptions));
        }

        return Enumerable
            .Range(1, ReaderCount)
            .Select(number => new Corpus(paths, readOptions) { Shard = new Shard(number, ReaderCount) });
    }

    private IEnumerable<Reader> OpenTreebanks(ReadOptions readOptions)
    {
        long[] sizes = [.. paths.Select(path => InputFiles.Expand([path]).Sum(file => Shard.GetFileSize(file.Path)))];
        long largest = Math.Max(1, sizes.Max());
        foreach ((string path, long size) in paths.Zip(sizes))
        {
            int wordsPerTurn = (int)Math.Max(1, WordsPerTurnOfLargestTreebank * size / largest);
            yield return Open(new Corpus([path], readOptions), wordsPerTurn);
        }
    }

    private sealed record Reader(IEnumerator<TreebankEntry> Entries, int WordsPerTurn);
}
