using Espalier.IO;

namespace Espalier;

public sealed partial class Parser
{
    /// <summary>Parses running text on other threads, as <see cref="ParseMany"/> does sentences.</summary>
    /// <param name="text">The text. An empty one has no sentences.</param>
    /// <param name="options">How to parse, or null for the defaults.</param>
    /// <param name="cancellation">A token that ends the enumeration.</param>
    /// <exception cref="ArgumentNullException"><paramref name="text"/> is null.</exception>
    /// <exception cref="ArgumentException">During enumeration: a setting is wrong for this parser.</exception>
    /// <exception cref="InputException">During enumeration: the text holds a zero character.</exception>
    /// <exception cref="OperationCanceledException">During enumeration: it was cancelled.</exception>
    public IAsyncEnumerable<Tree> ParseAsync(
        string text,
        ParseOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        IEnumerable<Sentence> sentences = Segment(text);
        return AsyncBridge.Produce(stop => ParseMany(sentences, options, stop), cancellation);
    }

    /// <summary>
    /// Parses sentences as they arrive, in batches on other threads. The trees come in order. When the sentences pause,
    /// those so far are answered without waiting for a batch to fill.
    /// </summary>
    /// <param name="sentences">The sentences. They are read some hundreds ahead of the trees.</param>
    /// <param name="options">How to parse, or null for the defaults.</param>
    /// <param name="cancellation">A token that ends the enumeration.</param>
    /// <exception cref="ArgumentNullException"><paramref name="sentences"/> is null.</exception>
    /// <exception cref="ArgumentException">
    /// During enumeration: a sentence is null, or a setting is wrong for this parser.
    /// </exception>
    /// <exception cref="OperationCanceledException">During enumeration: it was cancelled.</exception>
    public IAsyncEnumerable<Tree> ParseManyAsync(
        IAsyncEnumerable<Sentence> sentences,
        ParseOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(sentences);
        return AsyncBridge.Produce(ParseArriving, cancellation);

        IEnumerable<Tree> ParseArriving(CancellationToken stop)
        {
            (IEnumerable<Sentence> arriving, Func<bool> mayBlock) = AsyncBridge.Consume(sentences, stop);
            return ParseInParallel(Arguments.RejectNulls(arriving, nameof(sentences)), mayBlock, options, stop);
        }
    }

    /// <summary>
    /// Does what <see cref="ParseStream"/> does, but reads the stream asynchronously and leaves it open.
    /// </summary>
    /// <param name="text">The stream, such as the body of a request. Its encoding is detected.</param>
    /// <param name="options">How to parse, or null for the defaults.</param>
    /// <param name="cancellation">A token that ends the enumeration.</param>
    /// <exception cref="ArgumentNullException"><paramref name="text"/> is null.</exception>
    /// <exception cref="ArgumentException">
    /// <paramref name="text"/> cannot be read; or, during enumeration, a setting is wrong for this parser.
    /// </exception>
    /// <exception cref="InputException">During enumeration: the stream is not text.</exception>
    /// <exception cref="OperationCanceledException">During enumeration: it was cancelled.</exception>
    public IAsyncEnumerable<Tree> ParseStreamAsync(
        Stream text,
        ParseOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        Arguments.ThrowIfUnreadable(text, nameof(text));
        return AsyncBridge.Produce(stop => ParseStream(new BorrowedStream(text, stop), options, stop), cancellation);
    }
}
