using System.CommandLine;
using Espalier.Parsers;

namespace Espalier.Cli;

/// <summary>The parsers' settings as options: all for training, and those that steer the search for parsing.</summary>
internal sealed class SettingFlags
{
    private readonly Dictionary<string, Option<string?>> options;

    public SettingFlags(Command command, bool forParsing)
    {
        options = Families
            .Settings.Where(setting => setting.IsForParsing || !forParsing)
            .GroupBy(setting => setting.Name)
            .ToDictionary(group => group.Key, group => ToOption(group, forParsing));
        options.Values.ToList().ForEach(command.Add);
    }

    public Dictionary<string, string> Given(ParseResult result) =>
        options
            .Where(pair => result.GetValue(pair.Value) is not null)
            .ToDictionary(pair => pair.Key, pair => result.GetValue(pair.Value)!);

    /// <summary>One flag for all settings of a name, with a line of help for each.</summary>
    private static Option<string?> ToOption(IGrouping<string, Setting> group, bool forParsing)
    {
        string values = string.Join('|', group.SelectMany(setting => setting.Expected.Split('|')).Distinct());
        bool isLong = values.Length > 12;
        return Flags.Value(
            $"--{group.Key}",
            !isLong ? values
                : values.Any(char.IsLetter) ? "NAME"
                : "N",
            string.Join(
                '\n',
                group.Select(setting =>
                    $"{setting.Description}{(isLong ? $" ({setting.Expected.Replace("|", ", ", StringComparison.Ordinal)})" : "")} [{DefaultsOf(setting, forParsing)}]"
                )
            )
        );
    }

    /// <summary>
    /// Which parsers take a setting, with their defaults, and the value in their paper where that differs.
    /// </summary>
    private static string DefaultsOf(Setting setting, bool forParsing) =>
        string.Join(
            "; ",
            (
                from family in Families.All
                from entry in family.Defaults
                where entry.Setting == setting
                let paper = entry.Paper is null || entry.Paper == entry.Best ? "" : $" (paper: {entry.Paper})"
                group family.Name by forParsing
                    ? "as in training"
                    : (entry.Best.Length > 0 ? entry.Best : "none") + paper into takers
                select $"{(takers.Count() == Families.All.Count ? "default" : string.Join(", ", takers))}: {takers.Key}"
            ).DefaultIfEmpty("default: best")
        );
}
