using System.CommandLine;
using Espalier.Formats;
using Espalier.IO;

namespace Espalier.Cli;

/// <summary>The options of every command that reads sentences or trees.</summary>
internal sealed class InputFlags
{
    private readonly Option<string?> from = Flags.Value(
        "--from",
        "FORMAT",
        $"Format of the input: {string.Join(", ", Format.All)} [default: detected]"
    );
    private readonly Option<string?> encoding = Flags.Value(
        "--encoding",
        "NAME",
        "Encoding of the input, such as utf-8, utf-16 or latin1 [default: detected]"
    );
    private readonly Option<bool> skipBad = Flags.Switch(
        "--skip-bad",
        "Report and skip malformed sentences instead of stopping at the first"
    );
    private readonly Option<string?> split = Flags.Value(
        "--split",
        "NAME[:PART]",
        $"Take a part (train, dev, test, train+dev) of a split of TIGER or NeGra: {string.Join(", ", Selection.SplitNames)}"
    );
    private readonly Option<string?> range = Flags.Value(
        "--range",
        "A-B",
        "Take these sentences, counted from 1, as in 7, 1-100 or 101-"
    );
    private readonly Option<int?> minLength = Flags.Count(
        "--min-length",
        "Take sentences of at least so many words",
        least: 0
    );
    private readonly Option<int?> maxLength = Flags.Count(
        "--max-length",
        "Take sentences of at most so many words, punctuation included"
    );
    private readonly Terminal terminal;
    private int skipped;

    public InputFlags(Command command, Terminal terminal, bool maySkip = true)
    {
        this.terminal = terminal;
        Array.ForEach<Option>([from, encoding, split, range, minLength, maxLength], command.Add);
        if (maySkip)
        {
            command.Add(skipBad);
        }
    }

    public ReadOptions Options(ParseResult result) =>
        new()
        {
            Format = result.GetValue(from) is { } format ? Format.Named(format).Name : null,
            Encoding = result.GetValue(encoding) is { } name
                ? TextDecoder.Named(name) ?? throw new UsageException($"unknown encoding {Location.Quote(name)}")
                : null,
            OnWarning = terminal.Warn,
            OnBadSentence = result.GetValue(skipBad) ? Skip : null,
            StandardInput = terminal.Input,
            IsTyped = terminal.InputIsTerminal,
        };

    public Selection SelectionOf(ParseResult result)
    {
        Selection selection = new()
        {
            MinLength = result.GetValue(minLength) ?? 0,
            MaxLength = result.GetValue(maxLength) ?? int.MaxValue,
        };
        selection = result.GetValue(split) is { } name ? selection.WithSplit(name) : selection;
        return result.GetValue(range) is { } ends ? selection.WithRange(ends) : selection;
    }

    /// <summary>The selected sentences of some paths.</summary>
    public Corpus Open(ParseResult result, string[] paths) =>
        new(paths, Options(result)) { Selection = SelectionOf(result) };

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
