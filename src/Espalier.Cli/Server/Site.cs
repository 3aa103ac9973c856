using System.Net;
using Espalier.Drawing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Espalier.Cli.Server;

/// <summary>What a server offers, and at which routes. It reads no configuration file and no variable.</summary>
internal sealed record Site(
    OrderedDictionary<string, Parser> Models,
    TreebankView? Treebank,
    ServerLimits Limits,
    int Threads
)
{
    public WebApplication Build(IPEndPoint address, TextWriter log)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(address);
                (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, Limits.BodyBytes);
            });
        builder
            .Services.AddSingleton(_ => new ParseQueue(Threads))
            .AddRouting()
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .AddOpenApi(openApi =>
                openApi.AddDocumentTransformer(
                    (document, _, _) =>
                    {
                        document.Info.Title = "Espalier";
                        document.Info.Description =
                            $"A body may have {Limits.BodyBytes} bytes and {Limits.Sentences} sentences of {Limits.Words} words (413), and {Limits.Requests} requests may be under way (503).";
                        return Task.CompletedTask;
                    }
                )
            );
        WebApplication app = builder.Build();
        Guard guard = new(Limits, IPAddress.IsLoopback(address.Address), log);
        app.Use(guard.InvokeAsync).UseRouting();
        MapApi(app, guard, app.Services.GetRequiredService<ParseQueue>());
        MapPage(app);
        return app;
    }

    private static void MapPage(WebApplication app)
    {
        static string Resource(string name)
        {
            using StreamReader reader = new(typeof(Site).Assembly.GetManifestResourceStream(name)!);
            return reader.ReadToEnd();
        }

        foreach (
            (string route, string text, string type) in new[]
            {
                ("/", Resource("index.html"), "text/html"),
                ("/page.css", SvgDocument.Style + Resource("page.css"), "text/css"),
                ("/page.js", Resource("page.js"), "text/javascript"),
            }
        )
        {
            app.MapGet(route, () => Results.Text(text, $"{type}; charset=utf-8")).ExcludeFromDescription();
        }
    }

    private static void DescribeText(RouteHandlerBuilder route) =>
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

    private void MapApi(WebApplication app, Guard guard, ParseQueue queue)
    {
        Api api = new(Models, queue, Limits);
        DescribeText(
            app.MapPost(
                    "/api/parse",
                    (HttpRequest request, [AsParameters] ParseQuery query) => api.ParseAsync(request, query)
                )
                .WithSummary("Parses JSON, or with any other content type the body as text")
                .Accepts<ParseBody>("application/json", "text/plain", "*/*")
        );
        DescribeText(
            app.MapPost(
                    "/api/convert",
                    (HttpRequest request, string? from, string? to) => api.ConvertAsync(request, from, to)
                )
                .WithSummary("Writes the trees in the body in another format, or draws them")
                .Accepts<string>("text/plain", "*/*")
        );
        app.MapGet("/api/models", () => api.Models).WithSummary("The models, the default first");
        app.MapGet(
                "/api/treebank",
                (HttpRequest request, [AsParameters] TreeFilter filter) =>
                {
                    Api.AllowOnly(request, "word", "label", "discontinuous", "different", "offset");
                    return Treebank?.Find(filter) ?? new(0, 0, 0, false, []);
                }
            )
            .WithSummary("Searches the treebank that the server was started with; without one, the total is 0");
        app.MapGet("/health", () => new Health("ok", guard.Requests, queue.Parsed))
            .WithSummary("Answers even under overload");
        app.MapOpenApi("/openapi.json");
    }
}
