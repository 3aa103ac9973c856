using System.CommandLine;
using Espalier.Formats;
using Espalier.IO;

namespace Espalier.Cli;

/// <summary>The options of every command that reads sentences or trees.</summary>
internal sealed class InputFlags
{
    private readonly Option<string?> from = Flags.Value("--from", "FORMAT", $"Format of the input: {string.Join(", ", Format.All)} [default: detected]");
    private readonly Option<string?> encoding = Flags.Value("--encoding", "NAME", "Encoding of the input, such as utf-8, utf-16 or latin1 [default: detected]");
    private readonly Option<bool> skipBad = Flags.Switch("--skip-bad", "Report and skip malformed sentences instead of stopping at the first");
    private readonly Terminal terminal;
    private int skipped;

    public InputFlags(Command command, Terminal terminal, bool maySkip = true)
    {
        this.terminal = terminal;
        command.Add(from);
        command.Add(encoding);
        if (maySkip)
        {
            command.Add(skipBad);
        }
    }

    public ReadOptions Options(ParseResult result) => new()
    {
        Format = result.GetValue(from) is { } format ? Format.Named(format).Name : null,
        Encoding = result.GetValue(encoding) is { } name ? TextDecoder.Named(name) ?? throw new UsageException($"unknown encoding {Location.Quote(name)}") : null,
        OnWarning = terminal.Warn,
        OnBadSentence = result.GetValue(skipBad) ? Skip : null,
        StandardInput = terminal.Input,
        IsTyped = terminal.InputIsTerminal,
    };

    public void ReportSkipped()
    {
        if (skipped > 0)
        {
            terminal.Error.WriteLine($"skipped {skipped} bad sentence{(skipped == 1 ? "" : "s")}");
        }
    }

    private void Skip(InputException fault)
    {
        Interlocked.Increment(ref skipped);
        terminal.Warn($"{fault.Message} (skipped)");
    }
}
