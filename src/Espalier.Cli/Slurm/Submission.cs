using System.Runtime.InteropServices;

namespace Espalier.Cli.Slurm;

/// <summary>Hands the work of a folder to Slurm, and says how far it has come.</summary>
internal sealed class Submission(JobFolder work)
{
    public const string Count = "count";
    public const string Parse = "parse";
    public const string Merge = "merge";

    private readonly Scheduler scheduler = new($"espalier-{Records.Fingerprint(work.Folder)}");

    public bool IsActive => scheduler.Queue().Length > 0;

    /// <summary>A text as one word of the POSIX shell, whatever is in it.</summary>
    public static string Quote(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>Ascending numbers with their runs drawn together, as in <c>1-3,7</c>.</summary>
    public static string Ranges(IEnumerable<int> numbers) =>
        string.Join(
            ',',
            numbers
                .Index()
                .GroupBy(pair => pair.Item - pair.Index, pair => pair.Item)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}")
        );

    /// <summary>
    /// Submits all that is neither done nor in the queue, with a merge after it, and says what that was.
    /// </summary>
    public string Submit(IEnumerable<string> moreOptions)
    {
        QueuedJob[] queue = scheduler.Queue();
        int[] missing = Missing(queue);
        if (work.IsMerged || (missing.Length == 0 && queue.Any(job => job.Stage == Merge)))
        {
            return work.IsMerged ? $"{work.Plan.Output} is finished already" : "nothing has failed";
        }

        work.Save();

        // Paths and options are in the plan, so the script has only the tool and the folder to quote.
        string dotnet = Path.GetFullPath(Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet"));
        Records.WriteText(
            work.In("job.sh"),
            $"#!/bin/sh\nexec {Quote(dotnet)} {Quote(typeof(Tool).Assembly.Location)} slurm work {Quote(work.Folder)} \"$1\" $SLURM_ARRAY_TASK_ID\n"
        );
        string logs = work.In("logs").Replace("%", "%%", StringComparison.Ordinal);
        string Send(string stage, params string[] options) =>
            scheduler.Submit(
                stage,
                [
                    .. work.Plan.Sbatch,
                    .. moreOptions,
                    $"--chdir={work.Folder}",
                    $"--output={logs}/{stage}{(stage == Parse ? "-%a" : "")}.log",
                    .. options,
                ],
                work.In("job.sh")
            );

        scheduler.Cancel(Merge);
        List<string> arrays = [.. queue.Where(job => job.Stage == Parse).Select(job => job.Id).Distinct()];
        if (missing.Length > 0)
        {
            string[] after = work.NeedsCounting
                ? [$"--dependency=afterok:{Send(Count)}", "--kill-on-invalid-dep=yes"]
                : [];
            arrays.Add(
                Send(
                    Parse,
                    [
                        $"--array={Ranges(missing)}{(work.Plan.AtOnce is { } most ? $"%{most}" : "")}",
                        $"--cpus-per-task={work.Plan.Threads}",
                        .. after,
                    ]
                )
            );
        }

        // The merge runs after failures too, and then says what is missing; otherwise it would wait for ever.
        string merge = Send(Merge, arrays.Count == 0 ? [] : [$"--dependency=afterany:{string.Join(':', arrays)}"]);
        return (
                missing.Length == 0
                    ? "submitted"
                    : $"submitted parts {Ranges(missing)} of {work.Plan.Shards} as job {arrays[^1]}, and"
            ) + $" the merge as job {merge}";
    }

    public IEnumerable<string> Status()
    {
        // The queue is asked first: what ends in between then counts as done, not as failed.
        QueuedJob[] queue = scheduler.Queue();
        Parsing.Receipt[] done = [.. work.Parts.Select(work.ReceiptOf).OfType<Parsing.Receipt>()];
        QueuedJob[] active =
        [
            .. queue.Where(job => job.Stage == Parse && !done.Any(receipt => receipt.Shard.Number == job.Task)),
        ];
        int[] failed = work.IsMerged ? [] : Missing(queue);
        yield return $"parts: {done.Length} done, {active.Count(job => !job.IsWaiting)} running, {active.Count(job => job.IsWaiting)} waiting, {failed.Length} failed, of {work.Plan.Shards}";
        yield return $"parsed: {done.Sum(one => one.Sentences)} sentences, {done.Sum(one => one.Tokens)} words, {done.Sum(one => one.Fallbacks)} fallbacks";
        foreach (int part in failed.Take(10))
        {
            yield return $"part {part}: {LastWords($"{Parse}-{part}") ?? LastWords(Count) ?? "has left no message"}";
        }

        yield return work.IsMerged ? $"merged: {work.Plan.Output}"
        : failed.Length > 0 ? "not merged; espalier slurm resubmit runs the failed parts again"
        : queue.Any(job => job.Stage == Merge) ? "not merged yet"
        : $"not merged; espalier slurm resubmit tries again: {LastWords(Merge) ?? "the merge has left no message"}";
    }

    private int[] Missing(QueuedJob[] queue) =>
        [
            .. work.Parts.Where(part =>
                !queue.Any(job => job.Stage == Parse && job.Task == part) && work.ReceiptOf(part) is null
            ),
        ];

    private string? LastWords(string job) =>
        work.In($"logs/{job}.log") is var log && File.Exists(log) && File.ReadLines(log).LastOrDefault() is { } line
            ? $"{Location.Printable(line)} ({log})"
            : null;
}
