using System.Runtime.CompilerServices;
using System.Text;
using Espalier.Corpora;
using Espalier.Formats;
using Espalier.IO;
using Espalier.Transforms;

namespace Espalier;

/// <summary>
/// Reads, transforms and writes trees, in constant memory. A format is a <see cref="TreeFormat"/>, or the name
/// that the command line gives it. Thread-safe; each enumeration reads anew.
/// </summary>
public static class Treebank
{
    /// <summary>
    /// The trees in a file or a folder, read as they are enumerated. A format without trees gives flat ones.
    /// </summary>
    /// <exception cref="ArgumentNullException">The path is null.</exception>
    /// <exception cref="ArgumentException">The options name an unknown format.</exception>
    /// <exception cref="InputException">During enumeration: the input is missing or malformed.</exception>
    public static IEnumerable<Tree> Read(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return ReadTrees(new Corpus([path], RewordReports(options)));
    }

    /// <summary>The trees in the rest of a stream, read as they are enumerated.</summary>
    /// <param name="stream">The stream, which stays open.</param>
    /// <param name="options">How to read, or null to detect the format and the encoding.</param>
    /// <exception cref="ArgumentNullException"><paramref name="stream"/> is null.</exception>
    /// <exception cref="ArgumentException">
    /// The stream cannot be read, or the options name an unknown format.
    /// </exception>
    /// <exception cref="InputException">During enumeration: the input is malformed.</exception>
    [OverloadResolutionPriority(-1)]
    public static IEnumerable<Tree> Read(Stream stream, ReadOptions? options = null)
    {
        Arguments.ThrowIfUnreadable(stream, nameof(stream));
        return ReadTrees(
            Corpus.FromStream(new BorrowedStream(stream), InputLocation.StreamName, RewordReports(options))
        );
    }

    /// <summary>The trees in the rest of a stream, which is read asynchronously.</summary>
    /// <param name="stream">The stream, such as the body of a request. It stays open.</param>
    /// <param name="options">How to read, or null to detect the format and the encoding.</param>
    /// <param name="cancellation">A token that ends the enumeration.</param>
    /// <exception cref="ArgumentNullException"><paramref name="stream"/> is null.</exception>
    /// <exception cref="ArgumentException">
    /// The stream cannot be read; or, during enumeration, the options name an unknown format.
    /// </exception>
    /// <exception cref="InputException">During enumeration: the input is malformed.</exception>
    /// <exception cref="OperationCanceledException">During enumeration: it was cancelled.</exception>
    public static IAsyncEnumerable<Tree> ReadAsync(
        Stream stream,
        ReadOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        Arguments.ThrowIfUnreadable(stream, nameof(stream));
        return AsyncBridge.Produce(stop => Read(new BorrowedStream(stream, stop), options), cancellation);
    }

    /// <summary>The trees in a string.</summary>
    /// <exception cref="ArgumentNullException">The text is null.</exception>
    /// <exception cref="ArgumentException">The options name an unknown format.</exception>
    /// <exception cref="InputException">During enumeration: the text is malformed.</exception>
    public static IEnumerable<Tree> FromString(string text, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        ReadOptions fromText = (options ?? new()) with
        {
            Encoding = Encoding.UTF8,
            OpenStandardInput = () => new MemoryStream(Encoding.UTF8.GetBytes(text)),
        };
        return Read(InputFiles.StandardInput, fromText);
    }

    /// <summary>
    /// Applies transforms such as <c>attach-punct,binarize:h=1</c>. A tree of which no word remains is left out.
    /// </summary>
    /// <exception cref="ArgumentNullException">The trees or the transforms are null.</exception>
    /// <exception cref="ArgumentException">A transform or one of its options is unknown.</exception>
    public static IEnumerable<Tree> Transform(IEnumerable<Tree> trees, string transforms)
    {
        ArgumentNullException.ThrowIfNull(trees);
        ArgumentNullException.ThrowIfNull(transforms);
        return Transform(trees, TreeTransform.Parse(transforms));
    }

    /// <summary>Applies a transform. A tree of which no word remains is left out.</summary>
    /// <param name="trees">The trees, which are read as the results are enumerated.</param>
    /// <param name="transform">The transform.</param>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    [OverloadResolutionPriority(-1)]
    public static IEnumerable<Tree> Transform(IEnumerable<Tree> trees, TreeTransform transform)
    {
        ArgumentNullException.ThrowIfNull(transform);
        return ToEntries(trees).ApplyTransforms(transform.Chain).Select(entry => entry.TreeOrFlat);
    }

