using Espalier.IO;
using Espalier.Parsers;
using Espalier.Serialization;

namespace Espalier.Cli.Options;

/// <summary>
/// Finds the model that a user names. The name of a built-in model goes before a path, so a file called <c>nl</c> has
/// to be given as <c>./nl</c>.
/// </summary>
internal static class ModelResolver
{
    public static IReadOnlyList<string> BuiltInNames { get; } = ["de", "en", "en-large", "nl"];

    public static string DefaultName => BuiltInModels.Languages[0];

    public static bool IsBuiltIn(string nameOrPath) => BuiltInNames.Contains(nameOrPath);

    /// <summary>Whether the value of a setting of training is the path of a file, and not a built-in model.</summary>
    public static bool NamesFile(string setting, string value)
    {
        bool takesModel = ParserFamilies.AllSettings.Any(known =>
            known.Name == setting && known.ValueSyntax == Setting.ModelSyntax
        );
        return ParserFamilies.IsFileSetting(setting) && !(takesModel && IsBuiltIn(value));
    }

    /// <summary>The path of the model's file, or null for a built-in model.</summary>
    public static string? GetFilePath(string nameOrPath) => IsBuiltIn(nameOrPath) ? null : nameOrPath;

    public static Parser LoadParser(string nameOrPath) => Parser.Load(ReadModelFile(nameOrPath), nameOrPath);

    public static ModelFile ReadModelFile(string nameOrPath)
    {
        if (IsBuiltIn(nameOrPath))
        {
            using Stream builtIn = NativeBuild.IsRunning ? NativeBuild.OpenModel(nameOrPath) : OpenEmbedded(nameOrPath);
            return ModelFile.Read(builtIn, nameOrPath);
        }

        if (!FileSystem.Exists(nameOrPath))
        {
            string builtInNames = string.Join(", ", BuiltInNames);
            throw new InputLocation(nameOrPath).Error($"no such model file; the built-in models are {builtInNames}");
        }

        return ModelFile.Read(nameOrPath);
    }

    private static Stream OpenEmbedded(string name) =>
        name switch
        {
            "de" => GermanModel.Open(),
            "en" => EnglishModel.Open(),
            "en-large" => EnglishLargeModel.Open(),
            _ => DutchModel.Open(),
        };
}
