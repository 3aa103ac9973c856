using System.IO.Hashing;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Espalier.IO;

namespace Espalier.Cli.Output;

/// <summary>
/// Reads, writes and hashes the small JSON files in which commands note their work: shard receipts, Slurm plans and the
/// results of experiments. The JSON names are the record's member names in snake case. Later releases must read these
/// files and arrive at the same hashes, so a member is never renamed or moved. One may be added if null, zero or false
/// means what earlier releases did, because those values are not written.
/// </summary>
internal static class RecordFile
{
    /// <summary>Hashes a record's JSON. A member that is null, zero or false does not change the hash.</summary>
    public static string ComputeFingerprint<T>(T record)
    {
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(record, GetTypeInfo<T>());
        return Convert.ToHexStringLower(XxHash3.Hash(json));
    }

    /// <summary>Returns null if the file is missing or damaged, so that the work it stands for is done again.</summary>
    public static T? TryRead<T>(string path)
        where T : class
    {
        try
        {
            return FileSystem.IsFile(path)
                ? JsonSerializer.Deserialize<T>(FileSystem.ReadAllBytes(path), GetTypeInfo<T>())
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static void Write<T>(string path, T record) =>
        WriteText(path, JsonSerializer.Serialize(record, GetTypeInfo<T>()) + "\n");

    /// <summary>Writes a small file that appears whole or not at all.</summary>
    public static void WriteText(string path, string text)
    {
        using AtomicFile file = new(path);
        file.Stream.Write(OutputText.Utf8.GetBytes(text));
        file.Commit();
    }

    private static JsonTypeInfo<T> GetTypeInfo<T>() =>
        (JsonTypeInfo<T>)RecordJson.Default.Options.GetTypeInfo(typeof(T));
}
