namespace Espalier;

/// <summary>
/// The model <c>de</c>, in the scheme of the TIGER treebank. Thread-safe.
/// </summary>
public static class GermanModel
{
    private static readonly Lazy<Parser> LazyParser = new(Load);

    /// <summary>The parser, which is loaded when it is first asked for.</summary>
    public static Parser Parser => LazyParser.Value;

    /// <summary>Opens the model's file, which is embedded in this assembly.</summary>
    internal static Stream Open() => typeof(GermanModel).Assembly.GetManifestResourceStream("de")!;

    private static Parser Load()
    {
        using Stream stream = Open();
        return Parser.Load(stream);
    }
}
