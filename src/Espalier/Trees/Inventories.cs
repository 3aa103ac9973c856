namespace Espalier;

/// <summary>For making a list of the labels, actions or the like that a treebank has.</summary>
internal static class Inventories
{
    /// <summary>The different items, the most frequent first; among equals, the one that came first.</summary>
    public static IEnumerable<T> MostFirst<T>(this IEnumerable<T> occurrences, int atLeast = 1)
        where T : notnull =>
        occurrences
            .CountBy(item => item)
            .Where(pair => pair.Value >= atLeast)
            .OrderByDescending(pair => pair.Value)
            .Select(pair => pair.Key);

    /// <summary>The number of each item. One that a damaged model repeats keeps its first.</summary>
    public static Dictionary<T, int> Numbered<T>(this IEnumerable<T> items, int from = 0)
        where T : notnull =>
        items.Index().DistinctBy(pair => pair.Item).ToDictionary(pair => pair.Item, pair => from + pair.Index);
}
