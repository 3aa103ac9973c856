using System.Runtime.ExceptionServices;

namespace Espalier.IO;

/// <summary>
/// Runs batches through a function on several threads and delivers the results in input order. Each thread reads, works
/// and writes in turn, so that N threads keep N cores busy and only a few batches are in memory.
/// </summary>
internal sealed class OrderedPipeline<TIn, TOut>
{
    private readonly IEnumerator<TIn> input;
    private readonly Func<TIn, TOut> work;
    private readonly Action<TOut> deliver;
    private readonly int window;
    private readonly Lock reading = new();
    private readonly Dictionary<long, Func<TOut>> finished = [];
    private long taken;
    private long delivered;
    private bool isExhausted;
    private int running;
    private volatile ExceptionDispatchInfo? failure;

    private OrderedPipeline(IEnumerator<TIn> input, Func<TIn, TOut> work, Action<TOut> deliver, int threads) =>
        (this.input, this.work, this.deliver, window, running) = (input, work, deliver, 4 * threads, threads);

    /// <summary>A failure is thrown after all that came before it has been delivered, as on one thread.</summary>
    public static void Run(IEnumerable<TIn> batches, int threads, Func<TIn, TOut> work, Action<TOut> deliver)
    {
        OrderedPipeline<TIn, TOut> pipeline = new(batches.GetEnumerator(), work, deliver, threads);
        for (int i = 0; i < threads; i++)
        {
            new Thread(pipeline.Work) { IsBackground = true }.Start();
        }

        // After a failure a thread may still wait for input that never comes, so it is not joined.
        lock (pipeline.finished)
        {
            while (pipeline.running > 0 && pipeline.failure is null)
            {
                Monitor.Wait(pipeline.finished);
            }
        }

        pipeline.failure?.Throw();
    }

    private void Work()
    {
        while (Take() is var (number, job))
        {
            Func<TOut> result;
            try
            {
                TOut value = job();
                result = () => value;
            }
            catch (Exception e)
            {
                result = Rethrow(e);
            }

            Deliver(number, result);
        }

        lock (finished)
        {
            if (--running == 0)
            {
                input.Dispose();
            }

            Monitor.PulseAll(finished);
        }
    }

    private static Func<TOut> Rethrow(Exception e) =>
        () =>
        {
            ExceptionDispatchInfo.Throw(e);
            return default;
        };

    private (long Number, Func<TOut> Job)? Take()
    {
        lock (reading)
        {
            lock (finished)
            {
                while (taken - delivered >= window && failure is null)
                {
                    Monitor.Wait(finished);
                }
            }

            try
            {
                isExhausted = isExhausted || failure is not null || !input.MoveNext();
                if (isExhausted)
                {
                    return null;
                }

                TIn batch = input.Current;
                return (taken++, () => work(batch));
            }
            catch (Exception e)
            {
                isExhausted = true;
                return (taken++, Rethrow(e));
            }
        }
    }

    private void Deliver(long number, Func<TOut> result)
    {
        lock (finished)
        {
            finished[number] = result;
            bool wasFull = taken - delivered >= window;
            try
            {
                for (; failure is null && finished.Remove(delivered, out Func<TOut>? next); delivered++)
                {
                    deliver(next());
                }
            }
            catch (Exception e)
            {
                failure = ExceptionDispatchInfo.Capture(e);
            }

            if (wasFull || failure is not null)
            {
                Monitor.PulseAll(finished);
            }
        }
    }
}
