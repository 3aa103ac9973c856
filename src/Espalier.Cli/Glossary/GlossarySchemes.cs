namespace Espalier.Cli.Glossary;

/// <summary>The names of the annotation schemes that the glossary covers.</summary>
internal static class GlossarySchemes
{
    public const string Alpino = "alpino";
    public const string Tiger = "tiger";
    public const string Penn = "penn";

    public static IReadOnlyList<string> All { get; } = [Alpino, Tiger, Penn];

    /// <summary>The scheme that a name or a language code stands for, or null.</summary>
    public static string? Find(string name) =>
        name.ToLowerInvariant() switch
        {
            Alpino or "nl" => Alpino,
            Tiger or "negra" or "de" => Tiger,
            Penn or "en" or "en-large" => Penn,
            _ => null,
        };

    /// <summary>The name of a scheme as it is written in prose.</summary>
    public static string TitleOf(string scheme) =>
        scheme switch
        {
            Alpino => "Alpino",
            Tiger => "TIGER",
            _ => "Penn",
        };
}
