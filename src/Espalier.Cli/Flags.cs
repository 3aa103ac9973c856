using System.CommandLine;
using System.Globalization;

namespace Espalier.Cli;

/// <summary>Makes the kinds of option that the commands have, with the same checks everywhere.</summary>
internal static class Flags
{
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string?> Value(string name, string shownAs, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = shownAs };

    public static Option<int?> Count(string name, string description, int most = int.MaxValue, int least = 1) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                if (
                    int.TryParse(
                        result.Tokens[0].Value,
                        NumberStyles.None,
                        CultureInfo.InvariantCulture,
                        out int number
                    )
                    && number >= least
                    && number <= most
                )
                {
                    return number;
                }

                result.AddError(
                    $"{name} must be a whole number from {least}{(most == int.MaxValue ? " up" : $" to {most}")}, not {Location.Quote(result.Tokens[0].Value)}"
                );
                return null;
            },
        };

    public static Option<string?> Output() =>
        Value("--output", "FILE", "Write to a file, which appears only when it is whole", "-o");

    public static Option<int?> Threads() =>
        Count("--threads", "Threads to use; the result is the same for any number [default: all cores]", most: 1024);

    /// <summary>An option that may be given several times.</summary>
    public static Option<string[]> Values(string name, string shownAs, string description) =>
        new(name) { Description = description, HelpName = shownAs };

    /// <summary>Adds a command under another.</summary>
    public static void Add(this Command parent, Command command, Action<ParseResult> action)
    {
        command.SetAction(action);
        parent.Add(command);
    }

    /// <summary>An argument of paths. What looks like an option is a mistyped one, not a missing file.</summary>
    public static Argument<string[]> Paths(string name, string description, ArgumentArity arity)
    {
        Argument<string[]> paths = new(name)
        {
            Description = description,
            Arity = arity,
            CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
        };
        paths.Validators.Add(result =>
        {
            if (
                result.Tokens.FirstOrDefault(token => token.Value is ['-', _, ..] && !Path.Exists(token.Value)) is
                { } stray
            )
            {
                result.AddError($"unknown option {Location.Quote(stray.Value)}");
            }
        });
        return paths;
    }
}
