namespace Espalier;

/// <summary>A symbol table: numbers strings from zero, in the order in which they are added.</summary>
internal sealed class SymbolTable
{
    private readonly List<string> names;
    private readonly Dictionary<string, int> numbers;

    public SymbolTable(IEnumerable<string>? initial = null)
    {
        int capacity = (initial as string[])?.Length ?? 0;
        names = new List<string>(capacity);
        numbers = new Dictionary<string, int>(capacity, StringComparer.Ordinal);
        foreach (string name in initial ?? [])
        {
            GetOrAdd(name);
        }
    }

    public int Count => names.Count;

    public IReadOnlyList<string> Names => names;

    public string this[int number] => names[number];

    /// <summary>Numbers the most frequent string first, and breaks ties alphabetically.</summary>
    public static SymbolTable CreateByFrequency(IEnumerable<string> occurrences) =>
        new(
            occurrences
                .CountBy(name => name, StringComparer.Ordinal)
                .OrderByDescending(pair => pair.Value)
                .ThenBy(pair => pair.Key, StringComparer.Ordinal)
                .Select(pair => pair.Key)
        );

    /// <summary>Returns the number of a string, which is added if it is new.</summary>
    public int GetOrAdd(string name)
    {
        if (numbers.TryAdd(name, names.Count))
        {
            names.Add(name);
            return names.Count - 1;
        }

        return numbers[name];
    }

    /// <summary>The number of a string, or -1.</summary>
    public int IndexOf(string? name) => name is not null && numbers.TryGetValue(name, out int number) ? number : -1;

    public bool Contains(string? name) => IndexOf(name) >= 0;
}
