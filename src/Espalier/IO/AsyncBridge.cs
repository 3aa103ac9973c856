using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace Espalier.IO;

/// <summary>
/// Joins the readers, parsers and writers, which block, to asynchronous callers. The blocking code gets a thread of its
/// own, so that it never holds up the thread pool. A bounded queue stands between the two sides.
/// </summary>
internal static class AsyncBridge
{
    private const int QueueLength = 256;

    /// <summary>Enumerates a blocking sequence on a thread of its own.</summary>
    /// <param name="createItems">
    /// Makes the sequence. Its token is cancelled when the items are no longer wanted.
    /// </param>
    /// <param name="cancellation">A token that ends the enumeration.</param>
    public static async IAsyncEnumerable<T> Produce<T>(
        Func<CancellationToken, IEnumerable<T>> createItems,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Channel<T> queue = Channel.CreateBounded<T>(QueueLength);
        Task producer = RunOnOwnThread(() => Fill(queue.Writer, () => createItems(stop.Token), stop.Token));
        try
        {
            await foreach (T item in queue.Reader.ReadAllAsync(cancellation).ConfigureAwait(false))
            {
                cancellation.ThrowIfCancellationRequested();
                yield return item;
            }

            // A failure is thrown after all items before it.
            await producer.ConfigureAwait(false);
        }
        finally
        {
            // The caller may dispose of the input next, so the thread must have let go of it.
            await stop.CancelAsync().ConfigureAwait(false);
            await producer.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public static Task RunOnOwnThread(Action action) =>
        Task.Factory.StartNew(action, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Gives the items of an asynchronous sequence to blocking code, and reads a little ahead of it.</summary>
    /// <param name="source">The sequence.</param>
    /// <param name="cancellation">A token that ends the enumeration.</param>
    /// <returns>The items, and a function that tells whether the next one has yet to arrive.</returns>
    public static (IEnumerable<T> Items, Func<bool> MayBlock) Consume<T>(
        IAsyncEnumerable<T> source,
        CancellationToken cancellation
    )
    {
        Channel<T> queue = Channel.CreateBounded<T>(QueueLength);
        return (Drain(), () => queue.Reader.Count == 0);

        IEnumerable<T> Drain()
        {
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            Task producer = Task.Run(() => FillAsync(queue.Writer, source, stop.Token), CancellationToken.None);
            try
            {
                foreach (T item in queue.Reader.ReadAllAsync(cancellation).ToBlockingEnumerable(cancellation))
                {
                    yield return item;
                }

                producer.GetAwaiter().GetResult();
            }
            finally
            {
                stop.Cancel();
                producer.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            }
        }
    }

    private static void Fill<T>(ChannelWriter<T> queue, Func<IEnumerable<T>> createItems, CancellationToken stop)
    {
        try
        {
            foreach (T item in createItems())
            {
                queue.WriteAsync(item, stop).AsTask().GetAwaiter().GetResult();
            }
        }
        finally
        {
            queue.Complete();
        }
    }

    private static async Task FillAsync<T>(ChannelWriter<T> queue, IAsyncEnumerable<T> source, CancellationToken stop)
    {
        try
        {
            await foreach (T item in source.WithCancellation(stop).ConfigureAwait(false))
            {
                await queue.WriteAsync(item, stop).ConfigureAwait(false);
            }
        }
        finally
        {
            queue.Complete();
        }
    }
}
