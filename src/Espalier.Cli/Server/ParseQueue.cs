using Espalier.IO;

namespace Espalier.Cli.Server;

/// <summary>
/// The threads that parse for all requests. Each takes as many waiting sentences as fill a batch, from any requests
/// with the same model and options, so that many small requests run nearly as fast as one large file. A large
/// request is cut into pieces, which take turns with those of the others.
/// </summary>
internal sealed class ParseQueue : IDisposable
{
    private readonly List<Piece> waiting = [];
    private long parsed;
    private bool isClosed;

    public ParseQueue(int threads)
    {
        for (int i = 0; i < threads; i++)
        {
            new Thread(Work) { IsBackground = true }.Start();
        }
    }

    /// <summary>How many sentences have been parsed so far.</summary>
    public long Parsed => Interlocked.Read(ref parsed);

    /// <summary>After a cancellation, only the batches that are under way are finished.</summary>
    public async Task<Tree[][]> ParseAsync(
        Parser parser,
        ParseOptions options,
        IEnumerable<Sentence> sentences,
        CancellationToken cancellation
    )
    {
        Piece[] pieces =
        [
            .. Batches
                .Of(sentences, sentence => sentence.Length * options.KBest, parser.Engine.WordsPerCall / 2)
                .Select(batch => new Piece(parser, options, batch, cancellation)),
        ];
        lock (waiting)
        {
            long first = waiting is [var oldest, ..] ? oldest.Turn + 1 : 0;
            foreach ((int place, Piece piece) in pieces.Index())
            {
                piece.Turn = first + place;
                waiting.Insert(waiting.FindLastIndex(other => other.Turn <= piece.Turn) + 1, piece);
            }

            Monitor.PulseAll(waiting);
        }

        Tree[][][] results = await Task.WhenAll(pieces.Select(piece => piece.Result.Task)).WaitAsync(cancellation);
        return [.. results.SelectMany(trees => trees)];
    }

    public void Dispose()
    {
        lock (waiting)
        {
            isClosed = true;
            Monitor.PulseAll(waiting);
        }
    }

    private void Work()
    {
        while (Take() is [var first, ..] batch)
        {
            try
            {
                Tree[][] trees = first.Parser.Parse([.. batch.SelectMany(piece => piece.Sentences)], first.Options);
                Interlocked.Add(ref parsed, trees.Length);
                int done = 0;
                batch.ForEach(piece => piece.Result.SetResult(trees[done..(done += piece.Sentences.Count)]));
            }
            catch (Exception e)
            {
                batch.ForEach(piece => piece.Result.TrySetException(e));
            }
        }
    }

    /// <summary>The piece whose turn it is, with others like it; nothing once the queue is closed.</summary>
    private List<Piece> Take()
    {
        lock (waiting)
        {
            while (
                waiting.RemoveAll(piece => piece.Cancellation.IsCancellationRequested) >= 0
                && waiting.Count == 0
                && !isClosed
            )
            {
                Monitor.Wait(waiting);
            }

            (List<Piece> batch, int words) = ([], 0);
            waiting.RemoveAll(piece =>
            {
                bool fits =
                    batch is not [var first, ..]
                    || (
                        piece.Parser == first.Parser
                        && piece.Options == first.Options
                        && words < first.Parser.Engine.WordsPerCall
                    );
                if (fits)
                {
                    batch.Add(piece);
                    words += piece.Sentences.Sum(sentence => sentence.Length) * piece.Options.KBest;
                }

                return fits;
            });
            return batch;
        }
    }

    private sealed record Piece(
        Parser Parser,
        ParseOptions Options,
        List<Sentence> Sentences,
        CancellationToken Cancellation
    )
    {
        public long Turn { get; set; }

        public TaskCompletionSource<Tree[][]> Result { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
