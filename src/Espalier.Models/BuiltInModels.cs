namespace Espalier;

/// <summary>The parsers that come with Espalier. Each is loaded when it is first asked for. Thread-safe.</summary>
public static class BuiltInModels
{
    /// <summary>The model <c>nl</c>, in the scheme of the Alpino treebank.</summary>
    public static Parser Dutch => DutchModel.Parser;

    /// <summary>
    /// The model <c>en</c>, in the scheme of the Penn Treebank with crossing branches for its traces.
    /// </summary>
    public static Parser English => EnglishModel.Parser;

    /// <summary>The model <c>de</c>, in the scheme of the TIGER treebank.</summary>
    public static Parser German => GermanModel.Parser;

    /// <summary>The languages, which also name their models. The first is the default of the command line.</summary>
    internal static string[] Languages => ["nl", "en", "de"];

    /// <summary>
    /// Returns the parser for the language that a text starts in. A text that is too short to tell gets
    /// <see cref="Dutch"/>, and one in another language gets the parser of the most similar one.
    /// </summary>
    /// <param name="text">The text.</param>
    /// <exception cref="ArgumentNullException"><paramref name="text"/> is null.</exception>
    public static Parser ChooseFor(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return LanguageIdentifier.Weigh(text).Choice switch
        {
            "de" => German,
            "en" => English,
            _ => Dutch,
        };
    }
}
