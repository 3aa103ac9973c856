using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;
using ParsingService;

namespace Espalier.Tests;

/// <summary>The sample web service, whose server refuses synchronous reads and writes.</summary>
public class SampleServiceTests
{
    private const string German = "Darüber muss nachgedacht werden.";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task ItParsesSearchesConvertsAndDraws()
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        await using WebApplication app = builder.Build();
        app.Urls.Add("http://127.0.0.1:0");
        app.MapParsing();
        await app.StartAsync(Token);
        using HttpClient client = new(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(app.Urls.Single()),
        };

        async Task<string> Post(string route, string body, HttpStatusCode status = HttpStatusCode.OK)
        {
            using HttpResponseMessage response = await client.PostAsync(route, new StringContent(body), Token);
            Assert.Equal(status, response.StatusCode);
            return await response.Content.ReadAsStringAsync(Token);
        }

        string export = await Post("/parse/de?format=export", German);
        Assert.Equal(
            Samples.Show(BuiltInModels.German.Parse(German).Single()),
            (await Post("/convert?format=discbracket", export)).Split('\t', '\n')[0]
        );
        Assert.Equal(
            """[{"label":"VP","head":"nachgedacht","words":["Darüber","nachgedacht"]}]""",
            await Post($"/search/de?query={Uri.EscapeDataString("VP < VVPP")}", German)
        );
        Assert.Contains(">MUSS<", await client.GetStringAsync($"/draw?text={German}", Token), StringComparison.Ordinal);
        Assert.Contains(
            "\"family\":\"neural\"",
            await client.GetStringAsync("/models/nl", Token),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "de, en, nl",
            await Post("/parse/fr", German, HttpStatusCode.BadRequest),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "unknown format",
            await Post("/parse/de?format=x", German, HttpStatusCode.BadRequest),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "ends before",
            await Post("/convert?format=json", "(S (A a)", HttpStatusCode.BadRequest),
            StringComparison.Ordinal
        );
    }
}
