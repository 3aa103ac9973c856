using System.IO.Hashing;
using System.Text.Json;
using System.Text.Json.Serialization;
using Espalier.IO;

namespace Espalier.Cli;

/// <summary>
/// The small JSON files in which commands note their work. Later releases must read them, so a member may be added,
/// with a default, but never renamed.
/// </summary>
internal static class Records
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
        RespectNullableAnnotations = true,
        WriteIndented = true,
        NewLine = "\n",
    };

    /// <summary>A hash of a record's contents, to which members that are at their defaults add nothing.</summary>
    public static string Fingerprint<T>(T record) =>
        Convert.ToHexStringLower(XxHash3.Hash(JsonSerializer.SerializeToUtf8Bytes(record, Options)));

    /// <summary>Null if the file is missing or damaged, so that its work is done again.</summary>
    public static T? TryRead<T>(string path)
        where T : class
    {
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize<T>(File.ReadAllBytes(path), Options) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static void Write<T>(string path, T record) =>
        WriteText(path, JsonSerializer.Serialize(record, Options) + "\n");

    public static void WriteText(string path, string text)
    {
        using AtomicFile file = new(path);
        file.Stream.Write(Terminal.Utf8.GetBytes(text));
        file.Commit();
    }
}
