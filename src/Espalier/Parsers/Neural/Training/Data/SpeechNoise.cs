using Espalier.Numerics;
using Espalier.Transforms.Heads;

namespace Espalier.Parsers.Neural.Training.Data;

/// <summary>
/// Data augmentation that shows sentences as transcripts of speech have them: without punctuation, and with words that
/// are said twice. The Switchboard corpus puts the first saying under a phrase EDITED (Meteer and others 1995), and
/// words are only repeated if the treebank has such phrases.
/// </summary>
/// <param name="rate">The share of sentences that are changed.</param>
/// <param name="treebank">The gold trees.</param>
/// <param name="heads">Marks the heads of new phrases.</param>
internal sealed class SpeechNoise(double rate, IReadOnlyList<Tree> treebank, HeadFinder heads)
{
    private const string ReparandumLabel = "EDITED";

    /// <summary>Longer sentences are mostly written ones, and are left as they are.</summary>
    private const int MaxLength = 45;

    private const double ShareWithoutPunctuation = 0.75;
    private const double ShareWithRepetition = 0.5;

    /// <summary>Speakers mostly repeat function words, and those are short.</summary>
    private const int MaxFirstWordLength = 4;

    /// <summary>How many words are repeated; each entry is equally likely.</summary>
    private static readonly int[] RepetitionLengths = [1, 1, 1, 1, 2, 2, 3];

    /// <summary>In these phrases a reparandum is the first child. It stands before any other phrase.</summary>
    private static readonly string[] PhrasesThatHoldReparandum = ["S", "NP"];

    private readonly bool repeatsWords =
        rate > 0 && treebank.Any(tree => tree.Constituents.Any(phrase => phrase.Label == ReparandumLabel));

    /// <summary>Returns a tree whose heads are marked, or by chance a changed one.</summary>
    public Tree Apply(Tree tree, Rng rng)
    {
        if (rate == 0 || tree.Length > MaxLength || !rng.NextBoolean(rate))
        {
            return tree;
        }

        if (rng.NextBoolean(ShareWithoutPunctuation))
        {
            tree = RemovePunctuation(tree);
        }

        return repeatsWords && rng.NextBoolean(ShareWithRepetition) ? RepeatWords(tree, rng) : tree;
    }

    private static Tree RemovePunctuation(Tree tree)
    {
        TreeDraft draft = new(tree);
        foreach (Node word in tree.Words)
        {
            draft[word].IsRemoved = word.Token!.Word is "," or "." or "?" or "!" or ";" or ":" && !word.IsHead;
        }

        return draft.Words.TrueForAll(word => word.IsRemoved) ? tree : draft.ToTree();
    }

    /// <summary>Whether a word is short, and starts a phrase that goes on after it.</summary>
    private static bool CanStartRepetition(Node word) =>
        word.Token!.Word.Length <= MaxFirstWordLength
        && word.Token.Word.All(char.IsLetter)
        && FindPhraseFrom(word, length: 1) is not null;

    /// <summary>The lowest continuous phrase that starts with a word, and has more than so many words.</summary>
    private static Node? FindPhraseFrom(Node word, int length) =>
        word
            .Ancestors.TakeWhile(phrase => phrase.Parent is not null && phrase.FirstPosition == word.Index)
            .FirstOrDefault(phrase => phrase.WordCount > length && !phrase.IsDiscontinuous);

    /// <summary>Copies a node with as much below it as lies before a position. New words go to a list.</summary>
    private static void CopyBefore(int end, Node node, DraftNode parent, TreeDraft draft, List<DraftNode> words)
    {
        if (node.IsWord)
        {
            words.Add(new DraftNode(label: "", node.Token) { Parent = parent, Function = node.Function });
            return;
        }

        DraftNode copy = draft.AddPhrase(node.Label, parent);
        copy.Function = node.Function;
        foreach (Node child in node.Children.Where(child => child.FirstPosition < end))
        {
            CopyBefore(end, child, copy, draft, words);
        }
    }

    private Tree RepeatWords(Tree tree, Rng rng)
    {
        Node[] starts = [.. tree.Nodes.Where(node => node.IsWord && CanStartRepetition(node))];
        if (starts.Length == 0)
        {
            return tree;
        }

        Node first = starts[rng.Next(starts.Length)];
        int length = RepetitionLengths[rng.Next(RepetitionLengths.Length)];
        int end = first.Index + length;
        Node? phrase = FindPhraseFrom(first, length);
        if (phrase is null || phrase.Descendants.Any(node => node.IsDiscontinuous && node.FirstPosition < end))
        {
            return tree;
        }

        bool goesInside = PhrasesThatHoldReparandum.Contains(phrase.Label) || phrase.Parent == tree.Root;
        TreeDraft draft = new(tree);
        DraftNode reparandum = draft.AddPhrase(ReparandumLabel, draft[goesInside ? phrase : phrase.Parent!]);
        List<DraftNode> copiedWords = [];
        CopyBefore(end, length == 1 ? phrase.Children[0] : phrase, reparandum, draft, copiedWords);
        draft.Words.InsertRange(first.Index, copiedWords);
        return heads.MarkHeads(draft.ToTree());
    }
}
