using System.Text.Json.Nodes;

namespace Espalier.Native;

/// <summary>Describes an exception, so that Python can raise one of the same kind.</summary>
internal static class Errors
{
    /// <summary>What the library's messages name, and what stands for that in Python.</summary>
    private static readonly (string InLibrary, string InPython)[] Names =
    [
        ("ReadOptions.Format = ", "format="),
        ("ReadOptions.Encoding", "encoding="),
        ("Treebank.Transform and", "Tree.transform and"),
        ("a StreamReader", "open(path, encoding=...)"),
    ];

    public static JsonObject Describe(Exception exception)
    {
        string message = exception.Message;
        foreach ((string inLibrary, string inPython) in Names)
        {
            message = message.Replace(inLibrary, inPython, StringComparison.Ordinal);
        }

        return new JsonObject
        {
            ["kind"] = GetKind(exception),
            ["message"] = message,
            ["file"] = (exception as InputException)?.File,
            ["line"] = exception is InputException { Line: > 0 } input ? input.Line : null,
            ["position"] = (exception as QueryException)?.Position,
        };
    }

    private static string GetKind(Exception exception) =>
        exception switch
        {
            InputException => "input",
            QueryException => "query",
            ArgumentException => "value",
            IOException or UnauthorizedAccessException => "system",
            OutOfMemoryException => "memory",
            _ => "other",
        };
}
