using System.Text;
using System.Text.Json.Nodes;
using Espalier.IO;

namespace Espalier.Native;

/// <summary>Reading, writing and scoring many trees.</summary>
internal static class TreebankOperations
{
    /// <summary>Gives a cursor over the trees in a file, a folder or a stream.</summary>
    public static long Read(Request request)
    {
        ReadOptions options = new()
        {
            Format = request.FindString("format"),
            Encoding = request.FindString("encoding") is { } name ? FindEncoding(name) : null,
        };
        IEnumerable<Tree> trees = request.FindPointer("callback") is { } callback
            ? Treebank.Read(new CallbackStream(callback), options)
            : Treebank.Read(request.GetString("path"), options);
        if (request.FindString("transform") is { } transforms)
        {
            trees = Treebank.Transform(trees, transforms);
        }

        return Handles.Add(new TreeCursor(trees));
    }

    public static JsonNode? Write(Request request)
    {
        request.GetObject<TreeWriter>("writer").Write(request.GetTrees("trees"));
        return null;
    }

    public static JsonNode? FinishWriting(Request request)
    {
        request.GetObject<TreeWriter>("writer").Finish();
        return null;
    }

    public static JsonObject Evaluate(Request request)
    {
        var accuracy = Accuracy.Of(
            request.GetTrees("gold"),
            request.GetTrees("parses"),
            request.FindString("parameters")
        );
        return new JsonObject
        {
            ["sentences"] = accuracy.Sentences,
            ["precision"] = accuracy.Precision,
            ["recall"] = accuracy.Recall,
            ["f1"] = accuracy.F1,
            ["disc_f1"] = accuracy.DiscontinuousF1,
            ["exact"] = accuracy.ExactMatch,
            ["tags"] = accuracy.Tags,
        };
    }

    private static Encoding FindEncoding(string name) =>
        TextDecoder.FindEncoding(name) ?? throw new ArgumentException($"unknown encoding {InputLocation.Quote(name)}");
}
