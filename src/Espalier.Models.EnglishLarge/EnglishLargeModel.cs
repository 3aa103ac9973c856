namespace Espalier;

/// <summary>
/// The model <c>en-large</c>, in the scheme of the Penn Treebank with crossing branches for its traces. Thread-safe.
/// </summary>
public static class EnglishLargeModel
{
    private static readonly Lazy<Parser> LazyParser = new(Load);

    /// <summary>The parser, which is loaded when it is first asked for.</summary>
    public static Parser Parser => LazyParser.Value;

    /// <summary>Opens the model's file, which is embedded in this assembly.</summary>
    internal static Stream Open() => typeof(EnglishLargeModel).Assembly.GetManifestResourceStream("en-large")!;

    private static Parser Load()
    {
        using Stream stream = Open();
        return Parser.Load(stream);
    }
}
