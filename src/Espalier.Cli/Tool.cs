using System.CommandLine;
using System.CommandLine.Parsing;
using Espalier.Cli.Commands;

namespace Espalier.Cli;

/// <summary>The list of commands, and the one place where errors become messages and exit codes.</summary>
internal static class Tool
{
    public const int Success = 0;
    public const int BadInput = 1;
    public const int BadUsage = 2;

    private const int BrokenPipe = 32;

    public static Command Commands(Terminal terminal) =>
        new(
            "espalier",
            "Parses sentences into trees with crossing branches, and trains, scores, converts and draws them."
        )
        {
            new System.CommandLine.Help.HelpOption { Recursive = true },
            new VersionOption(),
            new ParseCommand(terminal),
            new TrainCommand(terminal),
            new EvalCommand(terminal),
            new ConvertCommand(terminal),
            new DrawCommand(terminal),
            new StatsCommand(terminal),
            new InfoCommand(terminal),
            new GrammarCommand(terminal),
            new ClusterCommand(terminal),
            new ExperimentCommand(terminal),
            new ServeCommand(terminal),
            new SlurmCommand(terminal),
        };

    public static int Run(string[] args, Terminal terminal)
    {
        ParseResult parsed = Commands(terminal)
            .Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Errors is [var error, ..])
            {
                throw new UsageException(
                    parsed.UnmatchedTokens is [var stray, ..] ? $"unexpected {Location.Quote(stray)}" : error.Message
                );
            }

            using StreamWriter help = new(terminal.Output, Terminal.Utf8, leaveOpen: true);
            int code = parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = help,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
            return args.Length == 0 ? BadUsage : code;
        }
        catch (Exception e)
            when (Explain(e is AggregateException { InnerException: { } inner } ? inner : e, parsed)
                    is var (code, message)
            )
        {
            terminal.Error.Write(message.Length > 0 ? message + "\n" : "");
            return code;
        }
    }

    private static string NameOf(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{NameOf(parent)} {command.Command.Name}" : command.Command.Name;

    private static (int Code, string Message)? Explain(Exception e, ParseResult parsed) =>
        e switch
        {
            UsageException => (BadUsage, $"espalier: {e.Message}\nSee: {NameOf(parsed.CommandResult)} --help"),
            InputException => (BadInput, e.Message),
            IOException { HResult: BrokenPipe } => (Success, ""),
            IOException or UnauthorizedAccessException or InvalidDataException => (BadInput, $"espalier: {e.Message}"),
            OutOfMemoryException => (BadInput, "espalier: out of memory"),
            _ => null,
        };
}
