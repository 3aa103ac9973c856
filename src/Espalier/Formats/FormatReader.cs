using Espalier.IO;

namespace Espalier.Formats;

/// <summary>One sentence of the input, with its tree if the format has trees.</summary>
internal readonly record struct Entry(Sentence Sentence, Tree? Tree, Location Location)
{
    public Tree TreeOrFlat => Tree ?? Tree.Flat(Sentence);
}

/// <summary>
/// Reads one format, a sentence at a time. A reader that throws <see cref="Location.BadSentence"/> must be able to go
/// on with the next sentence.
/// </summary>
internal abstract class FormatReader(InputText input, ReadOptions options)
{
    private readonly StringPool strings = new();

    /// <summary>Whether the next sentence may have to be waited for.</summary>
    public virtual bool MayBlock => input.MayBlock;

    protected InputText Input => input;

    /// <summary>The next sentence, or null at the end.</summary>
    public abstract Entry? Read();

    /// <summary>Checks what every reader of trees must check, and builds the tree.</summary>
    protected static Entry Finish(Draft draft, Location location)
    {
        string? problem = draft switch
        {
            { Words.Count: 0 } => "has no words",
            { Words.Count: > Limits.WordsPerSentence } => Limits.TooManyWords,
            { Phrases.Count: > Limits.PhrasesPerSentence } => Limits.TooManyPhrases,
            _ => null,
        };
        Tree tree = problem is null ? draft.ToTree() : throw location.BadSentence(problem);
        return new Entry(tree.Sentence, tree, location);
    }

    /// <summary>For formats in which nodes name each other, and so can form a cycle.</summary>
    protected static void RejectCycle(Draft draft, Location location, Func<DraftNode, string> nameOf)
    {
        if (draft.FindCycle() is { } cycle)
        {
            string path = string.Join(" -> ", cycle.Take(8).Select(nameOf)) + (cycle.Count > 8 ? " -> ..." : "");
            throw location.BadSentence($"the phrases form a cycle: {path} -> {nameOf(cycle[0])}");
        }
    }

    protected string Share(ReadOnlySpan<char> text) => strings.Get(text);

    protected void Warn(Location location, string problem) => options.OnWarning?.Invoke(location.Describe(problem));
}
