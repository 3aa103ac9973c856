using System.CommandLine;
using Espalier.Cli.Parsing;
using Espalier.Formats;
using Espalier.IO;

namespace Espalier.Cli.Commands;

internal sealed class ParseCommand : Command
{
    private readonly Argument<string[]> files = Flags.Paths(
        "FILE",
        "Text, tokens, tagged words or a treebank: files, folders or - [default: standard input]",
        ArgumentArity.ZeroOrMore
    );
    private readonly Option<string?> output = Flags.Output();
    private readonly Option<int?> threads = Flags.Threads();
    private readonly Option<bool> stats = Flags.Switch(
        "--stats",
        "End with a line of JSON on standard error: counts and times"
    );
    private readonly Option<string?> shard = Flags.Value(
        "--shard",
        "I/N",
        "Parse only the I-th of N shares of the input; with -o, a part that is finished already is skipped"
    );
    private readonly ParseFlags job;
    private readonly Terminal terminal;

    public ParseCommand(Terminal terminal)
        : base("parse", "Parse text or sentences: one tree for each sentence, in order, with the same words")
    {
        Add(files);
        Array.ForEach<Option>([output, threads, stats, shard], Add);
        (this.terminal, job) = (terminal, new(this, terminal));
        SetAction(Run);
    }

    private void Run(ParseResult result)
    {
        string[] paths = result.GetValue(files) is [_, ..] given ? given : [InputFiles.StandardInput];
        (string? path, int threadCount) = (
            result.GetValue(output),
            result.GetValue(threads) ?? Environment.ProcessorCount
        );
        Shard? share = result.GetValue(shard) is { } text ? Shard.Parse(text) : null;
        ParseRun run = new(job.JobOf(result, paths, path), terminal);
        if (share is null)
        {
            run.Write(path, threadCount);
        }
        else
        {
            run.WritePart(share.Value, path, threadCount);
        }

        run.Report(result.GetValue(stats));
    }
}
