using System.Globalization;
using Espalier.Models;

namespace Espalier.Parsers;

/// <summary>The checked values of all the settings of one training run.</summary>
internal sealed class Settings(SortedDictionary<string, string> values)
{
    public string this[Setting setting] => values[setting.Name];

    /// <summary>As a model records them: a file by its name alone, since its folder means nothing elsewhere.</summary>
    public IEnumerable<KeyValuePair<string, string>> Recorded =>
        values
            .Where(pair => pair.Value.Length > 0)
            .Select(pair =>
                KeyValuePair.Create(pair.Key, Families.NamesFile(pair.Key) ? Path.GetFileName(pair.Value) : pair.Value)
            );

    /// <summary>The paths of the files that they name.</summary>
    public IEnumerable<string> Files =>
        Families.Settings.Where(setting => setting.IsFile).Select(ValueOrNull).OfType<string>();

    /// <summary>With other values for some, which <see cref="Family.Resolve"/> has checked.</summary>
    public Settings With(IReadOnlyDictionary<string, string> overrides) =>
        new(
            new(
                values.ToDictionary(pair => pair.Key, pair => overrides.GetValueOrDefault(pair.Key, pair.Value)),
                StringComparer.Ordinal
            )
        );

    /// <summary>For an engine that needs them in parsing. <see cref="Family.LoadSettings"/> reads them.</summary>
    public void Save(ModelWriter writer) => writer.Write(Recorded.SelectMany(pair => new[] { pair.Key, pair.Value }));

    public bool IsOn(Setting setting) => ValueOrNull(setting) == "yes";

    public int Whole(Setting setting) => int.Parse(this[setting], CultureInfo.InvariantCulture);

    public double Real(Setting setting) => double.Parse(this[setting], CultureInfo.InvariantCulture);

    /// <summary>Null if the value is empty, or the family has no such setting.</summary>
    public string? ValueOrNull(Setting setting) =>
        values.GetValueOrDefault(setting.Name) is { Length: > 0 } value ? value : null;
}
