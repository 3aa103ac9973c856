using System.Text.RegularExpressions;

namespace Espalier.IO;

/// <summary>
/// Readers and parsers are shared with the command line, and their messages name its flags. This rewrites a message
/// for the caller of a public method, in terms of the options that the caller has.
/// </summary>
/// <param name="nameSetting">
/// Gives what the caller calls a parser's setting, or null if there is no such setting.
/// </param>
internal sealed partial class LibraryWording(Func<string, string?> nameSetting)
{
    /// <summary>The wording for methods that take no settings of a parser.</summary>
    public static LibraryWording ForReading { get; } = new(_ => null);

    /// <summary>The wording for a stream of running text, whose encoding the caller cannot name.</summary>
    public static LibraryWording ForText { get; } = new(_ => null) { EncodingOption = "a StreamReader" };

    private string EncodingOption { get; init; } = "ReadOptions.Encoding";

    public string Rewrite(string message) => Flag().Replace(message, RewriteFlag);

    public InputException Rewrite(InputException error) =>
        new(error.Location, Rewrite(error.Problem), error.InnerException) { IsSkippable = error.IsSkippable };

    /// <summary>Calls a function, and rewrites its error.</summary>
    public T Run<T>(Func<T> function)
    {
        try
        {
            return function();
        }
        catch (InputException e) when (Rewrite(e.Problem) != e.Problem)
        {
            throw Rewrite(e);
        }
        catch (UsageException e) when (Rewrite(e.Message) != e.Message)
        {
            throw new UsageException(Rewrite(e.Message));
        }
    }

    /// <summary>Calls an action, and rewrites its error.</summary>
    public void Run(Action action) =>
        Run(() =>
        {
            action();
            return true;
        });

    /// <summary>Passes items on, and rewrites an error that comes up in getting them.</summary>
    public IEnumerable<T> Enumerate<T>(IEnumerable<T> items)
    {
        using IEnumerator<T> enumerator = items.GetEnumerator();
        Func<bool> moveNext = enumerator.MoveNext;
        while (Run(moveNext))
        {
            yield return enumerator.Current;
        }
    }

    /// <summary>
    /// Matches a flag, with its value if the message recommends one. Quoted input and a command line that is given in
    /// full are matched too, so that what is in them is left alone.
    /// </summary>
    [GeneratedRegex(
        @"(?<!\w)'[^']*'|espalier \w+ [^;]*"
            + @"|(?<![^ ])--(?<name>from|encoding(?= gb)|transform) (?<value>[\w-]+)|(?<![^ ])--(?<name>[a-z][a-z-]*)"
    )]
    private static partial Regex Flag();

    private string RewriteFlag(Match flag)
    {
        string value = flag.Groups["value"].Value;
        return flag.Groups["name"].Value switch
        {
            "" => flag.Value,
            "from" => $"ReadOptions.Format = \"{value}\"",
            "encoding" => value is "" ? EncodingOption : $"{EncodingOption} with {value}",
            "transform" when value is "raise-nodes" => $"Treebank.Transform and {value}",
            "column" => "the espalier command's --column",
            string name => nameSetting(name) is { } setting ? $"{setting} {value}".TrimEnd() : flag.Value,
        };
    }
}
