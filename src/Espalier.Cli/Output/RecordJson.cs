using System.Text.Json.Serialization;
using Espalier.Cli.Experiments;
using Espalier.Cli.Parsing;
using Espalier.Cli.Slurm;

namespace Espalier.Cli.Output;

/// <summary>The generated JSON code for every record that a <see cref="RecordFile"/> holds or hashes.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    RespectNullableAnnotations = true,
    WriteIndented = true,
    NewLine = "\n",
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(string))]
[JsonSerializable(typeof(ExperimentFingerprints.TestRunKey))]
[JsonSerializable(typeof(ExperimentFingerprints.TrainingKey))]
[JsonSerializable(typeof(ExperimentResult))]
[JsonSerializable(typeof(JobFolder.StoredShardStarts))]
[JsonSerializable(typeof(ParseJob.ParseJobKey))]
[JsonSerializable(typeof(ShardReceipt))]
[JsonSerializable(typeof(SlurmPlan))]
[JsonSerializable(typeof(SlurmQueue.StoredClusters))]
internal sealed partial class RecordJson : JsonSerializerContext;
