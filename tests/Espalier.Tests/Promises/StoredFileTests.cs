using Espalier.Cli.Slurm;
using Espalier.Parsers;

namespace Espalier.Tests;

/// <summary>
/// What a release stored, every later one must open. The files under Stored were trained on its toy.export, and are
/// never made again: a new format version gets a folder of its own.
/// </summary>
public class StoredFileTests
{
    private static readonly string Stored = Path.Join(Data.Repository, "tests", "Espalier.Tests", "Promises", "Stored");

    public static TheoryData<string> Models =>
        [
            .. Directory
                .GetFiles(Stored, "*.espalier", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Stored, path))
                .Where(name => name[0] == 'v'),
        ];

    [Theory]
    [MemberData(nameof(Models))]
    public void AStoredModelParsesAsItDid(string name)
    {
        using Sandbox box = new();
        File.Copy(Path.Join(Stored, name), box.PathOf("model"));

        Assert.Equal(
            File.ReadAllText(Path.ChangeExtension(Path.Join(Stored, name), "discbracket")),
            box.Ok("parse --model @model", File.ReadAllText(Path.Join(Stored, "sentences.tokens"))).Output
        );
    }

    [Fact]
    public void EveryParserHasAStoredModelInTheCurrentFormat() =>
        Assert.All(
            Families.All,
            family =>
                Assert.True(
                    File.Exists(
                        Path.Join(Stored, $"v{Espalier.Models.ModelFile.CurrentVersion}", $"{family.Name}.espalier")
                    ),
                    family.Name
                )
        );

    [Fact]
    public void AStoredExperimentIsDoneAlready()
    {
        using Sandbox box = Copy();
        Outcome outcome = box.Ok("experiment @experiment.toml -o @experiment");

        Assert.Contains("done already", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(File.ReadAllText(Path.Join(Stored, "experiment", "results.md")), outcome.Output);
    }

    [Fact]
    public void AStoredPlanForSlurmOpens()
    {
        using Sandbox box = Copy();
        Plan plan = JobFolder.Open(box.PathOf("out.export"), new(() => Stream.Null, Stream.Null, TextWriter.Null)).Plan;

        Assert.Equal(
            (3, 2, "--time=10", "en", "export", 2, true, 40),
            (
                plan.Shards,
                plan.Threads,
                plan.Sbatch[0],
                plan.Job.Model,
                plan.Job.To,
                plan.Job.KBest,
                plan.Job.Retag,
                plan.Job.Input.MaxLength
            )
        );
    }

    private static Sandbox Copy()
    {
        Sandbox box = new();
        foreach (
            string path in Directory
                .GetFiles(Stored, "*", SearchOption.AllDirectories)
                .Where(path => !path.EndsWith(".espalier", StringComparison.Ordinal))
        )
        {
            box[Path.GetRelativePath(Stored, path)] = File.ReadAllText(path);
        }

        return box;
    }
}
