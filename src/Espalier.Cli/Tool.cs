using System.CommandLine;
using System.CommandLine.Help;
using Espalier.Cli.Commands;
using Espalier.Cli.Help;
using Espalier.Cli.Output;
using Espalier.IO;

namespace Espalier.Cli;

/// <summary>The list of commands, and the one place where errors become messages and exit codes.</summary>
internal static class Tool
{
    /// <summary>EPIPE, which .NET reports as the HResult of a write to a pipe that has no reader.</summary>
    private const int BrokenPipeErrno = 32;

    /// <summary>Creates the root command, with all the others under it.</summary>
    public static Command CreateRootCommand(Terminal terminal) =>
        new(
            "espalier",
            "Parses sentences into trees with crossing branches, and trains, scores, converts and draws them."
        )
        {
            new HelpOption { Recursive = true },
            new VersionOption(),
            new ParseCommand(terminal),
            new TrainCommand(terminal),
            new PretrainCommand(terminal),
            new EnsembleCommand(terminal),
            new CalibrateCommand(terminal),
            new SegmenterCommand(terminal),
            new EvalCommand(terminal),
            new ConvertCommand(terminal),
            new SearchCommand(terminal),
            new IndexCommand(terminal),
            new DrawCommand(terminal),
            new StatsCommand(terminal),
            new InfoCommand(terminal),
            new LabelsCommand(terminal),
            new GrammarCommand(terminal),
            new ClusterCommand(terminal),
            new ExperimentCommand(terminal),
            new ServeCommand(terminal),
            new SlurmCommand(terminal),
            new CompletionCommand(terminal),
            new HelpCommand(terminal),
        };

    /// <summary>Runs a command line, and returns its <see cref="ExitCode"/>. Only a bug makes it throw.</summary>
    public static int Run(string[] args, Terminal terminal)
    {
        // Without response files, an argument that starts with @ is an ordinary path.
        ParserConfiguration configuration = new() { ResponseFileTokenReplacer = null };
        bool hasArguments = args.Length > 0;
        Command root = CreateRootCommand(terminal);
        ParseResult commandLine = root.Parse(hasArguments ? args : ["--help"], configuration);
        try
        {
            // The parser finds the -h in a word such as -hidden, which asks for no help.
            bool asksForHelp = commandLine.Action is HelpAction;
            bool hasHelpOption = asksForHelp && args.Any(word => root.FindOption(word) is HelpOption);
            CommandLineCheck.ThrowIfMistyped(root, args, checksOptions: !hasHelpOption);
            if (asksForHelp)
            {
                HelpPage.Show(commandLine.CommandResult.Command, terminal);
                return hasArguments ? ExitCode.Success : ExitCode.BadUsage;
            }

            ThrowIfMalformed(commandLine);
            return Invoke(commandLine, terminal);
        }
        catch (Exception exception) when (Explain(exception, commandLine) is { } failure)
        {
            if (failure.Message.Length > 0)
            {
                terminal.Error.Write(failure.Message + "\n");
            }

            return failure.Code;
        }
        finally
        {
            terminal.EndStatus();
        }
    }

    private static void ThrowIfMalformed(ParseResult commandLine)
    {
        if (commandLine.Errors.Count == 0)
        {
            return;
        }

        Command command = commandLine.CommandResult.Command;
        if (command.Action is null && commandLine.UnmatchedTokens.Count == 0 && command != command.GetRoot())
        {
            string names = string.Join(", ", command.ListVisibleSubcommands().Select(below => below.Name));
            throw new UsageException($"{command.GetPath()} needs a command; choose from {names}");
        }

        throw commandLine.UnmatchedTokens.Count > 0
            ? new UsageException($"unexpected {InputLocation.Quote(commandLine.UnmatchedTokens[0])}")
            : new UsageException(commandLine.Errors[0].Message);
    }

    private static int Invoke(ParseResult commandLine, Terminal terminal)
    {
        using StreamWriter helpOutput = new(terminal.Output, OutputText.Utf8, leaveOpen: true);
        return commandLine.Invoke(
            new InvocationConfiguration
            {
                Output = helpOutput,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            }
        );
    }

    /// <summary>The exit code and message for an exception, or null for one that can only be a bug.</summary>
    private static (int Code, string Message)? Explain(Exception exception, ParseResult commandLine)
    {
        // A parallel loop wraps the exception of its body.
        Exception cause = exception is AggregateException { InnerException: { } inner } ? inner : exception;
        return cause switch
        {
            UsageException => (
                ExitCode.BadUsage,
                $"espalier: {cause.Message}\nSee: {commandLine.CommandResult.Command.GetFullName()} --help"
            ),
            InputException => (ExitCode.BadInput, cause.Message),

            // A reader such as head has all that it wants, which is no failure.
            IOException { HResult: BrokenPipeErrno } => (ExitCode.Success, ""),
            IOException or UnauthorizedAccessException or InvalidDataException => (
                ExitCode.BadInput,
                $"espalier: {cause.Message}"
            ),
            OutOfMemoryException => (ExitCode.BadInput, "espalier: out of memory"),
            _ => null,
        };
    }
}
