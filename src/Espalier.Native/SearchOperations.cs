using System.Text.Json.Nodes;

namespace Espalier.Native;

/// <summary>Compiling and running a query.</summary>
internal static class SearchOperations
{
    public static long Compile(Request request)
    {
        QuerySyntax? syntax = request.FindString("syntax") switch
        {
            null => null,
            "tregex" => QuerySyntax.Tregex,
            "tiger" => QuerySyntax.Tiger,
            "xpath" => QuerySyntax.XPath,
            string name => throw UsageException.ForUnknownName("syntax", name, ["tregex", "tiger", "xpath"]),
        };
        QueryOptions options = new() { Syntax = syntax, Macros = request.FindString("macros") };
        return Handles.Add(Query.Parse(request.GetString("text"), options));
    }

    /// <summary>Gives each hit in a tree as the index of its node, and the indices of the named nodes.</summary>
    public static JsonArray Find(Request request) =>
        request
            .GetObject<Query>("query")
            .Find(request.GetObject<Tree>("tree"))
            .ToArray(hit => new JsonArray(hit.Node.Index, hit.NamedNodes.ToObject(node => node.Index)));
}
