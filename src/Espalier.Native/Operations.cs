using System.Text.Json.Nodes;

namespace Espalier.Native;

/// <summary>
/// What Python can ask for. A parser, a tree, a query, a reader or a writer goes to and fro as a handle.
/// </summary>
internal static class Operations
{
    public static JsonNode? Run(Request request) =>
        request.GetString("operation") switch
        {
            "load" => ParserOperations.Load(request),
            "identify language" => LanguageIdentifier.Weigh(request.GetString("text")).Choice,
            "parse texts" => ParserOperations.ParseTexts(request),
            "parse sentences" => ParserOperations.ParseSentences(request),
            "parse stream" => ParserOperations.ParseStream(request),
            "read" => TreebankOperations.Read(request),
            "next tree" => request.GetObject<TreeCursor>("cursor").MoveNext() is { } tree ? Handles.Add(tree) : null,
            "start writing" => Handles.Add(new TreeWriter(request.GetString("path"), request.FindString("format"))),
            "write" => TreebankOperations.Write(request),
            "finish writing" => TreebankOperations.FinishWriting(request),
            "evaluate" => TreebankOperations.Evaluate(request),
            "compile query" => SearchOperations.Compile(request),
            "find" => SearchOperations.Find(request),
            "describe tree" => TreeOperations.Describe(request.GetObject<Tree>("tree")),
            "list tokens" => TreeOperations.ListTokens(request.GetObject<Tree>("tree")),
            "format tree" => TreeOperations.Format(request),
            "draw tree" => request.GetObject<Tree>("tree").Draw(request.GetString("medium")),
            "transform tree" => TreeOperations.Transform(request),
            string name => throw new ArgumentException($"unknown operation {name}"),
        };

    public static JsonArray ToArray<T>(this IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);

    public static JsonObject ToObject<T>(this IReadOnlyDictionary<string, T> items, Func<T, JsonNode?> convert) =>
        new(items.Select(pair => KeyValuePair.Create(pair.Key, convert(pair.Value))));
}
