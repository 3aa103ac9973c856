using Espalier.Models;

namespace Espalier.Cli;

/// <summary>Finds the model that a user names. A built-in name goes first; <c>./nl</c> is a file.</summary>
internal static class ModelNames
{
    public static string Default => BuiltInModels.Names[0];

    /// <summary>The path, or null for a built-in model.</summary>
    public static string? FileOf(string name) => BuiltInModels.Names.Contains(name) ? null : name;

    public static Parser Load(string name) => Parser.Load(Read(name), name);

    public static ModelFile Read(string name)
    {
        using Stream? builtIn = FileOf(name) is null ? BuiltInModels.Open(name) : null;
        return builtIn is not null ? ModelFile.Read(builtIn, name)
            : Path.Exists(name) ? ModelFile.Read(name)
            : throw new Location(name).Error(
                $"no such model file; the built-in models are {string.Join(", ", BuiltInModels.Names.Order(StringComparer.Ordinal))}"
            );
    }
}
