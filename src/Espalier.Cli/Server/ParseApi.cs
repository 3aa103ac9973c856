using System.Text;
using System.Text.Json;
using Espalier.Cli.Documents;
using Espalier.Cli.Parsing;
using Espalier.Cli.Server.Contracts;
using Espalier.Corpora;
using Espalier.Formats;
using Espalier.Text;
using Microsoft.AspNetCore.Http;

namespace Espalier.Cli.Server;

/// <summary>
/// Answers the requests that parse or convert a text, with the bytes that the command line would write. No part of a
/// request is ever taken for the name of a file.
/// </summary>
/// <param name="models">The parsers by name, the default first.</param>
/// <param name="queue">The threads that parse.</param>
/// <param name="limits">How many sentences and words a request may have.</param>
internal sealed class ParseApi(OrderedDictionary<string, Parser> models, ParseQueue queue, ServerLimits limits)
{
    /// <summary>What error messages call the body, where they would name a file.</summary>
    private const string BodyName = "text";

    /// <summary>The header of a response that names the models that have parsed.</summary>
    private const string ModelHeader = "Espalier-Model";

    /// <summary>The header of a response that says that the text is not in the model's language.</summary>
    private const string WarningHeader = "Espalier-Warning";

    /// <summary>Whether the server has a model for each language, and no other default than the command line.</summary>
    private bool ChoosesByLanguage =>
        models.GetAt(0).Key == BuiltInModels.Languages[0] && BuiltInModels.Languages.All(models.ContainsKey);

    public IEnumerable<ModelSummary> ListModels()
    {
        foreach ((string name, Parser parser) in models)
        {
            yield return new ModelSummary(name, parser.Info.Family, parser.Engine.Tagset.Tags.Names);
        }
    }

    /// <summary>Parses a <see cref="ParseBody"/> in JSON, or with any other content type the body as text.</summary>
    public async Task<IResult> ParseAsync(HttpRequest request, ParseQuery query)
    {
        request.ThrowIfUnknownOption("model", "from", "to", "kbest", "beam", "retag", "column", "id_column");
        (MemoryStream bytes, Encoding? encoding) = await request.ReadTextBodyAsync();
        ParseBody? jsonBody = null;
        if (request.HasJsonContentType())
        {
            jsonBody = JsonSerializer.Deserialize(bytes, ContractJson.Default.ParseBody) ?? new ParseBody();
            query = query.OverrideWith(jsonBody);
        }

        ResponseFormat format = ResponseFormat.Parse(query.To);
        CheckHypothesisCount(query.Kbest, "kbest");
        CheckHypothesisCount(query.Beam, "beam");
        IEnumerable<TreebankEntry> input = ReadInput(request, query, jsonBody, bytes, encoding).ResolveTraces();
        Sentence[] sentences = ReadWithinLimits(
            MakeIdsUnique(input, format).Select(entry => entry.Sentence),
            sentence => sentence.Length,
            treesPerSentence: query.Kbest ?? 1
        );
        return format.CreateResponse(await ParseSentencesAsync(request, query, format, sentences));
    }

    /// <summary>Returns the trees in a request as they are, and parses the sentences that have none.</summary>
    /// <param name="request">The request.</param>
    /// <param name="query">How to read and parse.</param>
    /// <param name="jsonBody">The body if it is JSON, or else null.</param>
    /// <param name="bytes">The body otherwise.</param>
    /// <param name="encoding">The encoding of those bytes, or null to detect it.</param>
    public async Task<Tree[]> ReadOrParseAsync(
        HttpRequest request,
        ParseQuery query,
        ParseBody? jsonBody,
        MemoryStream bytes,
        Encoding? encoding
    )
    {
        TreebankEntry[] entries = ReadWithinLimits(
            ReadInput(request, query, jsonBody, bytes, encoding),
            entry => entry.Tree is { } tree ? MeasureInWords(tree) : entry.Sentence.Length,
            treesPerSentence: 1
        );
        Sentence[] unparsed = [.. entries.Where(entry => entry.Tree is null).Select(entry => entry.Sentence)];

        // Figures have all the annotation that a parser can give, and a query may ask for any of it.
        Queue<Tree[]> parses = new(await ParseSentencesAsync(request, query, ResponseFormat.Figures, unparsed));
        return Array.ConvertAll(entries, entry => entry.Tree ?? parses.Dequeue()[0]);
    }

