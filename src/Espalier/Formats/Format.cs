using Espalier.IO;

namespace Espalier.Formats;

/// <summary>A format, and the table of them all.</summary>
internal sealed class Format
{
    public static readonly Format Export = new("export", [".export", ".negra"], (i, o) => new ExportReader(i, o), new ExportWriter(4));
    public static readonly Format Export3 = new("export3", [], (i, o) => new ExportReader(i, o), new ExportWriter(3));
    public static readonly Format Discbracket = new("discbracket", [".discbracket", ".dbr"], (i, o) => new BracketReader(i, o, numbered: true), new BracketWriter(numbered: true));
    public static readonly Format Tagged = new("tagged", [".tagged"], (i, o) => new TokensReader(i, o, tagged: true), new TokensWriter(tagged: true)) { HasTrees = false };
    public static readonly Format Tokens = new("tokens", [".tokens", ".tok"], (i, o) => new TokensReader(i, o, tagged: false), new TokensWriter(tagged: false)) { HasTrees = false };
    public static readonly Format Text = new("text", [], (i, o) => new RunningTextReader(i, o), new TokensWriter(tagged: false)) { HasTrees = false };

    private readonly string[] extensions;

    private Format(string name, string[] extensions, Func<InputText, ReadOptions, FormatReader> createReader, FormatWriter writer) =>
        (Name, this.extensions, CreateReader, Writer) = (name, extensions, createReader, writer);

    public static IReadOnlyList<Format> All { get; } = [Export, Export3, Discbracket, Tagged, Tokens, Text];

    public string Name { get; }

    /// <summary>Whether reading gives trees, and not just sentences.</summary>
    public bool HasTrees { get; private init; } = true;

    public Func<InputText, ReadOptions, FormatReader> CreateReader { get; }

    public FormatWriter Writer { get; }

    public static Format Named(string name) =>
        All.FirstOrDefault(format => format.Name == name) ?? throw UsageException.Unknown("format", name, All.Select(format => format.Name));

    /// <summary>The format that a file's extension stands for, looking through <c>.gz</c>.</summary>
    public static Format? OfPath(string? path)
    {
        string? extension = Path.GetExtension(IsGzip(path) ? Path.GetFileNameWithoutExtension(path) : path);
        return All.FirstOrDefault(format => format.extensions.Contains(extension, StringComparer.OrdinalIgnoreCase));
    }

    public static bool IsGzip(string? path) => path?.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) == true;

    public override string ToString() => Name;
}
