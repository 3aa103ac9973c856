using Espalier.Formats;
using Espalier.IO;

namespace Espalier.Cli.Parsing;

/// <summary>All that settles the output of a parse, in a form that can be stored.</summary>
internal sealed record ParseJob
{
    public required string[] Paths { get; init; }

    public required string Model { get; init; }

    /// <summary>A format, or <see cref="Presentation.Drawing"/>.</summary>
    public required string To { get; init; }

    public InputChoice Input { get; init; } = new();

    public int? Beam { get; init; }

    public int? KBest { get; init; }

    public bool Retag { get; init; }

    public SortedDictionary<string, string> Settings { get; init; } = [];

    /// <summary>The same job from any working folder.</summary>
    public ParseJob WithFullPaths() =>
        this with
        {
            Paths = [.. Paths.Select(path => path is "" or InputFiles.StandardInput ? path : Path.GetFullPath(path))],
            Model = ModelNames.FileOf(Model) is [_, ..] file ? Path.GetFullPath(file) : Model,
        };

    /// <summary>
    /// Changes with the options, the model's contents, and the size or the time of any file of the input.
    /// </summary>
    public string Fingerprint(ulong modelChecksum) =>
        Records.Fingerprint(
            new
            {
                Job = WithFullPaths() with
                {
                    Model = $"{modelChecksum:x}",
                },
                Files = InputFiles
                    .Expand(WithFullPaths().Paths)
                    .Select(file =>
                        $"{Shard.SizeOf(file.Path)} {File.GetLastWriteTimeUtc(AtomicFile.RealPath(file.Path)).Ticks} {file.Path}"
                    ),
            }
        );
}
