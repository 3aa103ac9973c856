using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Espalier.Cli.Options;
using Espalier.Cli.Output;
using Espalier.Cli.Server;
using Espalier.Corpora;
using Espalier.Search;
using Espalier.Search.Indexing;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;

namespace Espalier.Cli.Commands;

/// <summary><c>espalier serve</c>: loads models and a treebank, and runs a <see cref="WebServer"/> on them.</summary>
internal sealed class ServeCommand : Command
{
    private const int DefaultPort = 8000;
    private const int HighestSentenceLimit = 100_000_000;
    private const int HighestSecondsLimit = 1_000_000;

    private static readonly ServerLimits DefaultLimits = new();

    private readonly Option<int?> port = FlagFactory.CreateInteger(
        "--port",
        $"The port; 0 for any free one [default: {DefaultPort}]",
        min: 0,
        max: IPEndPoint.MaxPort
    );
    private readonly Option<string?> host = FlagFactory.CreateString(
        "--host",
        "ADDRESS",
        "The IP address to listen on; there is no login, so mind who can reach it [default: 127.0.0.1]"
    );
    private readonly Option<string[]> models = FlagFactory.CreateRepeatable(
        "--model",
        "NAME|PATH",
        "A built-in model, or a file, which is offered under its name; may be repeated [default: the built-in ones]",
        "-m"
    );
    private readonly Option<string[]> treebank = FlagFactory.CreateRepeatable(
        "--treebank",
        "TREEBANK",
        "Trees to browse and search; with an index beside them they are not held in memory"
    );
    private readonly Option<string?> parses = FlagFactory.CreateString(
        "--parses",
        "PARSES",
        "Parses of all of those, whose differences from them are shown"
    );
    private readonly Option<int?> threads = FlagFactory.CreateThreads();
    private readonly Option<int?> maxBody = FlagFactory.CreateInteger(
        "--max-body",
        $"The most bytes in a request [default: {DefaultLimits.BodyBytes}]"
    );
    private readonly Option<int?> maxSentences = FlagFactory.CreateInteger(
        "--max-sentences",
        $"The most sentences in a request [default: {DefaultLimits.Sentences}]",
        max: HighestSentenceLimit
    );
    private readonly Option<int?> maxWords = FlagFactory.CreateInteger(
        "--max-words",
        $"The most words in a sentence [default: {DefaultLimits.Words}]"
    );
    private readonly Option<int?> maxQueue = FlagFactory.CreateInteger(
        "--max-queue",
        $"The most requests that are served or waiting at once [default: {DefaultLimits.Requests}]"
    );
    private readonly Option<int?> maxSeconds = FlagFactory.CreateInteger(
        "--max-seconds",
        $"The most seconds that a search may take [default: {DefaultLimits.SearchSeconds}]",
        max: HighestSecondsLimit
    );
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public ServeCommand(Terminal terminal)
        : base("serve", "Serve a web page that parses text and searches trees, and an HTTP API")
    {
        this.terminal = terminal;
        this.AddOptions(
            port,
            host,
            models,
            treebank,
            parses,
            threads,
            maxBody,
            maxSentences,
            maxWords,
            maxQueue,
            maxSeconds
        );
        input = new InputFlags(this, terminal, offersSkipBad: false);
        SetAction(Run);
    }

    private static IPAddress ParseHost(string? hostText)
    {
        if (hostText is null or "localhost")
        {
            return IPAddress.Loopback;
        }

        if (!IPAddress.TryParse(hostText, out IPAddress? address))
        {
            throw new UsageException(
                $"--host must be an IP address, such as 0.0.0.0 for all; not {InputLocation.Quote(hostText)}"
            );
        }

        return address;
    }

    private static void StartListening(WebApplication app, IPEndPoint endpoint)
    {
        try
        {
            app.Start();
        }
        catch (Exception exception) when (exception is IOException or SocketException)
        {
            throw new InputLocation($"{endpoint}").Error(
                $"cannot be listened on: {exception.GetBaseException().Message}; choose another --port or --host",
                exception
            );
        }
    }

    private void Run(ParseResult commandLine)
    {
        IPEndPoint endpoint = new(ParseHost(commandLine.GetValue(host)), commandLine.GetValue(port) ?? DefaultPort);
        ServerLimits limits = new(
            BodyBytes: commandLine.GetValue(maxBody) ?? DefaultLimits.BodyBytes,
            Sentences: commandLine.GetValue(maxSentences) ?? DefaultLimits.Sentences,
            Requests: commandLine.GetValue(maxQueue) ?? DefaultLimits.Requests,
            Words: commandLine.GetValue(maxWords) ?? DefaultLimits.Words,
            SearchSeconds: commandLine.GetValue(maxSeconds) ?? DefaultLimits.SearchSeconds
        );
        OrderedDictionary<string, Parser> parsers = LoadModels(commandLine);
        using TreebankBrowser? browser = LoadTreebank(commandLine);
        WebServer server = new(parsers, browser, limits, commandLine.GetThreadCount(threads));
        using WebApplication app = server.Build(endpoint, terminal.Error);
        StartListening(app, endpoint);
        terminal.Error.WriteLine($"Serving at {app.Urls.First()}/ until Ctrl-C.");
        app.WaitForShutdown();
    }

    /// <summary>Loads the models under the names by which requests ask for them. The first is the default.</summary>
    private OrderedDictionary<string, Parser> LoadModels(ParseResult commandLine)
    {
        string[] given = commandLine.GetValue(models) ?? [];
        OrderedDictionary<string, Parser> parsers = [];
        foreach (string nameOrPath in given.Length > 0 ? given : BuiltInModels.Languages)
        {
            string name = Path.GetFileNameWithoutExtension(nameOrPath);
            Parser parser = ModelResolver.LoadParser(nameOrPath);
            if (!parsers.TryAdd(name, parser))
            {
                throw new UsageException($"two models have the name {InputLocation.Quote(name)}; rename a file");
            }
        }

        return parsers;
    }

    private TreebankBrowser? LoadTreebank(ParseResult commandLine)
    {
        string[] goldPaths = commandLine.GetValue(treebank) ?? [];
        string? parsesPath = commandLine.GetValue(parses);
        if (goldPaths.Length == 0 && parsesPath is not null)
        {
            throw new UsageException("--parses needs the --treebank that they are parses of");
        }

        if (goldPaths.Length == 0)
        {
            return null;
        }

        return parsesPath is null
            ? new TreebankBrowser(OpenCorpus(commandLine, goldPaths))
            : new TreebankBrowser(input.PairWithParses(commandLine, goldPaths, parsesPath));
    }

    /// <summary>
    /// Opens the treebank's index, or else reads it. An index has all trees, so it serves no selection.
    /// </summary>
    private SearchCorpus OpenCorpus(ParseResult commandLine, string[] paths)
    {
        bool selectsAll = input.GetSelection(commandLine) == new SentenceSelection();
        if (selectsAll && SearchIndex.TryOpen(paths, input.GetReadOptions(commandLine)) is { } index)
        {
            return index;
        }

        Tree[] trees =
        [
            .. input.OpenCorpus(commandLine, paths).ReadEntriesWithTrees().Select(entry => entry.TreeOrFlat),
        ];
        return trees.Length > 0
            ? new MemoryCorpus(trees)
            : throw new InputLocation(paths[0]).Error(
                selectsAll ? "holds no trees" : "holds no trees that the selection takes"
            );
    }
}
