using Espalier.IO;

namespace Espalier.Formats;

/// <summary>The sentences of several files, folders and streams, read one after the other in constant memory.</summary>
internal sealed class Corpus(IReadOnlyList<string> paths, ReadOptions options)
{
    private readonly Format? requested = options.Format is { } name ? Format.Named(name) : null;
    private FormatReader? current;

    /// <summary>The format of the file that is being read.</summary>
    public Format? Format { get; private set; }

    public Selection Selection { get; init; } = new();

    public IEnumerable<Entry> Entries() => Selection.Apply(Read(needsTrees: false));

    /// <summary>The entries, all of which have a tree.</summary>
    public IEnumerable<Entry> EntriesWithTrees() => Selection.Apply(Read(needsTrees: true));

    /// <summary>The trees as parsers learn from them.</summary>
    public IEnumerable<Tree> Trees() => EntriesWithTrees().WithoutTraces().Select(entry => entry.Tree!);

    /// <summary>
    /// Groups entries into batches of about so many words. A batch ends early if the input is a pipe that has run dry,
    /// and before a fault, so that all that has been read is answered.
    /// </summary>
    public IEnumerable<List<Entry>> InBatches(IEnumerable<Entry> entries, int words = TreeOutput.WordsPerBatch)
    {
        using IEnumerator<Entry> source = entries.GetEnumerator();
        InputException? fault = null;
        for (bool more = true; more && fault is null;)
        {
            List<Entry> batch = [];
            try
            {
                for (int size = 0; size < words && (batch.Count == 0 || current?.MayBlock != true) && (more = source.MoveNext());)
                {
                    batch.Add(source.Current);
                    size += source.Current.Sentence.Length;
                }
            }
            catch (InputException e)
            {
                fault = e;
            }

            if (batch.Count > 0)
            {
                yield return batch;
            }
        }

        if (fault is not null)
        {
            throw fault;
        }
    }

    private IEnumerable<Entry> Read(bool needsTrees)
    {
        bool hasMetTrees = false;
        foreach ((string path, bool isInFolder) in InputFiles.Expand(paths))
        {
            using InputText input = path == InputFiles.StandardInput
                ? new InputText(options.StandardInput(), "<stdin>", options.Encoding) { IsInteractive = options.IsTyped }
                : InputText.Open(path, options.Encoding);
            Format = requested ?? FormatDetector.Detect(input);
            hasMetTrees |= Format.HasTrees;
            if (!Format.HasTrees && (needsTrees || (isInFolder && requested is null && Format.OfPath(path) is null && (hasMetTrees || IsAboutTheFolder(path)))))
            {
                PassOver(input, isInFolder);
                continue;
            }

            current = Format.CreateReader(input, options);
            while (Next(current) is { } entry)
            {
                yield return entry;
            }
        }
    }

    private static bool IsAboutTheFolder(string path) =>
        Path.GetFileNameWithoutExtension(path).ToUpperInvariant() is "README" or "LICENSE" or "LICENCE" or "COPYING" or "COPYRIGHT" or "NOTICE";

    /// <summary>A file without trees is a mistake, unless it is blank, or is a README or the like in a folder.</summary>
    private void PassOver(InputText input, bool isInFolder)
    {
        while (input.TryReadLine(out ReadOnlySpan<char> line))
        {
            if (!line.IsWhiteSpace())
            {
                string known = string.Join(", ", Format.All.Where(format => format.HasTrees));
                string problem = $"holds no trees: {Location.Quote(line)} starts none of the formats {known}";
                if (!isInFolder)
                {
                    throw input.Location.Error(problem);
                }

                options.OnWarning?.Invoke(new Location(input.Name).Describe("holds no trees, and is left out"));
                return;
            }
        }
    }

    private Entry? Next(FormatReader reader)
    {
        while (true)
        {
            try
            {
                return reader.Read();
            }
            catch (InputException e) when (e.IsSkippable && options.OnBadSentence is not null)
            {
                options.OnBadSentence(e);
            }
        }
    }
}