    /// <summary>Writes a file, which appears only when it is whole. Without a format, the extension picks it.</summary>
    /// <exception cref="ArgumentNullException">The trees or the path are null.</exception>
    /// <exception cref="ArgumentException">The format is unknown.</exception>
    /// <exception cref="InputException">
    /// The file cannot be written, or the format cannot hold a tree's crossing branches.
    /// </exception>
    public static void Write(IEnumerable<Tree> trees, string path, string? format = null)
    {
        ArgumentNullException.ThrowIfNull(trees);
        ArgumentNullException.ThrowIfNull(path);
        using OutputText output = new(path);
        WriteDocument(trees, Format.ChooseForOutput(format, path), output.Write);
        output.Commit();
    }

    /// <summary>Writes to a writer, such as the console's.</summary>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">The format is unknown.</exception>
    /// <exception cref="InputException">The format cannot hold a tree's crossing branches.</exception>
    public static void Write(IEnumerable<Tree> trees, TextWriter writer, string format)
    {
        ArgumentNullException.ThrowIfNull(trees);
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(format);
        WriteDocument(trees, Format.FromNameForOutput(format), writer.Write);
    }

    /// <summary>Writes to a stream, in UTF-8.</summary>
    /// <param name="trees">The trees.</param>
    /// <param name="stream">The stream, which stays open.</param>
    /// <param name="format">The format.</param>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">The stream cannot be written.</exception>
    /// <exception cref="InputException">The format cannot hold a tree's crossing branches.</exception>
    [OverloadResolutionPriority(-1)]
    public static void Write(IEnumerable<Tree> trees, Stream stream, TreeFormat format)
    {
        Arguments.ThrowIfUnwritable(stream, nameof(stream));
        ArgumentNullException.ThrowIfNull(format);
        using OutputText output = new(stream);
        WriteDocument(trees, format.Format, output.Write);
    }

    /// <summary>Writes trees to a stream as they arrive, asynchronously and in UTF-8.</summary>
    /// <param name="trees">The trees.</param>
    /// <param name="stream">The stream, such as the body of a response. It stays open.</param>
    /// <param name="format">The format.</param>
    /// <param name="cancellation">A token that ends the writing.</param>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">The stream cannot be written.</exception>
    /// <exception cref="InputException">The format cannot hold a tree's crossing branches.</exception>
    /// <exception cref="OperationCanceledException">The writing was cancelled.</exception>
    public static Task WriteAsync(
        IAsyncEnumerable<Tree> trees,
        Stream stream,
        TreeFormat format,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(trees);
        Arguments.ThrowIfUnwritable(stream, nameof(stream));
        ArgumentNullException.ThrowIfNull(format);
        return AsyncBridge.RunOnOwnThread(() =>
            WriteDocument(AsyncBridge.Consume(trees, cancellation).Items, format.Format, WriteText)
        );

        void WriteText(StringBuilder text)
        {
            // An empty write would start a web response, which could then no longer report an error.
            if (text.Length > 0)
            {
                stream
                    .WriteAsync(OutputText.Utf8.GetBytes(text.ToString()), cancellation)
                    .AsTask()
                    .GetAwaiter()
                    .GetResult();
            }
        }
    }

    private static IEnumerable<Tree> ReadTrees(Corpus corpus) =>
        LibraryWording.ForReading.Enumerate(corpus.ReadEntries().Select(entry => entry.TreeOrFlat));

    /// <summary>Returns options whose callbacks get messages in the library's terms.</summary>
    private static ReadOptions RewordReports(ReadOptions? options)
    {
        LibraryWording wording = LibraryWording.ForReading;
        return (options ?? new()) with
        {
            OnWarning = options?.OnWarning is { } warn ? message => warn(wording.Rewrite(message)) : null,
            OnBadSentence = options?.OnBadSentence is { } report ? error => report(wording.Rewrite(error)) : null,
        };
    }

    private static IEnumerable<TreebankEntry> ToEntries(IEnumerable<Tree> trees) =>
        Arguments
            .RejectNulls(trees, nameof(trees))
            .Select(tree => new TreebankEntry(tree.Sentence, tree, Location: default));

    private static void WriteDocument(IEnumerable<Tree> trees, Format format, Action<StringBuilder> write)
    {
        // No transform is applied, but heads are marked with a sample of the trees in view if the format needs them.
        TransformChain noTransforms = new("");
        IEnumerable<TreebankEntry> entries = ToEntries(trees)
            .ApplyTransforms(noTransforms, marksHeads: format.NeedsHeads);

        // Each tree is a batch of its own, so that it is written as soon as the caller has produced it.
        IEnumerable<List<TreebankEntry>> batches = entries.Select(entry => new List<TreebankEntry> { entry });
        using SingleDocumentOutput output = new(format.Writer, write) { Ids = UniqueIds.CreateIfNeeded(format) };
        LibraryWording.ForReading.Run(() =>
            output.WriteAll(batches, threads: 1, batch => [.. batch.Select(entry => new[] { entry.TreeOrFlat })])
        );
    }
}
