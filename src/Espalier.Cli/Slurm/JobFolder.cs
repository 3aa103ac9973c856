using System.Globalization;
using Espalier.Cli.Parsing;
using Espalier.Formats;
using Espalier.IO;

namespace Espalier.Cli.Slurm;

/// <summary>What is to be done on a cluster. Paths are full ones.</summary>
internal sealed record Plan
{
    public required ParseJob Job { get; init; }

    public required string Output { get; init; }

    public required int Shards { get; init; }

    public required int Threads { get; init; }

    /// <summary>The most tasks that may run at the same time.</summary>
    public int? AtOnce { get; init; }

    /// <summary>The user's options for sbatch.</summary>
    public required string[] Sbatch { get; init; }
}

/// <summary>The folder that a submission keeps its plan, parts and logs in, and the work that is done there.</summary>
internal sealed class JobFolder(string folder, Plan plan, Terminal terminal)
{
    public const string Extension = ".slurm";

    private readonly ParseRun run = new(plan.Job, terminal);

    public string Folder => folder;

    public Plan Plan => plan;

    /// <summary>Whether the sentences have yet to be counted, for output that numbers them.</summary>
    public bool NeedsCounting => run.NeedsStarts && KnownStarts is null;

    public bool IsMerged =>
        Records.TryRead<Receipt>(In("merged.json")) is { } receipt
        && receipt.Job == run.Fingerprint
        && File.Exists(plan.Output)
        && Shard.SizeOf(plan.Output) == receipt.Size;

    public IEnumerable<int> Parts => Enumerable.Range(1, plan.Shards);

    private ShardStart[]? KnownStarts =>
        Records.TryRead<Counted>(In("starts.json")) is { } counted
        && counted.Job == run.Fingerprint
        && counted.Starts.Length == plan.Shards
            ? counted.Starts
            : null;

    /// <summary>Opens a folder by its own name, or by that of the output beside it.</summary>
    public static JobFolder Open(string path, Terminal terminal)
    {
        string folder = Directory.Exists(path) ? path : path + Extension;
        return Records.TryRead<Plan>(Path.Join(folder, "plan.json")) is { Shards: > 0, Threads: > 0 } plan
            ? new(AtomicFile.RealPath(Path.TrimEndingDirectorySeparator(folder)), plan, terminal)
            : throw new Location(path).Error("is not the output or the folder of espalier slurm submit");
    }

    public string In(string name) => Path.Join(folder, name);

    public Receipt? ReceiptOf(int part) => Receipt.Of(PathOf(part), run.Fingerprint, new(part, plan.Shards));

    public void Save()
    {
        // Better to learn now than in a thousand tasks that the input cannot be shared out.
        _ = run.Fingerprint;
        Directory.CreateDirectory(In("parts"));
        Directory.CreateDirectory(In("logs"));
        Records.Write(In("plan.json"), plan);
    }

    public void Count() => Records.Write(In("starts.json"), new Counted(run.Fingerprint, [.. run.Starts(plan.Shards)]));

    public void Parse(int part)
    {
        run.WritePart(new(part, plan.Shards), PathOf(part), plan.Threads, KnownStarts?[part - 1]);
        run.Report(withStatistics: true);
    }

    /// <summary>Joins the trees of all parts, between one head and one tail.</summary>
    public void Merge()
    {
        Receipt[] receipts =
        [
            .. Parts.Select(part =>
                ReceiptOf(part)
                ?? throw new Location(PathOf(part)).Error(
                    "is not finished, so nothing is merged; see espalier slurm status"
                )
            ),
        ];
        int leader = Math.Max(0, Array.FindIndex(receipts, receipt => receipt.Sentences > 0));
        using OutputText output = new(plan.Output);
        for (int i = leader; i < receipts.Length; i++)
        {
            using FileStream part = InputText.OpenFile(PathOf(i + 1));
            part.Position = i == leader ? 0 : receipts[i].Head;
            output.Copy(part, receipts[i].Size - part.Position - (i == receipts.Length - 1 ? 0 : receipts[i].Tail));
        }

        output.Commit();
        Records.Write(In("merged.json"), receipts[0] with { Size = Shard.SizeOf(plan.Output) });
    }

    private string PathOf(int part) => In(string.Create(CultureInfo.InvariantCulture, $"parts/{part:D4}"));

    private sealed record Counted(string Job, ShardStart[] Starts);
}