    /// <summary>Writes the trees in the body in another format, or draws them.</summary>
    public async Task<IResult> ConvertAsync(HttpRequest request, string? from, string? to)
    {
        request.ThrowIfUnknownOption("from", "to");
        (MemoryStream bytes, Encoding? encoding) = await request.ReadTextBodyAsync();
        Corpus corpus = Corpus.FromStream(bytes, BodyName, new ReadOptions { Format = from, Encoding = encoding });
        ResponseFormat format = ResponseFormat.Parse(to);
        IEnumerable<Tree> input = MakeIdsUnique(corpus.ReadEntriesWithTrees(), format)
            .Select(entry => entry.TreeOrFlat);
        Tree[] trees = ReadWithinLimits(input, MeasureInWords, treesPerSentence: 1);
        IEnumerable<string> labels = trees.SelectMany(tree => tree.Nodes).Select(node => node.Label);
        OutputAdapter adapter = new(labels, format.TreebankFormat, kBest: null);
        return format.CreateResponse(Array.ConvertAll(trees, tree => adapter.Adapt([tree])));
    }

    private static ParseOptions ChooseOptions(
        Parser parser,
        OutputAdapter adapter,
        ParseQuery query,
        ResponseFormat format
    )
    {
        ParseOptions givenOptions = new() { Beam = query.Beam, Retag = query.Retag == true };
        ParseOptions options = adapter.CompleteOptions(parser, givenOptions);
        if (!format.IsFigures)
        {
            return options;
        }

        // A figure shows confidence, and carries the tree for a later download in any format.
        return options with
        {
            WantsMorphology = true,
            WantsLemmas = true,
            WantsSecondaryEdges = true,
            WantsConfidence = true,
        };
    }

    private static IEnumerable<TreebankEntry> MakeIdsUnique(
        IEnumerable<TreebankEntry> entries,
        ResponseFormat format
    ) =>
        UniqueIds.CreateIfNeeded(format.TreebankFormat) is { } ids
            ? entries.Select((entry, index) => ids.MakeUnique(entry, index + 1))
            : entries;

    private static void CheckHypothesisCount(int? count, string optionName)
    {
        if (count is < 1 or > ServerLimits.MaxHypotheses)
        {
            throw new UsageException($"{optionName} must be from 1 to {ServerLimits.MaxHypotheses}");
        }
    }

    /// <summary>The size of a tree for the limit on words. Unary chains make a tree large with few words.</summary>
    private static int MeasureInWords(Tree tree) =>
        Math.Max(tree.Length, tree.Nodes.Length / ServerLimits.NodesPerWord);

    private static IEnumerable<TreebankEntry> ReadText(MemoryStream bytes, ReadOptions options) =>
        Corpus.FromStream(bytes, BodyName, options).ReadEntries();

    private static IEnumerable<TreebankEntry> ReadJsonBody(ParseBody body, ReadOptions options)
    {
        if (body.Text is not null && body.Sentences is null)
        {
            MemoryStream bytes = new(Encoding.UTF8.GetBytes(body.Text));
            return ReadText(bytes, options with { Encoding = Encoding.UTF8 });
        }

        if (body.Text is null && body.Sentences is not null)
        {
            return ReadSentences(body.Sentences, options);
        }

        throw new UsageException("the JSON must have either text or sentences");
    }

    /// <summary>The sentences of a request are one document.</summary>
    private static IEnumerable<TreebankEntry> ReadSentences(string[][] wordsBySentence, ReadOptions options)
    {
        Sentence[] sentences = [.. wordsBySentence.Select(CreateSentence)];
        InputLocation location = new(BodyName);
        string sample = string.Join('\n', sentences.Select(sentence => sentence.ToString()));
        SentenceOrigin origin = new() { Model = options.ForDocument(sample, location).ChosenModel };
        foreach (Sentence sentence in sentences)
        {
            sentence.Origin = origin;
            yield return new TreebankEntry(sentence, Tree: null, location);
        }
    }

