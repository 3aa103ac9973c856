using System.Globalization;
using Espalier.IO;

namespace Espalier.Parsers;

/// <summary>A setting that the library offers as a property.</summary>
/// <param name="Setting">The setting.</param>
/// <param name="PropertyName">The name of the property.</param>
/// <param name="Value">The property's value, or null if it is not set.</param>
internal readonly record struct TypedSetting(Setting Setting, string PropertyName, object? Value)
{
    /// <summary>Returns the value that a property is given, if the setting accepts it.</summary>
    public static T Check<T>(Setting setting, T value)
    {
        if (value is null || setting.Accepts(ToText(value)))
        {
            return value;
        }

        string allowed = setting.Range ?? $"one of {setting.ValueSyntax.Replace("|", ", ", StringComparison.Ordinal)}";
        throw setting.IsFile
            ? new ArgumentException("The path is empty.", nameof(value))
            : new ArgumentOutOfRangeException(nameof(value), value, $"The value must be {allowed}.");
    }

    /// <summary>
    /// Adds the properties that are set to settings that were given by name. One that a family has no use for, such as
    /// the seed of a parser without random choices, is left out.
    /// </summary>
    /// <exception cref="UsageException">A setting is given in both ways.</exception>
    public static IReadOnlyDictionary<string, string> Merge(
        IReadOnlyDictionary<string, string> named,
        IEnumerable<TypedSetting> typed,
        ParserFamily family
    )
    {
        Dictionary<string, string> merged = new(named);
        foreach ((Setting setting, string propertyName, object? value) in typed)
        {
            if (value is not null && family.TakesSetting(setting.Name) && !merged.TryAdd(setting.Name, ToText(value)))
            {
                throw new UsageException(
                    $"{propertyName} and Settings[\"{setting.Name}\"] are one option; give only one"
                );
            }
        }

        return merged;
    }

    /// <summary>
    /// Makes the wording that names a setting by its property, unless the caller has given it by name.
    /// </summary>
    public static LibraryWording CreateWording(
        IReadOnlyDictionary<string, string> named,
        IEnumerable<TypedSetting> typed
    ) =>
        new(name =>
        {
            if (
                !named.ContainsKey(name)
                && typed.FirstOrDefault(entry => entry.Setting.Name == name) is { Setting: not null } property
            )
            {
                return property.PropertyName;
            }

            return ParserFamilies.AllSettings.Any(setting => setting.Name == name) ? $"Settings[\"{name}\"]" : null;
        });

    private static string ToText(object value) => Convert.ToString(value, CultureInfo.InvariantCulture)!;
}
