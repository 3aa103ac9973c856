using System.Text;
using System.Text.Json;
using Espalier.Cli.Server.Contracts;
using Espalier.Search;
using Espalier.Search.Results;
using Microsoft.AspNetCore.Http;

namespace Espalier.Cli.Server;

/// <summary>
/// Answers the requests that search the server's treebank, or a text of their own. No part of a request is ever taken
/// for the name of a file.
/// </summary>
/// <param name="treebank">The server's treebank, if it has one.</param>
/// <param name="parseApi">What reads and parses the text of a request.</param>
/// <param name="queue">The threads that search.</param>
/// <param name="limits">How many hits a page may have.</param>
internal sealed class SearchApi(TreebankBrowser? treebank, ParseApi parseApi, SearchQueue queue, ServerLimits limits)
{
    /// <summary>Finds the trees of the treebank that pass a filter.</summary>
    public async Task<TreePage> FilterAsync(HttpRequest request, TreeFilter filter)
    {
        request.ThrowIfUnknownOption("word", "label", "discontinuous", "different", "offset", "traces");
        if (treebank is null)
        {
            return TreebankBrowser.EmptyPage;
        }

        return await RunAsync(request, treebank.Corpus, cancellation => treebank.Search(filter, cancellation));
    }

    public Task<IResult> SearchTreebankAsync(HttpRequest request, SearchQuery options)
    {
        request.ThrowIfUnknownOption(SearchQuery.Names);
        return AnswerAsync(request, new SearchRequest(options, limits), GetTreebank());
    }

    /// <summary>Answers a <see cref="SearchBody"/> in JSON, or with any other content type searches the body.</summary>
    public async Task<IResult> SearchBodyAsync(HttpRequest request, SearchQuery options, SearchTextQuery textOptions)
    {
        request.ThrowIfUnknownOption([.. SearchQuery.Names, .. SearchTextQuery.Names]);
        (MemoryStream bytes, Encoding? encoding) = await request.ReadTextBodyAsync();
        ParseQuery parseOptions = textOptions.ToParseQuery();
        ParseBody? text = null;
        if (request.HasJsonContentType())
        {
            SearchBody body = JsonSerializer.Deserialize(bytes, ContractJson.Default.SearchBody) ?? new SearchBody();
            options = options.OverrideWith(body);
            text = body.ToParseBody();
            parseOptions = parseOptions.OverrideWith(text);
        }

        // The query is checked first, so that no text is parsed in vain.
        SearchRequest search = new(options, limits);
        if (text is { Text: null, Sentences: null })
        {
            bool describesText =
                (parseOptions.Model ?? parseOptions.From ?? parseOptions.Column ?? parseOptions.IdColumn) is not null;
            return describesText
                ? throw new UsageException("model, from and the columns need a text or sentences to search")
                : await AnswerAsync(request, search, GetTreebank());
        }

        using MemoryCorpus corpus = new(await parseApi.ReadOrParseAsync(request, parseOptions, text, bytes, encoding));
        return await AnswerAsync(request, search, corpus);
    }

    private static SearchResult CreateResult(Query query, bool hasMore) =>
        new(SearchRequest.NameOf(query.Syntax), query.Matcher.Names, hasMore);

    /// <summary>The search goes on to one hit after the page, and no further.</summary>
    private static IResult ListHits(SearchRequest search, SearchCorpus corpus, CancellationToken cancellation)
    {
        int pageSize = search.Limit.GetValueOrDefault();
        SearchHit[] hits = [.. search.FindHits(corpus, pageSize + 1L, cancellation).SelectMany(DescribeHits)];
        return Results.Ok(CreateResult(search.Query, hits.Length > pageSize) with { Hits = [.. hits.Take(pageSize)] });
    }

    private static IEnumerable<SearchHit> DescribeHits(TreeHits found)
    {
        Sentence sentence = found.Tree.Sentence;
        string json = FigureRenderer.FormatAsJson(found.Tree);
        return found.Hits.Select(hit => new SearchHit(
            found.Number,
            sentence.Id,
            sentence.Source,
            sentence.Document,
            hit.Node.Label,
            hit.Node.Function,
            [.. Concordance.CutIntoRuns(hit.Tree, hit.Node).Select(run => new SentenceRun(run.Text, run.IsHit))],
            hit.Node.Index,
            hit.NamedNodes.ToDictionary(named => named.Key, named => named.Value.Index),
            json
        ));
    }

    private static IResult CountHits(SearchRequest search, SearchCorpus corpus, CancellationToken cancellation)
    {
        if (search.IsCsv)
        {
            return Results.Text(HitCounter.CountAsCsv(search, corpus, cancellation), HitDownload.CsvContentType);
        }

        SearchCounts all = HitCounter.Count(search, corpus, cancellation);
        SearchCounts counts = all with { Rows = [.. all.Rows.Skip(search.Offset).Take(search.Limit ?? int.MaxValue)] };
        bool hasMore = (long)search.Offset + counts.Rows.Length < all.Rows.Length;
        return Results.Ok(CreateResult(search.Query, hasMore) with { Counts = counts });
    }

    private static IResult SendHits(
        SearchRequest search,
        SearchCorpus corpus,
        HttpResponse response,
        CancellationToken cancellation
    )
    {
        HitDownload download = new(response, cancellation);
        IEnumerable<TreeHits> hits = search.FindHits(corpus, search.Limit, cancellation);
        if (search.TreeFormat is { } format)
        {
            download.SendTrees(format, hits);
        }
        else
        {
            download.SendCsv(search.Query, hits);
        }

        return Results.Empty;
    }

    private static void ThrowIfChanged(SearchCorpus corpus)
    {
        if (!corpus.IsCurrent)
        {
            throw new BadHttpRequestException(
                "the treebank has changed since the server started; index it again, and restart the server",
                StatusCodes.Status409Conflict
            );
        }
    }

    private SearchCorpus GetTreebank() =>
        treebank?.Corpus
        ?? throw new UsageException("this server has no treebank; post a text or trees, or start it with --treebank");

    private Task<IResult> AnswerAsync(HttpRequest request, SearchRequest search, SearchCorpus corpus)
    {
        if (search.IsCount)
        {
            return RunAsync(request, corpus, cancellation => CountHits(search, corpus, cancellation));
        }

        if (search.IsCsv || search.TreeFormat is not null)
        {
            HttpResponse response = request.HttpContext.Response;
            return RunAsync(request, corpus, cancellation => SendHits(search, corpus, response, cancellation));
        }

        return RunAsync(request, corpus, cancellation => ListHits(search, corpus, cancellation));
    }

    private Task<T> RunAsync<T>(HttpRequest request, SearchCorpus corpus, Func<CancellationToken, T> search) =>
        queue.RunAsync(
            cancellation =>
            {
                ThrowIfChanged(corpus);
                return search(cancellation);
            },
            request.HttpContext.RequestAborted
        );
}
