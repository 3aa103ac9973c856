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

    /// <summary>
    /// One flag for all settings of a name, whose help says which parsers take it, and their defaults.
    /// </summary>
    private static Option<string?> ToOption(IGrouping<string, Setting> group, bool forParsing)
    {
        IEnumerable<string> defaults = Families
            .All.SelectMany(family =>
                family
                    .Defaults.Where(entry => entry.Setting.Name == group.Key)
                    .Select(entry => (family.Name, entry.Best))
            )
            .GroupBy(pair => pair.Best, pair => pair.Name)
            .Select(takers =>
                (takers.Count() == Families.All.Count ? "default" : string.Join(", ", takers))
                + ": "
                + (takers.Key.Length > 0 ? takers.Key : "none")
            );
        string values = string.Join('|', group.SelectMany(setting => setting.Expected.Split('|')).Distinct());
        string shown = forParsing
            ? $"{string.Join(", ", Families.All.Where(family => family.Takes(group.Key)).Select(family => family.Name))}: as in training"
            : string.Join("; ", defaults.DefaultIfEmpty("default: best"));
        bool isLong = values.Length > 12;
        return Flags.Value(
            $"--{group.Key}",
            isLong ? "NAME" : values,
            $"{group.First().Description}{(isLong ? $" ({values.Replace("|", ", ", StringComparison.Ordinal)})" : "")} [{shown}]"
        );
    }
}
