using Espalier.Numerics;
using Espalier.Transforms;

namespace Espalier.Parsers.Neural;

/// <summary>
/// Makes new training trees by replacing a phrase with one from another tree that has the same label and function, and
/// a head of the same tag and morphology. The result is grammatical if not always sensible, and cannot be learned by
/// heart.
/// </summary>
internal sealed class Grafter(Tree[] marked)
{
    private readonly Dictionary<string, (Tree Tree, Node Phrase)[]> scions = marked
        .SelectMany(tree => Sites(tree).Select(site => (site.Kind, Scion: (tree, site.Phrase))))
        .GroupBy(pair => pair.Kind, pair => pair.Scion)
        .ToDictionary(group => group.Key, group => group.ToArray());

    /// <summary>Null if the tree has no phrase to replace.</summary>
    public Tree? Graft(Tree stock, Rng rng)
    {
        if (Sites(stock).ToArray() is not [_, ..] sites)
        {
            return null;
        }

        (string kind, Node old) = sites[rng.Next(sites.Length)];
        (Tree donor, Node scion) = scions[kind][rng.Next(scions[kind].Length)];
        Draft draft = new(stock),
            given = new(donor);
        (given[scion].Parent, given[scion].IsHead) = (draft[old].Parent, old.IsHead);
        foreach (Node phrase in scion.SelfAndDescendants().Where(node => !node.IsWord))
        {
            draft.Phrases.Add(given[phrase]);
        }

        List<DraftNode> words = given.Words[scion.First..(scion.Last + 1)];
        words.ForEach(word => word.Parent = word.Parent == given.Root ? null : word.Parent);
        draft.Words.RemoveRange(old.First, old.Last - old.First + 1);
        draft.Words.InsertRange(old.First, words);
        return draft.ToTree();
    }

    /// <summary>
    /// The phrases that can be cut out whole: those with nothing in their gaps but the root's punctuation.
    /// </summary>
    private static IEnumerable<(string Kind, Node Phrase)> Sites(Tree tree)
    {
        int[] heads = HeadFinder.HeadWords(tree);
        return from phrase in tree.Constituents
               where phrase.Parent != tree.Root
               where
                   !phrase.IsDiscontinuous
                   || phrase.Last - phrase.First + 1 - phrase.Size
                       == tree.Root.Children.Count(child =>
                           Punctuation.Is(child) && child.First > phrase.First && child.First < phrase.Last
                       )
               let head = tree.Sentence.Tokens[heads[phrase.Index]]
               select (
                   $"{phrase.Label} {phrase.Function} {phrase.Parent?.Label} {head.Tag} {head.Morphology} {phrase.First == 0}",
                   phrase
               );
    }
}
