using System.Collections.Concurrent;
using Espalier.IO;

namespace Espalier.Native;

/// <summary>
/// A file to which Python gives trees a few at a time. The library pulls its trees, so it writes on a thread of its
/// own, from a queue. If the writer is disposed of before it is finished, no file appears.
/// </summary>
internal sealed class TreeWriter : IDisposable
{
    private const int QueueLength = 256;

    private readonly BlockingCollection<Tree> queue = new(QueueLength);
    private readonly CancellationTokenSource stop = new();
    private readonly Task writing;

    public TreeWriter(string path, string? format) =>
        writing = AsyncBridge.RunOnOwnThread(() =>
        {
            try
            {
                Treebank.Write(queue.GetConsumingEnumerable(stop.Token), path, format);
            }
            finally
            {
                stop.Cancel();
            }
        });

    public void Write(Tree[] trees)
    {
        try
        {
            Array.ForEach(trees, tree => queue.Add(tree, stop.Token));
        }
        catch (OperationCanceledException)
        {
            // The writing has failed, and this throws the reason.
            Finish();
        }
    }

    public void Finish()
    {
        queue.CompleteAdding();
        writing.GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        stop.Cancel();
        writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        stop.Dispose();
        queue.Dispose();
    }
}
