using System.Text.Json;

namespace Espalier.Native;

/// <summary>The named arguments of a call from Python. One that is null counts as not given.</summary>
internal readonly struct Request(JsonElement arguments)
{
    public string GetString(string name) => FindString(name) ?? throw new ArgumentException($"{name} is missing");

    public string? FindString(string name) => Find(name)?.GetString();

    public int? FindInteger(string name)
    {
        if (Find(name) is not { } value)
        {
            return null;
        }

        return value.ValueKind == JsonValueKind.Number && value.TryGetInt32(out int number)
            ? number
            : throw new ArgumentException($"{name} must be a whole number of a usual size");
    }

    public nint? FindPointer(string name) => (nint?)Find(name)?.GetInt64();

    public T GetObject<T>(string name)
        where T : class => Handles.Get<T>(arguments.GetProperty(name).GetInt64());

    public Tree[] GetTrees(string name) => [.. GetList(name).Select(handle => Handles.Get<Tree>(handle.GetInt64()))];

    public JsonElement.ArrayEnumerator GetList(string name) => arguments.GetProperty(name).EnumerateArray();

    private JsonElement? Find(string name) =>
        arguments.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;
}