    private static Sentence CreateSentence(string[]? words, int index)
    {
        if (words is null || words.Length == 0 || words.Any(string.IsNullOrEmpty))
        {
            throw new UsageException($"sentence {index + 1} must have words, and none empty");
        }

        return new Sentence(words.Select(word => new Token(word)));
    }

    private static BadHttpRequestException CreateTooLargeError(string message) =>
        new(message, StatusCodes.Status413PayloadTooLarge);

    private IEnumerable<TreebankEntry> ReadInput(
        HttpRequest request,
        ParseQuery query,
        ParseBody? jsonBody,
        MemoryStream bytes,
        Encoding? encoding
    )
    {
        ReadOptions options = new()
        {
            Format = query.From,
            Column = query.Column,
            IdColumn = query.IdColumn,
            CreateToolReader = DocumentReaders.Create,
            GivesOffsetsOfTokens = true,
            ChooseModel = CreateModelChooser(query.Model, CheckModelName(query.Model), request.HttpContext.Response),
        };
        return jsonBody is null
            ? ReadText(bytes, options with { Encoding = encoding })
            : ReadJsonBody(jsonBody, options);
    }

    /// <summary>Parses each sentence with the model that its reader has chosen.</summary>
    private async Task<Tree[][]> ParseSentencesAsync(
        HttpRequest request,
        ParseQuery query,
        ResponseFormat format,
        Sentence[] sentences
    )
    {
        string defaultModel = CheckModelName(query.Model);
        var trees = new Tree[sentences.Length][];
        foreach (
            IGrouping<string, int> group in Enumerable
                .Range(0, sentences.Length)
                .GroupBy(i => sentences[i].Origin?.Model ?? defaultModel)
        )
        {
            Parser parser = models[group.Key];
            OutputAdapter adapter = OutputAdapter.CreateForParser(parser, format.TreebankFormat, query.Kbest);
            ParseOptions options = ChooseOptions(parser, adapter, query, format);
            Tree[][] parses = await queue.ParseAsync(
                parser,
                options,
                group.Select(i => sentences[i]),
                request.HttpContext.RequestAborted
            );
            foreach ((int place, int i) in group.Index())
            {
                trees[i] = adapter.Adapt(parses[place]);
            }

            request.HttpContext.Response.Headers.Append(ModelHeader, Uri.EscapeDataString(group.Key));
        }

        return trees;
    }

    /// <summary>Returns the name of the model that a request names, or else that of the first.</summary>
    private string CheckModelName(string? name)
    {
        name ??= models.GetAt(0).Key;
        return models.ContainsKey(name) ? name : throw UsageException.ForUnknownName("model", name, models.Keys);
    }

    private ModelChooser CreateModelChooser(string? requestedModel, string defaultModel, HttpResponse response)
    {
        LanguageChooser chooser = new(
            name => models[name],
            "the model {0}",
            warning => response.Headers[WarningHeader] = warning
        );
        return requestedModel is null && ChoosesByLanguage ? chooser.ChooseBuiltIn : chooser.KeepTo(defaultModel);
    }

    /// <summary>Reads the sentences or trees of a request, but no more than one past the limit.</summary>
    private T[] ReadWithinLimits<T>(IEnumerable<T> input, Func<T, int> countWords, int treesPerSentence)
    {
        T[] sentences = [.. input.Take(limits.Sentences + 1)];
        if ((long)sentences.Length * treesPerSentence > limits.Sentences)
        {
            throw CreateTooLargeError(
                $"a request may have at most {limits.Sentences} sentences, each counted kbest times"
            );
        }

        if (sentences.Any(sentence => countWords(sentence) > limits.Words))
        {
            throw CreateTooLargeError($"a sentence may have at most {limits.Words} words");
        }

        return sentences;
    }
}
