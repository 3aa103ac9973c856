namespace Espalier.IO;

/// <summary>Cuts a stream of items into batches.</summary>
internal static class Batches
{
    /// <summary>A batch also ends before a fault of the input, so that all that has been read is answered.</summary>
    /// <param name="items">Read as the batches are asked for.</param>
    /// <param name="sizeOf">The size of an item.</param>
    /// <param name="size">A batch ends when it has reached this.</param>
    /// <param name="mayBlock">Whether the next item may have to be waited for, which ends a batch early.</param>
    public static IEnumerable<List<T>> Of<T>(
        IEnumerable<T> items,
        Func<T, int> sizeOf,
        int size,
        Func<bool>? mayBlock = null
    )
    {
        using IEnumerator<T> source = items.GetEnumerator();
        InputException? fault = null;
        for (bool more = true; more && fault is null;)
        {
            List<T> batch = [];
            try
            {
                for (
                    int filled = 0;
                    filled < size && (batch.Count == 0 || mayBlock?.Invoke() != true) && (more = source.MoveNext());

                )
                {
                    batch.Add(source.Current);
                    filled += sizeOf(source.Current);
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
}
