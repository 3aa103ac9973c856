using Espalier.Cli.Output;
using Espalier.Cli.Parsing;
using Espalier.Corpora;
using Espalier.IO;

namespace Espalier.Cli.Slurm;

/// <summary>
/// The folder through which the jobs of a submission work together, and the work of each <see cref="SlurmStage"/>.
/// Progress is read from these files alone, and a file counts only while it bears the fingerprint of the present job.
/// <code>
/// plan.json         the plan of the submission
/// job.sh            the script that every job runs
/// starts.json       how many sentences and characters come before each shard
/// parts/0001        the trees of shard 1
/// parts/0001.done   the receipt of that part
/// merged.json       the receipt of the merged output
/// logs/             what each job printed
/// </code>
/// </summary>
internal sealed class JobFolder(string fullPath, SlurmPlan plan, Terminal terminal)
{
    /// <summary>The folder is named after the merged output, with this added.</summary>
    public const string Extension = ".slurm";

    private const string PlanFileName = "plan.json";

    private readonly ParseJobRunner runner = new(plan.Job, terminal);

    public string FullPath => fullPath;

    public SlurmPlan Plan => plan;

    public string ScriptPath => Path.Join(fullPath, "job.sh");

    public string LogsPath => Path.Join(fullPath, "logs");

    public IEnumerable<int> PartNumbers => Enumerable.Range(1, plan.Shards);

    private string ShardStartsPath => Path.Join(fullPath, "starts.json");

    private string MergeReceiptPath => Path.Join(fullPath, "merged.json");

    /// <summary>Opens a folder by its own path, or by that of the output beside it.</summary>
    public static JobFolder Open(string path, Terminal terminal)
    {
        string folderPath = FileSystem.IsFolder(path) ? path : path + Extension;
        SlurmPlan? plan = RecordFile.TryRead<SlurmPlan>(Path.Join(folderPath, PlanFileName));
        if (plan is not { Shards: > 0, Threads: > 0 })
        {
            throw new InputLocation(path).Error("is not the output or the folder of espalier slurm submit");
        }

        return new JobFolder(SystemPath.GetRealPath(Path.TrimEndingDirectorySeparator(folderPath)), plan, terminal);
    }

    /// <summary>Creates the folder, unless it exists, and stores the plan in it.</summary>
    public void SavePlan()
    {
        // The fingerprint fails for input that cannot be sharded, which is better learnt now than in a thousand tasks.
        _ = runner.Fingerprint;
        FileSystem.CreateFolder(Path.Join(fullPath, "parts"));
        FileSystem.CreateFolder(LogsPath);
        RecordFile.Write(Path.Join(fullPath, PlanFileName), plan);
    }

    /// <summary>Whether the output numbers its sentences, and those have yet to be counted.</summary>
    public bool NeedsCounting() => runner.NeedsShardStarts && ReadShardStarts() is null;

    public bool IsMerged()
    {
        ShardReceipt? receipt = RecordFile.TryRead<ShardReceipt>(MergeReceiptPath);
        return receipt is not null && receipt.VouchesFor(plan.Output, runner.Fingerprint);
    }

    /// <summary>Returns the receipt of a part, or null if the part is not finished.</summary>
    public ShardReceipt? ReadReceipt(int part) =>
        ShardReceipt.ReadIfValid(GetPartPath(part), runner.Fingerprint, new Shard(part, plan.Shards));

    /// <summary>Reads the input once to store where each shard starts, so that no task has to read it all.</summary>
    public void CountSentences()
    {
        StoredShardStarts starts = new(runner.Fingerprint, [.. runner.FindShardStarts(plan.Shards)]);
        RecordFile.Write(ShardStartsPath, starts);
    }

    public void ParsePart(int part)
    {
        ShardStart? knownStart = ReadShardStarts()?[part - 1];
        runner.ParseShard(new Shard(part, plan.Shards), GetPartPath(part), plan.Threads, knownStart);
        runner.ReportWarnings();
        runner.ReportStatistics();
    }

    /// <summary>Joins the trees of all parts between one header and one footer, as a single run would write.</summary>
    public void MergeParts()
    {
        ShardReceipt[] receipts = [.. PartNumbers.Select(ReadRequiredReceipt)];

        // A header can depend on the first tree, so it is taken from the first part that has one.
        int first = Math.Max(0, Array.FindIndex(receipts, receipt => receipt.Sentences > 0));
        int last = receipts.Length - 1;
        using OutputText output = new(plan.Output);
        for (int i = first; i <= last; i++)
        {
            ShardReceipt receipt = receipts[i];
            long start = i == first ? 0 : receipt.Head;
            long end = i == last ? receipt.Size : receipt.Size - receipt.Tail;
            using FileStream part = FileSystem.OpenRead(GetPartPath(i + 1));
            part.Position = start;
            output.Copy(part, end - start);
        }

        output.Commit();

        // Of this receipt only the fingerprint and the size are ever read.
        RecordFile.Write(MergeReceiptPath, receipts[0] with { Size = Shard.GetFileSize(plan.Output) });
    }

    private ShardReceipt ReadRequiredReceipt(int part) =>
        ReadReceipt(part)
        ?? throw new InputLocation(GetPartPath(part)).Error(
            "is not finished, so nothing is merged; see espalier slurm status"
        );

    /// <summary>Returns the start of each shard, or null if they have not been counted for this plan.</summary>
    private ShardStart[]? ReadShardStarts()
    {
        StoredShardStarts? stored = RecordFile.TryRead<StoredShardStarts>(ShardStartsPath);
        if (stored is null || stored.Job != runner.Fingerprint || stored.Starts.Length != plan.Shards)
        {
            return null;
        }

        return stored.Starts;
    }

    private string GetPartPath(int part) => Path.Join(fullPath, FormattableString.Invariant($"parts/{part:D4}"));

    /// <summary>The contents of starts.json: the job's fingerprint, and the start of each of its shards.</summary>
    internal sealed record StoredShardStarts(string Job, ShardStart[] Starts);
}
