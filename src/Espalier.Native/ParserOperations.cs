using System.Text.Json;
using System.Text.Json.Nodes;
using Espalier.IO;

namespace Espalier.Native;

/// <summary>Loading and running a parser.</summary>
internal static class ParserOperations
{
    public static JsonObject Load(Request request)
    {
        Parser parser = Parser.Load(request.GetString("path"));
        ModelDescription description = parser.Description;
        return new JsonObject
        {
            ["handle"] = Handles.Add(parser),
            ["family"] = description.Family,
            ["settings"] = description.Settings.ToObject(value => value),
            ["tags"] = description.Tags.ToArray(tag => tag),
            ["predicts_lemmas"] = description.PredictsLemmas,
        };
    }

    /// <summary>Gives a list of trees for each text. The sentences of all texts share batches.</summary>
    public static JsonArray ParseTexts(Request request)
    {
        Parser parser = request.GetObject<Parser>("parser");
        Sentence[][] texts = [.. request.GetList("texts").Select(text => parser.Segment(text.GetString()!).ToArray())];
        Queue<Tree> trees = new(parser.ParseMany(texts.SelectMany(sentences => sentences), ReadOptions(request)));
        return texts.ToArray(sentences => ToHandles(CodePointOffsets.Convert(sentences.Select(_ => trees.Dequeue()))));
    }

    /// <summary>
    /// Gives a tree for each sentence, which is a list of words, each with its tag, lemma and morphology.
    /// </summary>
    public static JsonArray ParseSentences(Request request)
    {
        Sentence[] sentences = [.. request.GetList("sentences").Select(ReadSentence)];
        Tree[] trees = [.. request.GetObject<Parser>("parser").ParseMany(sentences, ReadOptions(request))];
        return ToHandles(trees);
    }

    /// <summary>Gives a cursor over the trees of the running text in a file or a stream.</summary>
    public static long ParseStream(Request request)
    {
        Parser parser = request.GetObject<Parser>("parser");
        ParseOptions options = ReadOptions(request);
        Stream text = request.FindPointer("callback") is { } callback
            ? new CallbackStream(callback)
            : FileSystem.OpenRead(request.GetString("path"));
        return Handles.Add(new TreeCursor(CodePointOffsets.Convert(parser.ParseStream(text, options))));
    }

    private static JsonArray ToHandles(IEnumerable<Tree> trees) => trees.ToArray(tree => Handles.Add(tree));

    private static ParseOptions ReadOptions(Request request) => new() { Threads = request.FindInteger("threads") };

    private static Sentence ReadSentence(JsonElement words)
    {
        Token[] tokens = [.. words.EnumerateArray().Select(ReadToken)];
        return tokens.Length > 0 && tokens.All(token => token.Word.Length > 0)
            ? new Sentence(tokens)
            : throw new ArgumentException("a sentence needs at least one word, and no word may be empty");
    }

    private static Token ReadToken(JsonElement word) =>
        word.ValueKind == JsonValueKind.String
            ? new Token(word.GetString()!)
            : new Token(word[0].GetString() ?? "")
            {
                Tag = word[1].GetString(),
                Lemma = word[2].GetString(),
                Morphology = word[3].GetString(),
            };
}
