using Espalier.Models;

namespace Espalier.Parsers;

/// <summary>A kind of parser: its settings, how to train one, and how to load one.</summary>
internal abstract class Family(string name, string description)
{
    /// <summary>The setting that swaps the defaults for the set-up of the family's paper.</summary>
    public static readonly Setting Preset = Setting.Choice(
        "preset",
        "Defaults for the other options: the best known, or the set-up of the parser's paper",
        "best",
        "paper"
    );

    public string Name => name;

    public string Description => description;

    /// <summary>
    /// Each setting with its default, and its value in the paper where that differs. An empty value means none.
    /// </summary>
    public abstract IReadOnlyList<(Setting Setting, string Best, string? Paper)> Defaults { get; }

    /// <summary>Whether training writes checkpoints.</summary>
    public virtual bool Resumes => false;

    public bool Takes(string setting) => setting == Preset.Name || Defaults.Any(entry => entry.Setting.Name == setting);

    public abstract Engine Train(Training training);

    public abstract Engine Load(ModelReader reader);

    /// <summary>Checks what the user chose, and fills in the rest.</summary>
    public Settings Resolve(IReadOnlyDictionary<string, string> chosen)
    {
        bool isPaper = chosen.GetValueOrDefault(Preset.Name) == "paper";
        SortedDictionary<string, string> values = new(
            Defaults.ToDictionary(
                entry => entry.Setting.Name,
                entry => isPaper ? entry.Paper ?? entry.Best : entry.Best
            ),
            StringComparer.Ordinal
        );
        foreach ((string key, string value) in chosen)
        {
            Setting setting =
                Defaults.Select(entry => entry.Setting).Append(Preset).FirstOrDefault(setting => setting.Name == key)
                ?? throw Foreign(key);
            values[key] = setting.Accepts(value)
                ? value
                : throw new UsageException(
                    $"--{key} must be {setting.Range ?? setting.Expected}, not {Location.Quote(value)}"
                );
        }

        Settings settings = new(values);
        return Conflict(settings) is { } conflict ? throw new UsageException(conflict) : settings;
    }

    /// <summary>
    /// What <see cref="Settings.Save"/> wrote. A setting that is newer than the file has its default.
    /// </summary>
    public Settings LoadSettings(ModelReader reader)
    {
        string[][] pairs = [.. reader.ReadStrings().Chunk(2)];
        try
        {
            return Resolve(pairs.ToDictionary(pair => pair[0], pair => pair[^1]));
        }
        catch (ArgumentException e)
        {
            throw new FormatException(e.Message, e);
        }
    }

    /// <exception cref="UsageException">
    /// An option is not one of this parser's search, or its value is wrong.
    /// </exception>
    public void CheckForParsing(ParseOptions options)
    {
        Resolve(options.Settings);
        if (options.Beam is not null && !Takes(Setting.Beam.Name))
        {
            throw Foreign(Setting.Beam.Name);
        }

        if (
            options
                .Settings.Keys.Except(
                    Defaults.Where(entry => entry.Setting.IsForParsing).Select(entry => entry.Setting.Name)
                )
                .FirstOrDefault() is
            { } name
        )
        {
            throw new UsageException($"--{name} is an option of training, not of parsing");
        }
    }

    /// <summary>The error for an option that this family does not take.</summary>
    public UsageException Foreign(string setting) =>
        Families.All.Where(family => family.Takes(setting)).Select(family => family.Name).ToList()
            is { Count: > 0 } takers
            ? new UsageException(
                $"--{setting} is not an option of the parser {Name}; it belongs to {string.Join(", ", takers)}"
            )
            : UsageException.Unknown("option", setting, Defaults.Select(entry => entry.Setting.Name));

    /// <summary>What is wrong with values that are each good alone, if anything.</summary>
    protected virtual string? Conflict(Settings settings) => null;
}
