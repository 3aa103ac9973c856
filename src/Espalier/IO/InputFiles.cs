namespace Espalier.IO;

/// <summary>Turns the paths that a user gives into a list of files.</summary>
internal static class InputFiles
{
    public const string StandardInput = "-";

    /// <summary>
    /// Files stay as given. A folder stands for all files below it that are not hidden, in natural order.
    /// </summary>
    public static IEnumerable<(string Path, bool IsInFolder)> Expand(IEnumerable<string> paths) =>
        paths.SelectMany(path =>
            path != StandardInput && Directory.Exists(path) ? Below(path).Select(file => (file, true)) : [(path, false)]
        );

    /// <summary>
    /// Compares runs of digits by value, so that 2.xml comes before 10.xml, the same in every locale.
    /// </summary>
    public static int CompareNaturally(string a, string b)
    {
        ReadOnlySpan<char> left = a;
        ReadOnlySpan<char> right = b;
        while (!left.IsEmpty && !right.IsEmpty)
        {
            bool numbers = char.IsAsciiDigit(left[0]) && char.IsAsciiDigit(right[0]);
            ReadOnlySpan<char> x = Take(ref left, numbers);
            ReadOnlySpan<char> y = Take(ref right, numbers);
            int order = x.Length != y.Length ? x.Length - y.Length : x.SequenceCompareTo(y);
            if (order != 0)
            {
                return order;
            }
        }

        return left.Length != right.Length ? left.Length - right.Length : string.CompareOrdinal(a, b);
    }

    private static ReadOnlySpan<char> Take(ref ReadOnlySpan<char> text, bool number)
    {
        int length =
            !number ? 1
            : text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end
            : text.Length;
        ReadOnlySpan<char> taken = text[..length];
        text = text[length..];
        return number ? taken.TrimStart('0') : taken;
    }

    // Links to folders are not followed: they can form a loop.
    private static IEnumerable<string> Below(string folder) =>
        Directory
            .EnumerateFileSystemEntries(folder)
            .Where(entry => !Path.GetFileName(entry).StartsWith('.'))
            .Order(Comparer<string>.Create(CompareNaturally))
            .SelectMany(entry =>
                !Directory.Exists(entry) ? [entry]
                : new DirectoryInfo(entry).LinkTarget is null ? Below(entry)
                : []
            );
}
