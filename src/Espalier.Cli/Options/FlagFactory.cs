using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace Espalier.Cli.Options;

/// <summary>
/// Creates the kinds of option and argument that the commands have, with the same checks everywhere. An option that is
/// not given has the value null, so that a command can tell that from a default.
/// </summary>
internal static class FlagFactory
{
    public const int MaxThreads = 1024;

    /// <summary>Creates an option that takes no value.</summary>
    public static Option<bool> CreateSwitch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    /// <summary>Creates an option with one value, which the help shows as the placeholder.</summary>
    public static Option<string?> CreateString(
        string name,
        string placeholder,
        string description,
        params string[] aliases
    ) => new(name, aliases) { Description = description, HelpName = placeholder };

    /// <summary>Creates an option that may be given several times.</summary>
    public static Option<string[]> CreateRepeatable(
        string name,
        string placeholder,
        string description,
        params string[] aliases
    ) => new(name, aliases) { Description = description, HelpName = placeholder };

    /// <summary>Creates an option whose value is a whole number in an inclusive range.</summary>
    public static Option<int?> CreateInteger(string name, string description, int min = 1, int max = int.MaxValue) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result => ParseInteger(result, name, min, max),
        };

    public static Option<string?> CreateOutput() =>
        CreateString("--output", "FILE", "Write to a file, which appears only when it is whole", "-o");

    /// <summary>Creates the <c>-o</c> of a command that can also write a folder of files.</summary>
    public static Option<string?> CreateFileOrFolderOutput(string moreHelp = "") =>
        CreateString(
            "--output",
            "FILE",
            "Write to a file, which appears only when it is whole. "
                + "FOLDER/ gets a file for each input file, or in Alpino XML for each sentence"
                + moreHelp,
            "-o"
        );

    /// <summary>Creates the <c>-o</c> of a command whose result is a model.</summary>
    public static Option<string?> CreateModelOutput() =>
        new("--output", "-o")
        {
            Description = "The model file to write",
            HelpName = "MODEL",
            Required = true,
        };

    /// <summary>Creates the <c>-m</c> that names a built-in model or a model file.</summary>
    public static Option<string?> CreateModel(string description) =>
        CreateString("--model", "NAME|PATH", description, "-m");

    public static Option<int?> CreateThreads() =>
        CreateInteger(
            "--threads",
            "Threads to use; the result is the same for any number [default: all cores]",
            max: MaxThreads
        );

    /// <summary>Creates an argument that takes files, folders or <c>-</c>.</summary>
    public static Argument<string[]> CreatePaths(string name, string description, ArgumentArity arity) =>
        new(name)
        {
            Description = description,
            Arity = arity,
            CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
        };

    private static int? ParseInteger(ArgumentResult result, string name, int min, int max)
    {
        string text = result.Tokens[0].Value;
        bool isNumber = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        if (isNumber && number >= min && number <= max)
        {
            return number;
        }

        string range = max == int.MaxValue ? $"from {min} up" : $"from {min} to {max}";
        result.AddError($"{name} must be a whole number {range}, not {InputLocation.Quote(text)}");
        return null;
    }
}
