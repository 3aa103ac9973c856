using Espalier.Cli.Options;
using Espalier.Cli.Output;
using Espalier.Corpora;
using Espalier.IO;

namespace Espalier.Cli.Parsing;

/// <summary>
/// Everything that determines the output of a parse, which the number of threads does not. It is stored and hashed
/// through <see cref="RecordFile"/>, so its members keep their names and order.
/// </summary>
internal sealed record ParseJob
{
    /// <summary>The input: files, folders or <c>-</c>.</summary>
    public required string[] Paths { get; init; }

    /// <summary>The name of a built-in model, or the path of a model file.</summary>
    public required string Model { get; init; }

    /// <summary>The name of the <see cref="OutputKind"/>.</summary>
    public required string To { get; init; }

    // The generated JSON code gives null for a member that a file lacks.
    public InputSpecification Input
    {
        get;
        init => field = value ?? new();
    } = new();

    public int? Beam { get; init; }

    /// <summary>How many ranked trees each sentence may get, or null for one tree without a rank.</summary>
    public int? KBest { get; init; }

    public bool Retag { get; init; }

    /// <summary>The parser's own search settings that the user gave, by name.</summary>
    public SortedDictionary<string, string> Settings
    {
        get;
        init => field = value ?? [];
    } = [];

    /// <summary>The label of each tree's root, or null for that of the input or the model.</summary>
    public string? Root { get; init; }

    /// <summary>
    /// Whether each document of text gets the built-in model of its language, and not <see cref="Model"/>.
    /// </summary>
    public bool ChoosesByLanguage { get; init; }

    /// <summary>The <see cref="Paths"/> as the user gave them, by which trees name their source; or null.</summary>
    public string[]? GivenPaths { get; init; }

    /// <summary>The same job in a form that runs from any working folder.</summary>
    public ParseJob WithFullPaths() =>
        this with
        {
            Paths = [.. Paths.Select(GetFullPath)],
            GivenPaths = GivenPaths ?? Paths,
            Model = Model.Length == 0 || ModelResolver.IsBuiltIn(Model) ? Model : SystemPath.GetFullPath(Model),
        };

    /// <summary>Returns the name that the user gave to each of the <see cref="Paths"/>.</summary>
    public Dictionary<string, string> MapToGivenPaths() =>
        Paths.Zip(GivenPaths ?? Paths).DistinctBy(pair => pair.First).ToDictionary();

    /// <summary>
    /// Computes a hash that changes with the options, with the model's contents, and with the size or modification time
    /// of any input file. The input itself may be far too large to hash.
    /// </summary>
    public string ComputeFingerprint(ulong modelChecksum)
    {
        ParseJob job = WithFullPaths() with { Model = $"{modelChecksum:x}", GivenPaths = null };
        string[] files = [.. InputFiles.Expand(job.Paths).Select(file => DescribeFileVersion(file.Path))];
        return RecordFile.ComputeFingerprint(new ParseJobKey(job, files));
    }

    /// <summary>An empty path is left as it is, for the reader to refuse.</summary>
    private static string GetFullPath(string input) =>
        input is "" or InputFiles.StandardInput ? input : SystemPath.GetFullPath(input);

    private static string DescribeFileVersion(string path)
    {
        long size = Shard.GetFileSize(path);
        DateTime modified = FileSystem.Describe(SystemPath.GetRealPath(path)).LastWriteTimeUtc;
        return $"{size} {modified.Ticks} {path}";
    }

    /// <summary>What the fingerprint is a hash of, member names included.</summary>
    internal sealed record ParseJobKey(ParseJob Job, string[] Files);
}
