using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Espalier.Cli.Server;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;

namespace Espalier.Cli.Commands;

internal sealed class ServeCommand : Command
{
    private const int DefaultPort = 8000;

    private static readonly ServerLimits Usual = new();

    private readonly Option<int?> port = Flags.Count(
        "--port",
        $"The port; 0 for any free one [default: {DefaultPort}]",
        most: IPEndPoint.MaxPort,
        least: 0
    );
    private readonly Option<string?> host = Flags.Value(
        "--host",
        "ADDRESS",
        "The IP address to listen on; there is no login, so mind who can reach it [default: 127.0.0.1]"
    );
    private readonly Option<string[]> models = Flags.Values(
        "--model",
        "NAME|PATH",
        "A built-in model, or a file, which is offered under its name; may be repeated [default: the built-in ones]"
    );
    private readonly Option<string[]> treebank = Flags.Values("--treebank", "TREEBANK", "Trees to browse and search");
    private readonly Option<string?> parses = Flags.Value(
        "--parses",
        "PARSES",
        "Parses of all of those, whose differences from them are shown"
    );
    private readonly Option<int?> threads = Flags.Threads();
    private readonly Option<int?> body = Flags.Count(
        "--max-body",
        $"The most bytes in a request [default: {Usual.BodyBytes}]"
    );
    private readonly Option<int?> sentences = Flags.Count(
        "--max-sentences",
        $"The most sentences in a request [default: {Usual.Sentences}]",
        most: 100_000_000
    );
    private readonly Option<int?> words = Flags.Count(
        "--max-words",
        $"The most words in a sentence [default: {Usual.Words}]"
    );
    private readonly Option<int?> queue = Flags.Count(
        "--max-queue",
        $"The most requests that are served or waiting at once [default: {Usual.Requests}]"
    );
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public ServeCommand(Terminal terminal)
        : base("serve", "Serve a web page that parses text and browses a treebank, and an HTTP API")
    {
        models.Aliases.Add("-m");
        Array.ForEach<Option>([port, host, models, treebank, parses, threads, body, sentences, words, queue], Add);
        (this.terminal, input) = (terminal, new(this, terminal, maySkip: false));
        SetAction(Run);
    }

    private void Run(ParseResult result)
    {
        IPEndPoint address = new(
            result.GetValue(host) is null or "localhost" ? IPAddress.Loopback
                : IPAddress.TryParse(result.GetValue(host), out IPAddress? given) ? given
                : throw new UsageException(
                    $"--host must be an IP address, such as 0.0.0.0 for all; not {Location.Quote(result.GetValue(host))}"
                ),
            result.GetValue(port) ?? DefaultPort
        );
        ServerLimits limits = new(
            result.GetValue(body) ?? Usual.BodyBytes,
            result.GetValue(sentences) ?? Usual.Sentences,
            result.GetValue(queue) ?? Usual.Requests,
            result.GetValue(words) ?? Usual.Words
        );
        using WebApplication app = new Site(
            LoadModels(result),
            LoadTreebank(result),
            limits,
            result.GetValue(threads) ?? Environment.ProcessorCount
        ).Build(address, terminal.Error);
        try
        {
            app.Start();
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            throw new Location($"{address}").Error(
                $"cannot be listened on: {e.GetBaseException().Message}; choose another --port or --host",
                e
            );
        }

        terminal.Error.WriteLine($"Serving at {app.Urls.First()}/ until Ctrl-C.");
        app.WaitForShutdown();
    }

    private OrderedDictionary<string, Parser> LoadModels(ParseResult result)
    {
        OrderedDictionary<string, Parser> loaded = [];
        foreach (string model in result.GetValue(models) is [_, ..] given ? given : BuiltInModels.Names)
        {
            if (Path.GetFileNameWithoutExtension(model) is var name && !loaded.TryAdd(name, ModelNames.Load(model)))
            {
                throw new UsageException($"two models have the name {Location.Quote(name)}; rename a file");
            }
        }

        return loaded;
    }

    private TreebankView? LoadTreebank(ParseResult result) =>
        (result.GetValue(treebank), result.GetValue(parses)) switch
        {
            ([_, ..] gold, null) => new(input.Open(result, gold).AllTrees()),
            ([_, ..] gold, { } parsed) => new(input.Pairs(result, gold, parsed)),
            (_, null) => null,
            _ => throw new UsageException("--parses needs the --treebank that they are parses of"),
        };
}
