using System.IO.Hashing;
using Espalier.Cli.Options;
using Espalier.Cli.Output;
using Espalier.IO;

namespace Espalier.Cli.Experiments;

/// <summary>
/// Computes the hashes that name the models and runs of an experiment on one dataset. They cover the contents of files,
/// never their paths or the names of systems, so work is found again however the data and the experiment file are
/// rearranged. The member names of the keys below are hashed too: to rename or move one would orphan all stored work.
/// </summary>
internal sealed class ExperimentFingerprints(ExperimentDataset dataset)
{
    private readonly Dictionary<string, string> hashesByPath = [];

    /// <summary>Identifies a system's model. Systems that differ only in how they parse share one.</summary>
    public string ComputeForModel(ExperimentSystem system)
    {
        if (system.Model is not null)
        {
            return $"{ModelResolver.ReadModelFile(system.Model).Checksum:x16}";
        }

        TrainingKey key = new(
            system.FamilyName,
            Train: dataset.Train is null ? null : CreateSubsetKey(dataset.Train),
            Dev: dataset.Dev is null ? null : CreateSubsetKey(dataset.Dev),
            Settings: [.. system.TrainSettings.Select(setting => DescribeSetting(setting.Key, setting.Value))]
        );
        return RecordFile.ComputeFingerprint(key);
    }

    /// <summary>Identifies the parses and scores that a system gets on the test set.</summary>
    public string ComputeForRun(ExperimentSystem system, string modelFingerprint)
    {
        TestRunKey key = new(
            modelFingerprint,
            CreateSubsetKey(dataset.Test),
            system.ParseSettings,
            Rules: dataset.ParametersPath is null ? null : HashFile(dataset.ParametersPath)
        );
        return RecordFile.ComputeFingerprint(key);
    }

    private string DescribeSetting(string name, string value) =>
        ModelResolver.NamesFile(name, value) ? $"{name}={HashFileOrFolder(value)}" : $"{name}={value}";

    private string HashFileOrFolder(string path) =>
        string.Join(' ', InputFiles.Expand([path]).Select(file => HashFile(file.Path)));

    private TreebankSubsetKey CreateSubsetKey(TreebankSubset subset)
    {
        string[] fileHashes = [.. InputFiles.Expand(subset.Paths).Select(file => HashFile(file.Path))];
        return new TreebankSubsetKey(fileHashes, subset.Input);
    }

    private string HashFile(string path)
    {
        if (!hashesByPath.TryGetValue(path, out string? hash))
        {
            using FileStream stream = FileSystem.OpenRead(path);
            XxHash3 hasher = new();
            hasher.Append(stream);
            hash = Convert.ToHexStringLower(hasher.GetCurrentHash());
            hashesByPath.Add(path, hash);
        }

        return hash;
    }

    internal sealed record TreebankSubsetKey(string[] Files, InputSpecification Input);

    internal sealed record TrainingKey(
        string? Parser,
        TreebankSubsetKey? Train,
        TreebankSubsetKey? Dev,
        string[] Settings
    );

    internal sealed record TestRunKey(
        string Model,
        TreebankSubsetKey Test,
        SortedDictionary<string, string> Parsing,
        string? Rules
    );
}
