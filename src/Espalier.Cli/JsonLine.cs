using System.Buffers;
using System.Text.Json;

namespace Espalier.Cli;

/// <summary>Makes the one-line JSON objects that commands report in.</summary>
internal static class JsonLine
{
    public static string Of(Action<Utf8JsonWriter> writeMembers)
    {
        ArrayBufferWriter<byte> bytes = new();
        using (Utf8JsonWriter json = new(bytes))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        return Terminal.Utf8.GetString(bytes.WrittenSpan) + "\n";
    }

    public static void WriteObject(this Utf8JsonWriter json, string name, Action writeMembers)
    {
        json.WriteStartObject(name);
        writeMembers();
        json.WriteEndObject();
    }

    /// <summary>Writes a percentage to two decimals, as the tables show it.</summary>
    public static void WritePercent(this Utf8JsonWriter json, string name, double value) =>
        json.WriteNumber(name, Math.Round(value, 2));
}
