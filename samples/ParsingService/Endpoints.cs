using System.Runtime.CompilerServices;
using Espalier;

namespace ParsingService;

/// <summary>A small web service on Espalier's public API. All requests share the parsers.</summary>
public static class Endpoints
{
    private static readonly Dictionary<string, Func<Parser>> Parsers = new()
    {
        ["de"] = () => BuiltInModels.German,
        ["en"] = () => BuiltInModels.English,
        ["nl"] = () => BuiltInModels.Dutch,
    };

    /// <summary>Adds the routes, and answers bad input with status 400.</summary>
    /// <param name="app">The application.</param>
    public static void MapParsing(this WebApplication app)
    {
        app.Use(ReportBadInput);
        app.MapGet("/models/{language}", (string language) => FindParser(language).Description);
        app.MapPost("/parse/{language}", Parse);
        app.MapPost("/search/{language}", Search);
        app.MapPost("/convert", Convert);
        app.MapGet("/draw", Draw);
    }

    /// <summary>Parses the text in the body, and streams the trees back as they are made.</summary>
    private static Task Parse(HttpContext http, string language, string format = "json")
    {
        CancellationToken aborted = http.RequestAborted;
        IAsyncEnumerable<Tree> trees = FindParser(language).ParseStreamAsync(http.Request.Body, cancellation: aborted);
        return Treebank.WriteAsync(trees, http.Response.Body, TreeFormat.Parse(format), aborted);
    }

    /// <summary>Parses the text in the body, and lists the phrases that match a query.</summary>
    private static IAsyncEnumerable<Phrase> Search(HttpRequest request, string language, string query) =>
        FindPhrases(FindParser(language).ParseStreamAsync(request.Body), Query.Parse(query));

    /// <summary>Writes the treebank in the body in another format.</summary>
    private static Task Convert(HttpContext http, string format)
    {
        CancellationToken aborted = http.RequestAborted;
        IAsyncEnumerable<Tree> trees = Treebank.ReadAsync(http.Request.Body, cancellation: aborted);
        return Treebank.WriteAsync(trees, http.Response.Body, TreeFormat.Parse(format), aborted);
    }

    /// <summary>Draws the first sentence of a text in any of the languages, with the head words in capitals.</summary>
    private static IResult Draw(string text)
    {
        if (BuiltInModels.ChooseFor(text).Parse(text).FirstOrDefault() is not { } tree)
        {
            return Results.BadRequest("The text has no sentence.");
        }

        Tree marked = tree.Edit(builder =>
        {
            foreach (Node word in tree.Constituents.Select(phrase => phrase.FindHeadWord()))
            {
                builder[word].Token = word.Token! with { Word = word.Token.Word.ToUpperInvariant() };
            }
        });
        return Results.Text(marked.Draw(DrawingMedium.Svg), "image/svg+xml");
    }

    private static async IAsyncEnumerable<Phrase> FindPhrases(
        IAsyncEnumerable<Tree> trees,
        Query query,
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        await foreach (Tree tree in trees.WithCancellation(cancellation))
        {
            foreach (Node node in query.Find(tree).Select(hit => hit.Node))
            {
                yield return new Phrase(
                    node.Label,
                    node.FindHeadWord().Token!.Word,
                    [.. node.Tokens.Select(token => token.Word)]
                );
            }
        }
    }

    private static Parser FindParser(string language) =>
        Parsers.TryGetValue(language, out Func<Parser>? getParser)
            ? getParser()
            : throw new ArgumentException($"The language must be one of {string.Join(", ", Parsers.Keys)}.");

    private static async Task ReportBadInput(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        catch (Exception e)
            when (e is InputException or QueryException or ArgumentException && !http.Response.HasStarted)
        {
            await Results.BadRequest(e.Message).ExecuteAsync(http);
        }
    }

    private sealed record Phrase(string Label, string Head, string[] Words);
}
