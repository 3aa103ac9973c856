namespace Espalier.Cli;

/// <summary>The models that come with the tool.</summary>
internal static class BuiltInModels
{
    public const string Default = "nl";

    private const string Extension = ".espalier";

    private static string Folder => Path.Join(AppContext.BaseDirectory, "models");

    /// <summary>
    /// The file of a built-in model, or else the path itself. A built-in name goes first; <c>./nl</c> is a file.
    /// </summary>
    public static string PathOf(string nameOrPath)
    {
        string builtIn = Path.Join(Folder, nameOrPath + Extension);
        return nameOrPath.All(char.IsAsciiLetterLower) && File.Exists(builtIn) ? builtIn
            : Path.Exists(nameOrPath) ? nameOrPath
            : throw new Location(nameOrPath).Error(
                $"no such model file; the built-in models are {string.Join(", ", Directory.GetFiles(Folder, "*" + Extension).Select(Path.GetFileNameWithoutExtension).Order(StringComparer.Ordinal))}"
            );
    }
}
