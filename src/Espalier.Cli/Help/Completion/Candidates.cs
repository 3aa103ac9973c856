using System.CommandLine;
using Espalier.Cli.Commands;
using Espalier.Cli.Options;
using Espalier.Cli.Output;
using Espalier.Corpora;
using Espalier.Drawing.Writers;
using Espalier.Formats;
using Espalier.Parsers;
using Espalier.Transforms;

namespace Espalier.Cli.Help.Completion;

/// <summary>
/// What a shell offers for a value. That follows from the name and the placeholder of an option or an argument, so a
/// new command that uses the usual ones is completed too.
/// </summary>
/// <param name="Words">The names to offer, none of which needs quotes in a shell.</param>
/// <param name="HasFiles">Whether files and folders are offered as well.</param>
/// <param name="IsList">Whether several words may be joined by commas.</param>
internal sealed record Candidates(IReadOnlyList<string> Words, bool HasFiles = false, bool IsList = false)
{
    public static Candidates None { get; } = new([]);

    private static Candidates Files { get; } = new([], HasFiles: true);

    private static Candidates Models => new([.. ModelResolver.BuiltInNames], HasFiles: true);

    /// <summary>The word by which the scripts know what to do with the <see cref="Words"/>.</summary>
    public string Kind =>
        this switch
        {
            { HasFiles: true } => "files",
            { IsList: true } => "list",
            _ => "words",
        };

    public static Candidates ForOption(Option option) =>
        option switch
        {
            ISettingOption setting => ForSettings(setting.Settings),
            { Name: "--output" } => Files,
            { Name: "--from" } => new([.. Format.All.Select(format => format.Name)]),
            { Name: "--parser" } => new([.. ParserFamilies.All.Select(family => family.Name)]),
            { Name: "--transform" } => new([.. TransformChain.Known.Select(known => known.Name)], IsList: true),
            { Name: "--encoding" } => new(["utf-8", "utf-16", "utf-16be", "latin1", "windows-1252", "iso-8859-15"]),
            { Name: "--split" } => new([.. SentenceSelection.SplitNames]),
            { HelpName: "FORMAT" } => ForOutputFormat(option.Description ?? ""),
            { HelpName: "MEDIUM" } => new(DrawingWriter.Media),
            { HelpName: "MODEL" or "NAME|PATH" } => Models,
            { HelpName: "FILE" or "FOLDER" or "PATH" or "TREEBANK" or "PARSES" or "TEXT" } => Files,
            { HelpName: { } choices } when choices.Any(char.IsLower) => new(choices.Split('|')),
            _ => None,
        };

    public static Candidates ForArguments(Command command) =>
        command switch
        {
            CompletionCommand => new(CompletionCommand.Shells),
            LabelsCommand or { Arguments: [] } => None,
            { Arguments: [{ Name: "MODEL", Description: { } description }] }
                when description.Contains("built-in", StringComparison.Ordinal) => Models,
            _ => Files,
        };

    /// <summary>An option that also takes pictures names them in its description.</summary>
    private static Candidates ForOutputFormat(string description) =>
        new([
            .. Format.Writable.Select(format => format.Name),
            .. OutputKind.DrawingNames.Where(name => description.Contains(name, StringComparison.Ordinal)),
        ]);

    private static Candidates ForSettings(IReadOnlyList<Setting> settings)
    {
        if (settings[0].IsFile)
        {
            return settings[0].ValueSyntax == Setting.ModelSyntax ? Models : Files;
        }

        // A setting does not accept the placeholders in its syntax, such as N or distN.
        return new([
            .. settings.SelectMany(setting => setting.ValueSyntax.Split('|').Where(setting.Accepts)).Distinct(),
        ]);
    }
}
