using System.Text;
using Espalier.Formats;
using Espalier.IO;

namespace Espalier.Cli;

/// <summary>Turns batches of input into trees on several threads, and writes them in order.</summary>
internal sealed class TreeOutput(FormatWriter writer, Destination destination)
{
    /// <param name="batches">The input.</param>
    /// <param name="threads">How many threads read, work and write.</param>
    /// <param name="work">The trees for each entry of a batch.</param>
    public void Run(IEnumerable<List<Entry>> batches, int threads, Func<List<Entry>, Tree[][]> work)
    {
        bool hasStarted = false;
        void Start(Tree? first)
        {
            StringBuilder head = new();
            writer.WriteStart(first, head);
            destination.Write(head);
            hasStarted = true;
        }

        OrderedPipeline<(List<Entry> Entries, long Before), (Tree? First, StringBuilder Text)>.Run(
            Numbered(batches),
            threads,
            batch => Render(batch.Entries, work(batch.Entries), batch.Before),
            done =>
            {
                if (!hasStarted && done.First is not null)
                {
                    Start(done.First);
                }

                destination.Write(done.Text);
            });
        if (!hasStarted)
        {
            Start(null);
        }

        StringBuilder tail = new();
        writer.WriteEnd(tail);
        destination.Write(tail);
        destination.Commit();
    }

    private static IEnumerable<(List<Entry>, long)> Numbered(IEnumerable<List<Entry>> batches)
    {
        long before = 0;
        foreach (List<Entry> batch in batches)
        {
            yield return (batch, before);
            before += batch.Count;
        }
    }

    private (Tree?, StringBuilder) Render(List<Entry> entries, Tree[][] trees, long before)
    {
        StringBuilder text = new(8000);
        for (int i = 0; i < trees.Length; i++)
        {
            try
            {
                foreach (Tree tree in trees[i])
                {
                    writer.Write(tree, before + i + 1, text);
                }
            }
            catch (UnwritableTreeException e)
            {
                throw entries[i].Location.Error(e.Message);
            }
        }

        return (trees.SelectMany(some => some).FirstOrDefault(), text);
    }
}
