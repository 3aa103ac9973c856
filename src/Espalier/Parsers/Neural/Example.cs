using Espalier.Text;
using Espalier.Transforms;

namespace Espalier.Parsers.Neural;

/// <summary>A training sentence, with the right answer to each of the network's questions about each word.</summary>
internal sealed class Example
{
    public Example(
        Sentence sentence,
        HeadOrderedTree tree,
        Lexicon lexicon,
        IReadOnlyDictionary<string, int> wordCounts
    )
    {
        Sentence = sentence;
        Targets = new int[Pointers.Count * sentence.Length];
        Pointers.Derive(tree.Heads, Targets, new int[sentence.Length]);
        Words =
        [
            .. sentence.Tokens.Select(
                (token, i) =>
                {
                    string folded = WordForms.Fold(token.Word);
                    (int tag, int morphology) = lexicon.Tagset.FindGold(token);
                    return new Word(
                        folded,
                        lexicon.WordOf(folded),
                        wordCounts.GetValueOrDefault(folded),
                        tag,
                        lexicon.AnalysisOf(tag, morphology),
                        lexicon.SpineOf(tree.Spines[i]),
                        lexicon.ArcOf(tree.LabelOf(i), tree.Levels[i]),
                        lexicon.Functions.Find(tree.Functions[i].Length > 0 ? tree.Functions[i] : Node.NoLabel)
                    );
                }
            ),
        ];
    }

    public Sentence Sentence { get; }

    public Word[] Words { get; }

    /// <summary>A row for each pointer.</summary>
    public int[] Targets { get; }

    /// <summary>An arc label of -1 is one that the lexicon lacks, and is not learned from.</summary>
    public readonly record struct Word(
        string Folded,
        int Number,
        int Count,
        int Tag,
        int Analysis,
        int Spine,
        int Arc,
        int Function
    );
}
