using System.Net;
using Espalier.Cli.Glossary;
using Espalier.Cli.Server.Contracts;
using Espalier.Drawing.Writers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.OpenApi;

namespace Espalier.Cli.Server;

/// <summary>
/// Assembles the web application: its middleware, the routes of the API, and the page. It starts from an empty builder,
/// so that no configuration file or environment variable can change where it listens.
/// </summary>
/// <param name="models">The parsers by name, the default first.</param>
/// <param name="treebank">The trees to browse, if there are any.</param>
/// <param name="limits">What a client may ask for.</param>
/// <param name="threads">How many threads parse, and how many search.</param>
internal sealed class WebServer(
    OrderedDictionary<string, Parser> models,
    TreebankBrowser? treebank,
    ServerLimits limits,
    int threads
)
{
    /// <summary>Builds the application, which the caller starts. Unexpected exceptions go to the log.</summary>
    public WebApplication Build(IPEndPoint endpoint, TextWriter log)
    {
        WebApplicationOptions options = new() { ContentRootPath = AppContext.BaseDirectory };
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(options);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => ConfigureKestrel(kestrel, endpoint));

        // As services, the queues are disposed with the application, which ends their threads.
        builder.Services.AddSingleton(_ => new ParseQueue(threads));
        builder.Services.AddSingleton(services => new SearchQueue(
            Math.Max(threads, ServerLimits.MinSearchThreads),
            TimeSpan.FromSeconds(limits.SearchSeconds),
            services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping
        ));
        builder.Services.AddRouting();
        builder.Services.ConfigureHttpJsonOptions(json =>
            json.SerializerOptions.TypeInfoResolver = ContractJson.Default
        );
        builder.Services.AddOpenApi(openApi => openApi.AddDocumentTransformer(DescribeLimitsAsync));

        WebApplication app = builder.Build();
        RequestGuard guard = new(limits, IPAddress.IsLoopback(endpoint.Address), log);
        app.Use(guard.InvokeAsync).UseRouting();
        MapApi(app, guard, app.Services.GetRequiredService<ParseQueue>());
        MapPage(app);
        return app;
    }

    private static void MapPage(WebApplication app)
    {
        MapText(app, "/", ReadResource("index.html"), "text/html");
        MapText(app, "/page.css", SvgDrawingWriter.StyleSheet + ReadResource("page.css"), "text/css");
        MapText(app, "/examples.json", ReadResource("examples.json"), "application/json");
        IEnumerable<string> resources = typeof(WebServer).Assembly.GetManifestResourceNames();
        foreach (string script in resources.Where(name => name.EndsWith(".js", StringComparison.Ordinal)))
        {
            MapText(app, $"/{script}", ReadResource(script), "text/javascript");
        }
    }

    private static void MapText(WebApplication app, string route, string text, string mediaType) =>
        app.MapGet(route, () => Results.Text(text, $"{mediaType}; charset=utf-8")).ExcludeFromDescription();

    /// <summary>Reads a file of the folder Page, which is embedded in the assembly.</summary>
    private static string ReadResource(string name)
    {
        using StreamReader reader = new(typeof(WebServer).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>Tells OpenAPI what a route can answer that returns trees in a <see cref="ResponseFormat"/>.</summary>
    private static void DescribeTreeResponses(RouteHandlerBuilder route) =>
        route
            .Produces<string>(
                StatusCodes.Status200OK,
                "application/x-ndjson",
                "text/plain",
                "application/xml",
                "image/svg+xml",
                "text/html"
            )
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);

    private static void MapSearch(WebApplication app, SearchApi api)
    {
        app.MapGet(
                "/api/treebank",
                (HttpRequest request, [AsParameters] TreeFilter filter) => api.FilterAsync(request, filter)
            )
            .WithSummary("Filters the treebank that the server was started with; without one, the total is 0");

        RouteHandlerBuilder get = app.MapGet(
            "/api/search",
            (HttpRequest request, [AsParameters] SearchQuery query) => api.SearchTreebankAsync(request, query)
        );
        get.WithSummary("Searches the server's treebank by structure");
        DescribeSearchResponses(get);

        RouteHandlerBuilder post = app.MapPost(
            "/api/search",
            (HttpRequest request, [AsParameters] SearchQuery query, [AsParameters] SearchTextQuery text) =>
                api.SearchBodyAsync(request, query, text)
        );
        post.WithSummary("Searches the text or trees in the body; or with JSON that has neither, the treebank");
        post.Accepts<SearchBody>("application/json", "text/plain", "*/*");
        DescribeSearchResponses(post.ProducesProblem(StatusCodes.Status413PayloadTooLarge));
    }

    private static void DescribeSearchResponses(RouteHandlerBuilder route) =>
        route
            .Produces<Contracts.SearchResult>(StatusCodes.Status200OK)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status422UnprocessableEntity)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);

    private static LabelSummary[] ListLabels(HttpRequest request, string? scheme)
    {
        request.ThrowIfUnknownOption("scheme");
        LabelSummary[] labels =
        [
            .. LabelGlossary
                .All.Where(entry => scheme is null || entry.Scheme == scheme)
                .Select(entry => new LabelSummary(
                    entry.Scheme,
                    entry.Kind,
                    entry.Label,
                    entry.Name,
                    entry.Meaning,
                    entry.Example
                )),
        ];
        return labels.Length > 0
            ? labels
            : throw UsageException.ForUnknownName(
                "scheme",
                scheme ?? "",
                LabelGlossary.All.Select(entry => entry.Scheme).Distinct()
            );
    }

    private void ConfigureKestrel(KestrelServerOptions kestrel, IPEndPoint endpoint)
    {
        kestrel.Listen(endpoint);
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = limits.BodyBytes;
    }

    private Task DescribeLimitsAsync(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellation
    )
    {
        document.Info.Title = "Espalier";
        document.Info.Description =
            $"A body may have {limits.BodyBytes} bytes and {limits.Sentences} sentences of {limits.Words} words (413), "
            + $"and {limits.Requests} requests may be under way (503). "
            + $"A search may take {limits.SearchSeconds} seconds (422).";
        return Task.CompletedTask;
    }

    /// <summary>
    /// The handlers are lambdas, because OpenAPI would publish the class and documentation of a method as the route's.
    /// </summary>
    private void MapApi(WebApplication app, RequestGuard guard, ParseQueue queue)
    {
        ParseApi api = new(models, queue, limits);
        RouteHandlerBuilder parse = app.MapPost(
            "/api/parse",
            (HttpRequest request, [AsParameters] ParseQuery query) => api.ParseAsync(request, query)
        );
        parse.WithSummary("Parses JSON, or with any other content type the body as text");
        parse.Accepts<ParseBody>("application/json", "text/plain", "*/*");
        DescribeTreeResponses(parse);

        RouteHandlerBuilder convert = app.MapPost(
            "/api/convert",
            (HttpRequest request, string? from, string? to) => api.ConvertAsync(request, from, to)
        );
        convert.WithSummary("Writes the trees in the body in another format, or draws them");
        convert.Accepts<string>("text/plain", "*/*");
        DescribeTreeResponses(convert);

        app.MapGet("/api/models", () => api.ListModels()).WithSummary("The models, the default first");
        MapSearch(app, new SearchApi(treebank, api, app.Services.GetRequiredService<SearchQueue>(), limits));
        app.MapPost("/api/figure", (HttpRequest request) => FigureApi.DrawAsync(request))
            .WithSummary("Draws one tree as the page shows it, with hits lit and phrases folded")
            .Accepts<FigureBody>("application/json")
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge);
        app.MapGet("/api/labels", (HttpRequest request, string? scheme) => ListLabels(request, scheme))
            .WithSummary("What the labels of the annotation schemes mean, or those of one scheme");
        app.MapGet("/health", () => new Health("ok", guard.ActiveRequests, queue.ParsedSentences))
            .WithSummary("Answers even under overload");
        app.MapOpenApi("/openapi.json");
    }
}
