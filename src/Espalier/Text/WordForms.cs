namespace Espalier.Text;

/// <summary>The spelling under which models know a word. Output always keeps the user's own.</summary>
internal static class WordForms
{
    /// <summary>Composes accents, and gives one spelling to the many of quotes, dashes, dots and brackets.</summary>
    public static string Normalize(string word) =>
        word switch
        {
            [>= 'A' and <= 'z' and not '`', ..] when System.Text.Ascii.IsValid(word) => word,
            "``" or "''" or "“" or "”" or "„" or "«" or "»" or ",," => "\"",
            "`" or "‘" or "‚" or "‹" or "›" => "'",
            "–" or "—" or "―" => "--",
            "…" => "...",
            "-LRB-" => "(",
            "-RRB-" => ")",
            _ => Accents.Compose(word).Replace('’', '\''),
        };

    /// <summary>Normalized and in lower case.</summary>
    public static string Fold(string word) => Normalize(word).ToLowerInvariant();
}
