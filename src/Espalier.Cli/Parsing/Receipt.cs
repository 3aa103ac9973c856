using Espalier.Formats;

namespace Espalier.Cli.Parsing;

/// <summary>Says that the part beside it is finished, and of which job.</summary>
/// <param name="Job">The job's fingerprint.</param>
/// <param name="Shard">Which part it is.</param>
/// <param name="Size">The bytes of its file.</param>
/// <param name="Head">How many bytes of its text come before the trees.</param>
/// <param name="Tail">How many after them.</param>
/// <param name="Sentences">How many it has.</param>
/// <param name="Tokens">The same.</param>
/// <param name="Fallbacks">The same.</param>
internal sealed record Receipt(
    string Job,
    Shard Shard,
    long Size,
    int Head,
    int Tail,
    long Sentences,
    long Tokens,
    long Fallbacks
)
{
    public static string PathOf(string part) => part + ".done";

    /// <summary>The receipt of a part, if that is still the finished work of this job.</summary>
    public static Receipt? Of(string part, string job, Shard shard) =>
        Records.TryRead<Receipt>(PathOf(part)) is { } receipt
        && (receipt.Job, receipt.Shard) == (job, shard)
        && File.Exists(part)
        && Formats.Shard.SizeOf(part) == receipt.Size
            ? receipt
            : null;
}
