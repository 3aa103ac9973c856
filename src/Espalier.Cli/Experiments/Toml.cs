using System.Globalization;
using Espalier.IO;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Espalier.Cli.Experiments;

/// <summary>
/// A value in a TOML file, with its line: a text, a list or a table. Numbers and truth values are kept as the command
/// line would spell them.
/// </summary>
internal sealed record Toml(
    Location Location,
    string? Text = null,
    List<Toml>? Items = null,
    Dictionary<string, Toml>? Members = null
)
{
    /// <summary>A list's items, or else this alone.</summary>
    public IReadOnlyList<Toml> Each => Items ?? [this];

    public string AsText => Text ?? throw Location.Error("expected one text or number here");

    public Dictionary<string, Toml> AsTable => Members ?? throw Location.Error("expected a table here");

    public Toml? this[string key] => AsTable.GetValueOrDefault(key);

    public static Toml Read(string path)
    {
        using InputText input = InputText.Open(path);
        DocumentSyntax document = SyntaxParser.Parse(input.ReadToEnd(), path);
        Location At(SourceSpan span) => new(path, span.Start.Line + 1);
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            throw At(error.Span).Error($"malformed TOML: {error.Message}");
        }

        static string[] NamesOf(KeySyntax? key) =>
            [
                .. key!
                    .DotKeys.Select(item => item.Key)
                    .Prepend(key.Key)
                    .Select(part =>
                        part is StringValueSyntax quoted ? quoted.Value! : ((BareKeySyntax)part!).Key!.Text!
                    ),
            ];

        // A name in the middle of a key means the last table of that name.
        static Toml Inside(Toml table, string[] names, Location location) =>
            names.Aggregate(
                table,
                (outer, name) =>
                    (outer.AsTable[name] = outer[name] ?? new(location, Members: [])).Each is [.., var last]
                        ? last
                        : throw location.Error("expected a table here")
            );

        Toml Filled(Toml table, IEnumerable<KeyValueSyntax> pairs)
        {
            foreach (KeyValueSyntax pair in pairs)
            {
                string[] names = NamesOf(pair.Key);
                Inside(table, names[..^1], At(pair.Span)).AsTable[names[^1]] = ValueOf(pair.Value!);
            }

            return table;
        }

        Toml ValueOf(ValueSyntax value) =>
            value switch
            {
                ArraySyntax list => new(At(value.Span), Items: [.. list.Items.Select(item => ValueOf(item.Value!))]),
                InlineTableSyntax table => Filled(
                    new(At(value.Span), Members: []),
                    table.Items.Select(item => item.KeyValue!)
                ),
                StringValueSyntax text => new(At(value.Span), text.Value),
                BooleanValueSyntax flag => new(At(value.Span), flag.Value ? "yes" : "no"),
                IntegerValueSyntax number => new(At(value.Span), number.Value.ToString(CultureInfo.InvariantCulture)),
                FloatValueSyntax number => new(At(value.Span), number.Value.ToString(CultureInfo.InvariantCulture)),
                _ => throw At(value.Span).Error("a date has no meaning here"),
            };

        Toml root = Filled(new(new(path), Members: []), document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            (string[] names, Location location) = (NamesOf(table.Name), At(table.Span));
            if (table is TableArraySyntax && Inside(root, names[..^1], location) is var outer)
            {
                (outer.AsTable[names[^1]] = outer[names[^1]] ?? new(location, Items: [])).Items?.Add(
                    new(location, Members: [])
                );
            }

            Filled(Inside(root, names, location), table.Items);
        }

        return root;
    }

    public Toml Required(string key) =>
        this[key] is { Each.Count: > 0 } value ? value : throw Location.Error($"{Location.Quote(key)} is missing");

    /// <summary>This table, if it has no other keys than these.</summary>
    public Toml Only(params string[] keys) =>
        AsTable.Keys.Except(keys).FirstOrDefault() is { } stray
            ? throw AsTable[stray].Location.Error(UsageException.Unknown("key", stray, keys).Message)
            : this;

    /// <summary>Makes a fault that would be one of usage on the command line a fault at this line.</summary>
    public T Checking<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (UsageException e)
        {
            throw Location.Error(e.Message, e);
        }
    }
}
