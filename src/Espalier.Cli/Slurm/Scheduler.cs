using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Espalier.Cli.Slurm;

/// <summary>A job that Slurm holds.</summary>
/// <param name="Id">That of the job, or of its array.</param>
/// <param name="Stage">The end of its name.</param>
/// <param name="Task">Its place in the array, or 0.</param>
/// <param name="IsWaiting">Whether it has yet to start.</param>
internal readonly record struct QueuedJob(string Id, string Stage, int Task, bool IsWaiting);

/// <summary>Talks to Slurm through its commands, never through a shell.</summary>
/// <param name="name">What the names of the jobs start with; nothing else need be remembered of them.</param>
internal sealed class Scheduler(string name)
{
    /// <summary>Submits a stage, and returns the id of its job.</summary>
    public string Submit(string stage, IEnumerable<string> options, string script) =>
        Run("sbatch", [.. options, "--parsable", $"--job-name={name}-{stage}", script, stage]).Trim().Split(';')[0];

    public QueuedJob[] Queue() =>
        [
            .. Run("squeue", ["--me", "--noheader", "--array", "--format=%F %K %T %j"])
                .Split('\n')
                .Select(line => line.Split(' ', 4))
                .Where(fields => fields.Length == 4 && fields[3].StartsWith(name + "-", StringComparison.Ordinal))
                .Select(fields => new QueuedJob(
                    fields[0],
                    fields[3][(name.Length + 1)..],
                    int.TryParse(fields[1], CultureInfo.InvariantCulture, out int task) ? task : 0,
                    fields[2] == "PENDING"
                )),
        ];

    public void Cancel(string stage) => Run("scancel", ["--me", $"--name={name}-{stage}"]);

    private static string Run(string program, string[] arguments)
    {
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : throw new Location(program).Error($"failed: {error.Result.Trim()}");
        }
        catch (Win32Exception e)
        {
            throw new Location(program).Error("cannot be started; this command needs a machine with Slurm", e);
        }
    }
}
