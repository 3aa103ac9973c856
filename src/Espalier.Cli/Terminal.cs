using System.Text;
using Microsoft.Win32.SafeHandles;
using Spectre.Console;

namespace Espalier.Cli;

/// <summary>The three standard streams, and whether people are at their ends. Tests supply their own.</summary>
internal sealed class Terminal(Func<Stream> input, Stream output, TextWriter error)
{
    public static readonly UTF8Encoding Utf8 = IO.OutputText.Utf8;

    private int skipped;

    public Func<Stream> Input => input;

    public Stream Output => output;

    public TextWriter Error => error;

    public bool InputIsTerminal { get; init; }

    public bool OutputIsTerminal { get; init; }

    public bool ErrorIsTerminal { get; init; }

    public bool UsesColour =>
        OutputIsTerminal
        && Environment.GetEnvironmentVariable("NO_COLOR") is null or ""
        && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>The number of cells in a line of output, which is unlimited in a pipe.</summary>
    public int Width =>
        OutputIsTerminal && !Console.IsOutputRedirected && Console.WindowWidth is > 0 and var cells
            ? cells
            : int.MaxValue;

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = Utf8;
        }

        return new(
            Console.OpenStandardInput,
            OpenOutput(),
            TextWriter.Synchronized(
                new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true, NewLine = "\n" }
            )
        )
        {
            InputIsTerminal = !Console.IsInputRedirected,
            OutputIsTerminal = !Console.IsOutputRedirected,
            ErrorIsTerminal = !Console.IsErrorRedirected,
        };
    }

    public void Write(string text) => output.Write(Utf8.GetBytes(text));

    public void Warn(string message) => error.WriteLine($"warning: {message}");

    /// <summary>Reports a bad sentence that is skipped, and counts it.</summary>
    public void Skip(InputException fault)
    {
        Interlocked.Increment(ref skipped);
        Warn($"{fault.Message} (skipped)");
    }

    public void ReportSkipped()
    {
        if (skipped > 0)
        {
            error.WriteLine($"skipped {skipped} bad sentence{(skipped == 1 ? "" : "s")}");
        }
    }

    /// <summary>Writes a table: a header, and rows whose first cell is a name and whose others are figures.</summary>
    public void WriteTable(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        Table table = new Table().Border(TableBorder.None);
        foreach ((int column, string title) in header.Index())
        {
            table.AddColumn(
                new TableColumn(new Spectre.Console.Text(title, new Style(decoration: Decoration.Bold)))
                {
                    Alignment = column == 0 ? Justify.Left : Justify.Right,
                }.PadRight(2)
            );
        }

        foreach (IEnumerable<string> row in rows)
        {
            table.AddRow(row.Select(cell => new Spectre.Console.Text(Location.Printable(cell))));
        }

        using StringWriter text = new();
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(text),
                Ansi = UsesColour ? AnsiSupport.Yes : AnsiSupport.No,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = 400;
        console.Write(table);
        Write(string.Concat(text.ToString().TrimEnd().Split('\n').Select(line => line.TrimEnd() + "\n")));
    }

    // The console's own stream swallows the error of a closed pipe, and we would parse a whole corpus for nobody.
    private static Stream OpenOutput()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            FileStream stream = new(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!stream.CanSeek)
            {
                return stream;
            }
        }

        return Console.OpenStandardOutput();
    }
}
