using System.Globalization;
using Espalier.Evaluation;
using Espalier.Formats;
using Espalier.Parsers;

namespace Espalier.Cli.Experiments;

/// <summary>Some trees of a treebank.</summary>
internal sealed record Part(string[] Paths, InputChoice Input);

/// <summary>
/// What systems learn from and are scored on. <paramref name="Parameters"/> is a file of scoring rules.
/// </summary>
internal sealed record Dataset(string Name, Part? Train, Part? Dev, Part Test, string? Parameters);

/// <summary>A model, trained or given, and a way to parse with it.</summary>
internal sealed record Contender(
    string Name,
    string? Parser,
    string? Model,
    SortedDictionary<string, string> Training,
    SortedDictionary<string, string> Parsing
)
{
    /// <summary>The options of parsing that are not settings of a parser's search.</summary>
    private static readonly string[] Common = ["beam", "retag", "morphology"];

    public ParseOptions Options =>
        new()
        {
            Beam =
                !Parsing.TryGetValue("beam", out string? beam) ? null
                : int.TryParse(beam, CultureInfo.InvariantCulture, out int width) ? width
                : 0,
            Retag = IsOn("retag"),
            Settings = Parsing.Where(pair => !Common.Contains(pair.Key)).ToDictionary(),
            WantsMorphology = false,
            WantsConfidence = false,
        };

    /// <summary>Whether morphology and lemmas are given along with the tags.</summary>
    public bool GetsMorphology => IsOn("morphology");

    private bool IsOn(string key) =>
        Parsing.GetValueOrDefault(key, "no") is ("yes" or "no") and var value
            ? value == "yes"
            : throw new UsageException($"{key} must be true or false");
}

/// <summary>An experiment file, checked as a whole before any work starts.</summary>
internal sealed record Design(string? Title, Dataset[] Datasets, Contender[] Contenders)
{
    /// <param name="path">The TOML file.</param>
    /// <param name="folder">What the paths in it are relative to.</param>
    public static Design Read(string path, string folder)
    {
        Toml file = Toml.Read(path).Only("title", "data", "system");
        Contender[] contenders = [.. file.Required("system").Each.SelectMany(system => ContendersOf(system, folder))];
        return new(
            file["title"]?.AsText,
            [
                .. file.Required("data")
                    .Each.Select(data => DatasetOf(data, folder, contenders.Any(one => one.Parser is not null))),
            ],
            contenders
        );
    }

    private static string Existing(Toml value, string folder) =>
        Path.Combine(folder, value.AsText) is var path && Path.Exists(path)
            ? path
            : throw value.Location.Error($"there is no {path}; --data names the folder that paths start from");

    private static Dataset DatasetOf(Toml data, string folder, bool needsTraining)
    {
        data.Only("name", "train", "dev", "test", "params");
        string? parameters = data["params"] is { } file ? Existing(file, folder) : null;
        _ = parameters is null ? null : ScoringRules.Load(parameters);
        return new(
            data["name"]?.AsText ?? "",
            needsTraining ? PartOf(data.Required("train"), folder) : null,
            data["dev"] is { } dev ? PartOf(dev, folder) : null,
            PartOf(data.Required("test"), folder),
            parameters
        );
    }

    private static Part PartOf(Toml part, string folder)
    {
        Toml table = part.Members is null
            ? new(part.Location, Members: new() { ["path"] = part })
            : part.Only("path", "from", "encoding", "split", "range", "min-length", "max-length");
        int? Number(string key) =>
            table[key] is not { } value ? null
            : int.TryParse(value.AsText, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number
            : throw value.Location.Error($"{key} must be a whole number");
        InputChoice input = new()
        {
            From = table["from"]?.AsText,
            Encoding = table["encoding"]?.AsText,
            Split = table["split"]?.AsText,
            Range = table["range"]?.AsText,
            MinLength = Number("min-length"),
            MaxLength = Number("max-length"),
        };
        table.Checking(() =>
            (input.ToSelection().Apply([]).Count(), input.From is null ? null : Format.Named(input.From))
        );
        return new([.. table.Required("path").Each.Select(path => Existing(path, folder))], input);
    }

    private static IEnumerable<Contender> ContendersOf(Toml system, string folder)
    {
        system.Only("name", "parser", "model", "train", "parse");
        if (system["model"] is not null && (system["parser"] ?? system["train"]) is { } both)
        {
            throw both.Location.Error("a system has a model, or else a parser to train; not both");
        }

        string? model =
            system["model"] is not { } given ? null
            : ModelNames.FileOf(given.AsText) is null ? given.AsText
            : Existing(given, folder);
        Toml[] parsers = model is null ? [.. system.Required("parser").Each] : [system["model"]!];
        foreach (Toml parser in parsers)
        {
            Family family = parser.Checking(() =>
                Families.Named(model is null ? parser.AsText : ModelNames.Load(model).Info.Family)
            );
            foreach (Choice training in Choices(system["train"], folder))
            {
                (system["train"] ?? system).Checking(() => family.Resolve(training.Values));
                foreach (Choice parsing in Choices(system["parse"], folder))
                {
                    string?[] names =
                    [
                        system["name"]?.AsText,
                        parsers.Length > 1 || system["name"] is null ? parser.AsText : null,
                        .. training.Varied,
                        .. parsing.Varied,
                    ];
                    Contender contender = new(
                        string.Join(", ", names.OfType<string>()),
                        model is null ? family.Name : null,
                        model,
                        training.Values,
                        parsing.Values
                    );
                    yield return (system["parse"] ?? system).Checking(() =>
                    {
                        family.CheckForParsing(contender.Options);
                        return (contender, contender.GetsMorphology).contender;
                    });
                }
            }
        }
    }

    /// <summary>Each way to take one value from every list in a table.</summary>
    private static IEnumerable<Choice> Choices(Toml? table, string folder) =>
        (table?.AsTable ?? []).Aggregate(
            (IEnumerable<Choice>)[new(new(StringComparer.Ordinal), [])],
            (sofar, option) =>
                from before in sofar
                from value in table!.Required(option.Key).Each
                select new Choice(
                    new(before.Values, StringComparer.Ordinal)
                    {
                        [option.Key] = Families.NamesFile(option.Key) ? Existing(value, folder) : value.AsText,
                    },
                    option.Value.Items is null ? before.Varied : [.. before.Varied, $"{option.Key} {value.AsText}"]
                )
        );

    private sealed record Choice(SortedDictionary<string, string> Values, string[] Varied);
}
