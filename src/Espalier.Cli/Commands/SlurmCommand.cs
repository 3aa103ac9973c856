using System.CommandLine;
using Espalier.Cli.Parsing;
using Espalier.Cli.Slurm;
using Espalier.Formats;
using Espalier.IO;

namespace Espalier.Cli.Commands;

internal sealed class SlurmCommand : Command
{
    private const long BytesPerShard = 50_000_000;

    /// <summary>Slurm's own default for the largest array.</summary>
    private const int UsualShards = 1000;

    private readonly Argument<string[]> files = Flags.Paths(
        "FILE",
        "The corpus: files or folders that all nodes can read",
        ArgumentArity.OneOrMore
    );
    private readonly Option<string?> output = Flags.Value(
        "--output",
        "FILE",
        $"The merged trees; parts and logs go to FILE{JobFolder.Extension}",
        "-o"
    );
    private readonly Option<int?> shards = Flags.Count(
        "--shards",
        $"Tasks in the job array [default: one for each 50 MB, and at most {UsualShards}]",
        most: 4_000_000
    );
    private readonly Option<int?> threads = Flags.Count("--threads", "Cores for each task [default: 1]", most: 1024);
    private readonly Option<int?> atOnce = Flags.Count(
        "--at-once",
        "The most tasks that may run at the same time [default: any number]"
    );
    private readonly Option<string[]> sbatch = Flags.Values(
        "--sbatch",
        "OPTION",
        "An option for sbatch, as in --sbatch=--time=2:00:00; may be repeated"
    );
    private readonly Argument<string> submitted = new("OUTPUT") { Description = "The -o of the submission" };
    private readonly Argument<string> stage = new("STAGE");
    private readonly Argument<int> part = new("PART") { DefaultValueFactory = _ => 0 };
    private readonly ParseFlags job;
    private readonly Terminal terminal;

    public SlurmCommand(Terminal terminal)
        : base("slurm", "Parse a large corpus on a Slurm cluster")
    {
        Command submit = new("submit", "Submit a corpus as a job array, and a job that merges the parts")
        {
            files,
            output,
            shards,
            atOnce,
            threads,
            sbatch,
        };
        (this.terminal, job, output.Required) = (terminal, new(submit, terminal), true);
        this.Add(submit, Submit);
        this.Add(
            new("status", "Show which parts are done, running, waiting or failed") { submitted },
            result => terminal.Write(string.Join('\n', new Submission(Open(result)).Status()) + "\n")
        );
        this.Add(
            new("resubmit", "Submit the parts that failed again, and the merge") { submitted, sbatch },
            result => terminal.Error.WriteLine(new Submission(Open(result)).Submit(SbatchOptions(result)))
        );
        Command work = new("work", "What each job runs") { submitted, stage, part };
        work.Hidden = true;
        this.Add(work, Work);
    }

    private JobFolder Open(ParseResult result) => JobFolder.Open(result.GetRequiredValue(submitted), terminal);

    private string[] SbatchOptions(ParseResult result) =>
        (result.GetValue(sbatch) ?? []) is var options
        && Array.Find(options, option => !option.StartsWith('-')) is { } stray
            ? throw new UsageException(
                $"--sbatch takes an option with its value in one word, as in --sbatch=--mem=2G; not {Location.Quote(stray)}"
            )
        : options.Any(option =>
            option.StartsWith("--array", StringComparison.Ordinal) || option.StartsWith("-a", StringComparison.Ordinal)
        )
            ? throw new UsageException("the array is set by --shards and --at-once, not through --sbatch")
        : options;

    private void Submit(ParseResult result)
    {
        string path = result.GetRequiredValue(output)! is not "-" and var given
            ? given
            : throw new UsageException("jobs write to a file, not to standard output");
        ParseJob parsing = job.JobOf(result, result.GetRequiredValue(files), path).WithFullPaths();
        new AtomicFile(Destination.Checked(path, [.. parsing.Paths, ModelNames.FileOf(parsing.Model)])).Dispose();
        string folder = AtomicFile.RealPath(Path.GetFullPath(path) + JobFolder.Extension);
        Destination.Outside(folder, parsing.Paths);
        if (folder.Contains('\\', StringComparison.Ordinal))
        {
            throw new UsageException("Slurm cannot write logs to a path with a backslash; choose another output");
        }

        long size = InputFiles.Expand(parsing.Paths).Sum(file => Shard.SizeOf(file.Path));
        Plan plan = new()
        {
            Job = parsing,
            Output = Path.GetFullPath(path),
            Shards = result.GetValue(shards) ?? (int)Math.Min(UsualShards, 1 + (size / BytesPerShard)),
            Threads = result.GetValue(threads) ?? 1,
            AtOnce = result.GetValue(atOnce),
            Sbatch = SbatchOptions(result),
        };
        JobFolder work = new(folder, plan, terminal);
        Submission submission = new(work);
        if (submission.IsActive)
        {
            throw new Location(path).Error("has jobs in the queue already; see espalier slurm status");
        }

        work.Save();
        terminal.Error.WriteLine($"{submission.Submit([])}\nSee: espalier slurm status {Submission.Quote(path)}");
    }

    private void Work(ParseResult result)
    {
        JobFolder work = Open(result);
        Action action = (result.GetRequiredValue(stage), result.GetValue(part)) switch
        {
            (Submission.Count, 0) => work.Count,
            (Submission.Merge, 0) => work.Merge,
            (Submission.Parse, var number) when work.Parts.Contains(number) => () => work.Parse(number),
            _ => throw new UsageException("the stages are count, parse with the number of a part, and merge"),
        };
        action();
    }
}
