using System.Collections.Frozen;

namespace Espalier.Transforms;

/// <summary>
/// A label of a Penn treebank in its parts: <c>NP-SBJ-1=2</c> is a category, function tags, an index and a gapping
/// index.
/// </summary>
internal readonly record struct PennLabel(string Category, string? Function, string? Index)
{
    private static readonly FrozenSet<string> FunctionTags = FrozenSet.Create(
        StringComparer.Ordinal,
        "ADV NOM DTV LGS PRD PUT SBJ TPC VOC BNF DIR EXT LOC MNR PRP TMP CLR CLF HLN TTL UNF IMP ETC SEZ FRM".Split(' ')
    );

    /// <summary>A label without its function tags and indices. Tags such as <c>-LRB-</c> stay whole.</summary>
    public static string CategoryOf(string label) =>
        label[0] != '-' && label.AsSpan().IndexOfAny("-=") is > 0 and var cut ? label[..cut] : label;

    public static PennLabel Of(string label)
    {
        string category = CategoryOf(label);
        if (category.Length == label.Length)
        {
            return new(label, null, null);
        }

        // What follows an equals sign pairs the parts of a gapping construction, and is no trace's index.
        string[] parts =
        [
            .. label[category.Length..].Split('-').Select(part => part.Split('=')[0]).Where(part => part.Length > 0),
        ];
        string function = string.Join('-', parts.Where(part => !part.All(char.IsAsciiDigit)));
        return new(
            category,
            function.Length > 0 ? function : null,
            parts.FirstOrDefault(part => part.All(char.IsAsciiDigit))
        );
    }

    /// <summary>
    /// Whether a label has more than a category, and all of that is Penn's, unlike the dash in <c>R-SIMPX</c>.
    /// </summary>
    public static bool IsDecorated(string label) =>
        Of(label) is var parts
        && parts.Category.Length < label.Length
        && (parts.Function?.Split('-').All(FunctionTags.Contains) ?? true);
}
