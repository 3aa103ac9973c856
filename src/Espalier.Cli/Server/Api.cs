using System.Text;
using System.Text.Json;
using Espalier.Cli.Parsing;
using Espalier.Drawing;
using Espalier.Formats;
using Espalier.IO;
using Microsoft.AspNetCore.Http;

namespace Espalier.Cli.Server;

/// <summary>Answers the requests that carry text. No part of a request is ever taken for the name of a file.</summary>
internal sealed class Api(OrderedDictionary<string, Parser> models, ParseQueue queue, ServerLimits limits)
{
    private const string Figures = "figures";

    public IEnumerable<ModelSummary> Models =>
        models.Select(pair => new ModelSummary(pair.Key, pair.Value.Info.Family, pair.Value.Engine.Tagset.Tags.Names));

    public async Task<IResult> ParseAsync(HttpRequest request, ParseQuery query)
    {
        AllowOnly(request, "model", "from", "to", "kbest", "beam", "retag");
        (MemoryStream bytes, Encoding? encoding) = await ReadAsync(request);
        ParseBody? body = request.HasJsonContentType()
            ? JsonSerializer.Deserialize<ParseBody>(bytes, JsonSerializerOptions.Web) ?? new()
            : null;
        (string name, string to) = (
            body?.Model ?? query.Model ?? models.GetAt(0).Key,
            body?.To ?? query.To ?? Format.Json.Name
        );
        Parser parser = models.GetValueOrDefault(name) ?? throw UsageException.Unknown("model", name, models.Keys);
        Presentation presentation = Presentation.For(parser, FormatOf(to), Small(body?.Kbest ?? query.Kbest, "kbest"));
        ParseOptions options = presentation.Complete(
            parser,
            new() { Beam = Small(body?.Beam ?? query.Beam, "beam"), Retag = body?.Retag ?? query.Retag ?? false }
        );
        ReadOptions reading = new()
        {
            Format = body?.From ?? query.From,
            Encoding = body is null ? encoding : Encoding.UTF8,
            Conventions = parser.Info.Conventions,
        };
        IEnumerable<Sentence> sentences = body switch
        {
            null or { Text: not null, Sentences: null } => Corpus
                .Of(body is null ? bytes : new MemoryStream(Encoding.UTF8.GetBytes(body.Text!)), "text", reading)
                .Entries()
                .WithoutTraces()
                .Select(entry => entry.Sentence),
            { Text: null, Sentences: { } given } => given.Select(ToSentence),
            _ => throw new UsageException("the JSON must have either text or sentences"),
        };
        Tree[][] trees = await queue.ParseAsync(
            parser,
            to == Figures ? options with { WantsMorphology = true, WantsConfidence = true } : options,
            Limited(sentences, sentence => sentence.Length, options.KBest),
            request.HttpContext.RequestAborted
        );
        return Answer([.. trees.Select(presentation.Finish)], to);
    }

    public async Task<IResult> ConvertAsync(HttpRequest request, string? from, string? to)
    {
        AllowOnly(request, "from", "to");
        (MemoryStream bytes, Encoding? encoding) = await ReadAsync(request);
        IEnumerable<Entry> entries = Corpus
            .Of(bytes, "text", new() { Format = from, Encoding = encoding })
            .EntriesWithTrees();
        Tree[] trees = Limited(
            entries.Select(entry => entry.TreeOrFlat),
            tree => Math.Max(tree.Length, tree.Nodes.Length / 8)
        );
        Presentation presentation = new(
            trees.SelectMany(tree => tree.Nodes).Select(node => node.Label),
            FormatOf(to ??= Format.Json.Name),
            null
        );
        return Answer([.. trees.Select(tree => presentation.Finish([tree]))], to);
    }

    /// <summary>A misspelled option must not pass for one that was left out.</summary>
    public static void AllowOnly(HttpRequest request, params string[] options)
    {
        if (request.Query.Keys.Except(options, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } other)
        {
            throw UsageException.Unknown("option", other, options);
        }
    }

    /// <summary>Null for a picture.</summary>
    private static Format? FormatOf(string name)
    {
        string[] pictures = [Presentation.Drawing, .. Document.Media.Skip(1), Figures];
        return pictures.Contains(name)
            ? null
            : Format.All.FirstOrDefault(format => format.Name == name)
                ?? throw UsageException.Unknown(
                    "format",
                    name,
                    Format.All.Select(format => format.Name).Concat(pictures)
                );
    }

    private static int? Small(int? value, string name) =>
        value is null or (>= 1 and <= ServerLimits.MostTrees)
            ? value
            : throw new UsageException($"{name} must be from 1 to {ServerLimits.MostTrees}");

    private static Sentence ToSentence(string[]? words, int place) =>
        words is { Length: > 0 } && !words.Any(string.IsNullOrEmpty)
            ? new(words.Select(word => new Token(word)))
            : throw new UsageException($"sentence {place + 1} must have words, and none empty");

    private static IResult Answer(Tree[][] trees, string to)
    {
        // A picture grows with the square of its tree.
        long cells = 0;
        foreach (
            Layout layout in FormatOf(to) is null
                ? trees.SelectMany(some => some).Select(tree => new Layout(tree, new()))
                : []
        )
        {
            if ((cells += (long)layout.Width * layout.Height) > ServerLimits.MostCells)
            {
                throw TooLarge(
                    $"the pictures of a request may have at most {ServerLimits.MostCells} cells of one character"
                );
            }
        }

        if (to == Figures)
        {
            return Results.Json(
                trees.SelectMany(
                    (some, i) => some.Select(tree => Figure.Of(new Layout(tree, new()), tree.Sentence.Id ?? $"{i + 1}"))
                )
            );
        }

        FormatWriter writer = FormatOf(to)?.Writer ?? Document.Named(to == Presentation.Drawing ? "text" : to);
        string type = to switch
        {
            "json" => "application/x-ndjson",
            "tiger" or "alpino" => "application/xml",
            "svg" => "image/svg+xml",
            "html" => "text/html",
            _ => "text/plain",
        };
        return Results.Text(writer.Render(trees).ToString(), $"{type}; charset=utf-8");
    }

    private static async Task<(MemoryStream, Encoding?)> ReadAsync(HttpRequest request)
    {
        MemoryStream bytes = new();
        await request.Body.CopyToAsync(bytes, request.HttpContext.RequestAborted);
        bytes.Position = 0;
        string? charset = request.GetTypedHeaders().ContentType?.Charset.Value?.Trim('"');
        Encoding? encoding = charset is null ? null : TextDecoder.Named(charset);

        // What is packed could be far beyond the limit on a body.
        return bytes.GetBuffer() is [0x1F, 0x8B, ..] || (charset is not null && encoding is null)
            ? throw new BadHttpRequestException(
                "the body must be text in a known encoding, and not packed",
                StatusCodes.Status415UnsupportedMediaType
            )
            : (bytes, encoding);
    }

    private static BadHttpRequestException TooLarge(string message) =>
        new(message, StatusCodes.Status413PayloadTooLarge);

    private T[] Limited<T>(IEnumerable<T> sentences, Func<T, int> lengthOf, int treesEach = 1)
    {
        T[] all = [.. sentences.Take(limits.Sentences + 1)];
        return (long)all.Length * treesEach > limits.Sentences
                ? throw TooLarge($"a request may have at most {limits.Sentences} sentences, each counted kbest times")
            : all.Any(sentence => lengthOf(sentence) > limits.Words)
                ? throw TooLarge($"a sentence may have at most {limits.Words} words")
            : all;
    }
}
