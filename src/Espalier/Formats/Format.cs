using Espalier.IO;

namespace Espalier.Formats;

/// <summary>A format, and the table of them all.</summary>
internal sealed class Format
{
    public static readonly Format Export = new(
        "export",
        ".export .negra",
        Layers.OfTreebanks,
        (i, o) => new ExportReader(i, o),
        new ExportWriter(4)
    );
    public static readonly Format Export3 = new(
        "export3",
        "",
        Layers.OfTreebanks & ~Layers.Lemmas,
        (i, o) => new ExportReader(i, o),
        new ExportWriter(3)
    );
    public static readonly Format Discbracket = new(
        "discbracket",
        ".discbracket .dbr",
        Layers.Phrases | Layers.Tags,
        (i, o) => new BracketReader(i, o, numbered: true),
        new BracketWriter(numbered: true)
    );
    public static readonly Format Bracket = new(
        "bracket",
        ".bracket .mrg .ptb .penn .tree",
        Layers.Phrases | Layers.Tags,
        (i, o) => new BracketReader(i, o, numbered: false),
        new BracketWriter(numbered: false)
    );
    public static readonly Format Tiger = new(
        "tiger",
        ".xml .tiger",
        Layers.OfTreebanks,
        (i, o) => new TigerReader(i, o),
        new TigerWriter()
    );
    public static readonly Format Alpino = new(
        "alpino",
        ".alpino",
        Layers.OfTreebanks,
        (i, o) => new AlpinoReader(i, o),
        new AlpinoWriter()
    );
    public static readonly Format Json = new(
        "json",
        ".json .jsonl",
        Layers.OfTreebanks | Layers.ScoresAndOffsets,
        (i, o) => new JsonReader(i, o),
        new JsonWriter()
    );
    public static readonly Format Conllu = new(
        "conllu",
        ".conllu",
        Layers.OfWords | Layers.EdgeLabels | Layers.Ids | Layers.Comments,
        (i, o) => new ConllReader(i, o),
        new ConllWriter(universal: true)
    );
    public static readonly Format Conllx = new(
        "conllx",
        ".conllx .conll",
        Layers.OfWords | Layers.EdgeLabels,
        (i, o) => new ConllReader(i, o),
        new ConllWriter(universal: false)
    );
    public static readonly Format Tagged = new(
        "tagged",
        ".tagged",
        Layers.Tags,
        (i, o) => new TokensReader(i, o, tagged: true),
        new TokensWriter(tagged: true)
    );
    public static readonly Format Tokens = new(
        "tokens",
        ".tokens .tok",
        Layers.None,
        (i, o) => new TokensReader(i, o, tagged: false),
        new TokensWriter(tagged: false)
    );
    public static readonly Format Text = new(
        "text",
        "",
        Layers.None,
        (i, o) => new RunningTextReader(i, o),
        new TokensWriter(tagged: false)
    );

    private readonly string[] extensions;

    private Format(
        string name,
        string extensions,
        Layers holds,
        Func<InputText, ReadOptions, FormatReader> createReader,
        FormatWriter writer
    ) =>
        (Name, this.extensions, Holds, CreateReader, Writer) = (
            name,
            extensions.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            holds,
            createReader,
            writer
        );

    public static IReadOnlyList<Format> All { get; } =
    [Export, Export3, Discbracket, Bracket, Tiger, Alpino, Json, Conllu, Conllx, Tagged, Tokens, Text];

    public string Name { get; }

    /// <summary>What survives writing and reading, besides the words.</summary>
    public Layers Holds { get; }

    /// <summary>Whether reading gives trees, and not just sentences.</summary>
    public bool HasTrees => Holds.HasFlag(Layers.Phrases);

    /// <summary>
    /// Whether writing needs heads, which are better found with a whole treebank in view than by the writer.
    /// </summary>
    public bool NeedsHeads => Writer is ConllWriter;

    public Func<InputText, ReadOptions, FormatReader> CreateReader { get; }

    public FormatWriter Writer { get; }

    public static Format Named(string name) =>
        All.FirstOrDefault(format => format.Name == name)
        ?? throw UsageException.Unknown("format", name, All.Select(format => format.Name));

    /// <summary>The format that a file's extension stands for, looking through <c>.gz</c>.</summary>
    public static Format? OfPath(string? path) =>
        All.FirstOrDefault(format => format.extensions.Contains(ExtensionOf(path)));

    /// <summary>In lower case, and looking through <c>.gz</c>; empty if there is none.</summary>
    public static string ExtensionOf(string? path) =>
        Path.GetExtension(OutputText.IsGzip(path) ? Path.GetFileNameWithoutExtension(path) : path)?.ToLowerInvariant()
        ?? "";

    /// <summary>
    /// The format to write: the one named, or else that of the path's extension, or else discbracket.
    /// </summary>
    public static Format ForOutput(string? name, string? path) =>
        name is null ? OfPath(path) ?? Discbracket : Named(name);

    public override string ToString() => Name;
}
