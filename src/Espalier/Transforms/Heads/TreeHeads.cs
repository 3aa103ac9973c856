using System.Runtime.CompilerServices;
using Espalier.Transforms.Heads;
using Espalier.Transforms.Schemes;

namespace Espalier;

/// <summary>
/// Finds the heads of phrases: by their edge labels, or else by the built-in table for the TIGER, Alpino or Penn
/// scheme, or else as the first child. Punctuation is a head only where there is nothing else. Thread-safe.
/// </summary>
public static class TreeHeads
{
    /// <summary>The head finder of each tree that has been asked about, by its root.</summary>
    private static readonly ConditionalWeakTable<Node, HeadFinder> Finders = [];

    /// <summary>Returns the child that heads a phrase, or null for a word.</summary>
    /// <param name="node">A phrase or a word.</param>
    /// <exception cref="ArgumentNullException"><paramref name="node"/> is null.</exception>
    public static Node? FindHead(this Node node)
    {
        ArgumentNullException.ThrowIfNull(node);
        return node.IsWord ? null : GetFinder(node).ChooseHead(node);
    }

    /// <summary>
    /// Returns the word that is reached by going down from head to head. A word is its own head word.
    /// </summary>
    /// <param name="node">A phrase or a word.</param>
    /// <exception cref="ArgumentNullException"><paramref name="node"/> is null.</exception>
    public static Node FindHeadWord(this Node node)
    {
        ArgumentNullException.ThrowIfNull(node);
        HeadFinder finder = GetFinder(node);
        Node head = node;
        while (!head.IsWord)
        {
            head = finder.ChooseHead(head);
        }

        return head;
    }

    internal static HeadFinder GetFinder(Node node) =>
        Finders.GetValue(
            node.Ancestors.LastOrDefault(node),
            root => new HeadFinder(AnnotationScheme.Detect(root.Descendants.Select(below => below.Label)))
        );
}
