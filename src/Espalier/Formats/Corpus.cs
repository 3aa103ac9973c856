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

    public IEnumerable<Entry> Entries() => Read(needsTrees: false);

    /// <summary>The entries, all of which have a tree.</summary>
    public IEnumerable<Entry> EntriesWithTrees() => Read(needsTrees: true);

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
                for (
                    int size = 0;
                    size < words && (batch.Count == 0 || current?.MayBlock != true) && (more = source.MoveNext());

                )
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

    /// <summary>The format of a file in a folder, or null if it is binary or some other XML.</summary>
    private static Format? FormatInFolder(InputText input)
    {
        try
        {
            return input.LookAhead(1000).Contains('\0') ? null : FormatDetector.Detect(input);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static bool IsAboutTheFolder(string path) =>
        Path.GetFileNameWithoutExtension(path).ToUpperInvariant()
            is "README"
                or "LICENSE"
                or "LICENCE"
                or "COPYING"
                or "COPYRIGHT"
                or "NOTICE";

    /// <summary>The head of a file rides on its first sentence, and goes to the first that is selected.</summary>
    private IEnumerable<Entry> Selected(IEnumerable<Entry> entries)
    {
        Sentence? first = null;
        Entry Noted(Entry entry)
        {
            first ??= entry.Sentence;
            return entry;
        }

        foreach ((int index, Entry entry) in Selection.Apply(entries.Select(Noted)).Index())
        {
            if (index > 0 || entry.Sentence == first || first?.Attributes is not { } head || entry.Tree is null)
            {
                yield return entry;
                continue;
            }

            IEnumerable<KeyValuePair<string, string>> preamble = head.Values.Where(pair =>
                pair.Key is ExportReader.Header or TigerReader.Head or TigerReader.CorpusId
            );
            Tree tree = new Draft(entry.Tree)
            {
                Attributes =
                    Attributes.Of(
                        head.Format,
                        [.. preamble, .. entry.Sentence.Attributes?.In(head.Format)?.Values ?? []]
                    ) ?? entry.Sentence.Attributes,
            }.ToTree();
            yield return entry with
            {
                Sentence = tree.Sentence,
                Tree = tree,
            };
        }
    }

    private IEnumerable<Entry> Read(bool needsTrees) => Selected(paths.SelectMany(path => Read(path, needsTrees)));

    private IEnumerable<Entry> Read(string given, bool needsTrees)
    {
        (string Path, bool IsInFolder)[] files = [.. InputFiles.Expand([given])];
        bool onlyTrees = needsTrees || files.Where(file => file.IsInFolder).Take(50).Any(file => HoldsTrees(file.Path));
        foreach ((string path, bool isInFolder) in files)
        {
            using InputText input =
                path == InputFiles.StandardInput
                    ? new InputText(options.StandardInput(), "<stdin>", options.Encoding)
                    {
                        IsInteractive = options.IsTyped,
                    }
                    : InputText.Open(path, options.Encoding);
            Format? found = requested ?? (isInFolder ? FormatInFolder(input) : FormatDetector.Detect(input));
            if (
                found is null
                || (isInFolder && requested is null && !found.HasTrees && (onlyTrees || IsAboutTheFolder(path)))
            )
            {
                options.OnWarning?.Invoke(
                    new Location(path).Describe($"holds no {(onlyTrees ? "trees" : "sentences")}, and is left out")
                );
                continue;
            }

            Format = found;
            while (needsTrees && !found.HasTrees && input.TryReadLine(out ReadOnlySpan<char> line))
            {
                if (!line.IsWhiteSpace())
                {
                    throw input.Location.Error(
                        $"holds no trees: {Location.Quote(line)} starts none of the formats {string.Join(", ", Format.All.Where(format => format.HasTrees))}"
                    );
                }
            }

            if (requested is null && !found.HasTrees && FormatDetector.HasColumns(input) && found != Format.Conllu)
            {
                options.OnWarning?.Invoke(
                    new Location(input.Name, 1).Describe(
                        $"this looks like a table with a word a line, but is read as {found}; only CoNLL-U and CoNLL-X are known of that kind"
                    )
                );
            }

            current = found.CreateReader(input, options);
            while (Next(current) is { } entry)
            {
                yield return entry;
            }
        }
    }

    private bool HoldsTrees(string path)
    {
        using InputText input = InputText.Open(path, options.Encoding);
        return FormatInFolder(input)?.HasTrees == true;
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
