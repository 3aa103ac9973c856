using Espalier.Transforms;
using static Espalier.Parsers.PseudoProjective.Lexicalized.BackOff;

namespace Espalier.Parsers.PseudoProjective.Lexicalized;

/// <summary>A word or a phrase, with all that the rest of the tree may depend on.</summary>
/// <param name="Word">Its head word, as an atom.</param>
/// <param name="Tag">That word's tag.</param>
/// <param name="Parent">The label of the phrase that it is made for, or -1 for a word and for the root.</param>
internal readonly record struct Constituent(int Word, int Tag, int Parent)
{
    // While it grows, also its head child, its two latest children, and whether the left side is done.
    public int HeadChild { get; init; }

    public int Last { get; init; }

    public int BeforeLast { get; init; }

    public bool GrowsRight { get; init; }
}

/// <summary>
/// How a tree is generated, after Charniak (2000). A phrase knows its head word, its tag and its parent's label. It
/// picks its head child, and then children outward until it stops, first on the left, each given the two before. Each
/// such child picks a tag and a word for its own head. Training and parsing both tell this one story, bottom-up over
/// binarized rules. Stored models hold hashes of the contexts, so those must not change.
/// </summary>
internal sealed class Story
{
    private const int Stop = -1;
    private const int Start = -2;

    private readonly XBarRule[] rules;
    private readonly int[] categories;
    private readonly int[] chains;
    private readonly IEvents events;
    private readonly double anySymbol;

    public Story(Backbone backbone, IEvents events)
    {
        (rules, this.events, anySymbol) = (backbone.Rules, events, 1.0 / backbone.Labels.Length);
        Symbols labels = new(backbone.Labels[..backbone.PhraseCount]);
        categories =
        [
            .. backbone.Labels.Select(
                (label, symbol) =>
                    symbol < backbone.PhraseCount && Binarizer.IsStep(label)
                        ? Math.Max(0, labels.Find(Binarizer.CategoryOf(label)))
                        : symbol
            ),
        ];
        chains = [.. rules.Select(rule => rule.Right < 0 ? labels.Add(rule.Label) : categories[rule.Parent])];
    }

    /// <summary>For a step of binarization the phrase that it is part of; for any other symbol, itself.</summary>
    public int CategoryOf(int symbol) => categories[symbol];

    public bool IsStep(int symbol) => categories[symbol] != symbol;

    /// <summary>Makes a finished child the head of a new phrase, and returns the probability of that choice.</summary>
    public double Begin(int rule, in Constituent head, int parent, out Constituent phrase)
    {
        (int label, int child) = (
            categories[rules[rule].Parent],
            rules[rule].HasHeadRight ? rules[rule].Right : rules[rule].Left
        );
        phrase = new(head.Word, head.Tag, parent)
        {
            HeadChild = child,
            Last = Start,
            BeforeLast = Start,
        };
        ulong plain = With(1, label),
            tagged = With(plain, head.Tag);
        return events.Probability(
            (chains[rule] * categories.Length) + child,
            anySymbol * 1e-3,
            plain,
            tagged,
            With(tagged, parent),
            WithWord(tagged, head.Word)
        );
    }

    /// <summary>
    /// Adds the other child of a binary rule, and stops if the rule ends the phrase. Returns the probability.
    /// </summary>
    public double Grow(int rule, ref Constituent phrase)
    {
        (int parent, int left, int right, _, bool isLeft) = rules[rule];
        (int label, bool isLast) = (categories[parent], !IsStep(parent));
        if (isLeft && phrase.GrowsRight)
        {
            return 0;
        }

        double probability = isLeft ? Next(label, left, ref phrase) : 1;
        if (!phrase.GrowsRight && (isLast || !isLeft))
        {
            probability *= Next(label, Stop, ref phrase);
        }

        probability *= isLeft || right < 0 ? 1 : Next(label, right, ref phrase);
        if (isLast)
        {
            probability *= Next(label, Stop, ref phrase);
            phrase = new(phrase.Word, phrase.Tag, phrase.Parent);
        }

        return probability;
    }

    /// <summary>The probability of the tag and the word of the child that a binary rule adds to a phrase.</summary>
    /// <param name="rule">Its number.</param>
    /// <param name="phrase">Has the head.</param>
    /// <param name="child">The other child.</param>
    /// <param name="ofWord">The probability of that one's word given its tag alone.</param>
    public double Depend(int rule, in Constituent phrase, in Constituent child, double ofWord)
    {
        (int parent, int left, int right, _, bool isLeft) = rules[rule];
        ulong own = With(3, isLeft ? left : right),
            placed = With(own, categories[parent], isLeft ? 0 : 1),
            headed = With(placed, phrase.Tag);
        double ofTag =
            child.Parent < 0
                ? 1
                : events.Probability(
                    child.Tag,
                    anySymbol,
                    own,
                    placed,
                    headed,
                    With(headed, phrase.Parent),
                    WithWord(headed, phrase.Word)
                );
        (own, placed) = (With(~own, child.Tag), With(~placed, child.Tag));
        return ofTag
            * events.Probability(
                child.Word,
                ofWord,
                own,
                placed,
                With(placed, phrase.Tag),
                WithWord(placed, phrase.Word)
            );
    }

    /// <summary>The probability of the head of the whole sentence.</summary>
    public double Top(in Constituent root, double ofWord) =>
        events.Probability(root.Tag, anySymbol, With(4, 0)) * events.Probability(root.Word, ofWord, With(5, root.Tag));

    /// <summary>Apart from the contexts that add a symbol of the same number.</summary>
    private static ulong WithWord(ulong context, int word) => With(context, int.MinValue, word);

    private double Next(int label, int child, ref Constituent phrase)
    {
        ulong side = With(2, label, phrase.GrowsRight ? 1 : 0),
            first = With(side, phrase.Last),
            headed = With(first, phrase.HeadChild, phrase.Tag),
            second = With(headed, phrase.BeforeLast);
        double probability = events.Probability(
            child,
            anySymbol,
            side,
            first,
            headed,
            second,
            With(second, phrase.Parent),
            WithWord(headed, phrase.Word)
        );
        phrase = phrase with
        {
            Last = child == Stop ? Start : child,
            BeforeLast = phrase.Last,
            GrowsRight = phrase.GrowsRight || child == Stop,
        };
        return probability;
    }
}
