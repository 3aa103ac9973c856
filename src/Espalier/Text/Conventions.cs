using System.Collections.Frozen;

namespace Espalier.Text;

/// <summary>
/// How a treebank cuts text into words. A model carries those of the treebank that it was trained on.
/// </summary>
internal sealed record Conventions
{
    // Abbreviations that stand before a name or a number, and so never end a sentence. English, Dutch, German.
    private static readonly FrozenSet<string> Titles = Words(
        "mr. mrs. ms. dr. prof. st. mt. gen. sen. rep. gov. rev. lt. col. capt. sgt. vs. cf. e.g. i.e. fig. figs. vol. pp. approx.",
        "drs. ir. ing. ds. dhr. mevr. mej. mgr. nr. blz. bijv. bv. b.v. ca. o.a. o.m. d.w.z. m.b.t. t.a.v. i.p.v. zgn. resp.",
        "hr. fr. bzw. z.b. d.h. u.a. vgl. sog. ggf. evtl. inkl. abb. bspw."
    );

    private static readonly FrozenSet<string> CommonAbbreviations = Words(
        "etc. inc. corp. ltd. co. jr. sr. al. dept. ave. blvd. feb. apr. aug. sep. sept. oct. nov. dec.",
        "enz. jl. mln. mld. pct. nl. usw. mio. mrd. str."
    );

    private static readonly FrozenSet<string> CommonStarters = Words(
        "the he she it they we i this that but in there de het een hij zij ze wij ik dat dit maar er der die das ein sie es wir ich aber"
    );

    /// <summary>For text that no model is going to read.</summary>
    public static Conventions Default { get; } = new();

    /// <summary>Words that end in a full stop or start with an apostrophe, in lower case.</summary>
    public IReadOnlySet<string> WholeWords { get; init; } = Words("'s 't 'n 'm 'k 'r");

    /// <summary>Words, in lower case, that have a capital only at the start of a sentence.</summary>
    public IReadOnlySet<string> Starters { get; init; } = CommonStarters;

    /// <summary>Whether <i>don't</i> is <i>do</i> and <i>n't</i>, as in the Penn Treebank.</summary>
    public bool SplitsClitics { get; init; }

    /// <summary>Whether <i>long-term</i> is three words.</summary>
    public bool SplitsHyphens { get; init; }

    /// <summary>Whether <i>3.</i> is one word, as in German.</summary>
    public bool HasDottedOrdinals { get; init; }

    public static bool IsTitle(string folded) => Titles.Contains(folded);

    public static Conventions Learn(IEnumerable<Sentence> sentences)
    {
        Dictionary<string, int> inside = new(StringComparer.Ordinal);
        Dictionary<string, int> first = new(StringComparer.Ordinal);
        foreach (Sentence sentence in sentences)
        {
            int position = 0;
            foreach (string word in sentence.Tokens.Select(token => WordForms.Normalize(token.Word)))
            {
                Dictionary<string, int> counts = position == 0 ? first : inside;
                counts[word] = counts.GetValueOrDefault(word) + 1;
                position += word.Any(char.IsLetterOrDigit) ? 1 : 0;
            }
        }

        int Count(Func<string, bool> test) => inside.Where(pair => test(pair.Key)).Sum(pair => pair.Value);
        bool IsWhole(string word) =>
            word.Any(char.IsLetter)
            && (word[^1] == '.' || word[0] == '\'')
            && inside[word] > inside.GetValueOrDefault(word.Trim('.', '\''));

        return new Conventions
        {
            WholeWords = inside.Keys.Where(IsWhole).Select(WordForms.Fold).Union(Default.WholeWords).ToHashSet(),
            Starters = first
                .Where(pair =>
                    pair.Value >= 3 && char.IsUpper(pair.Key[0]) && pair.Value > 2 * inside.GetValueOrDefault(pair.Key)
                )
                .Select(pair => WordForms.Fold(pair.Key))
                .Where(inside.ContainsKey)
                .Union(CommonStarters)
                .ToHashSet(),
            SplitsClitics =
                Count(word => word is "n't" or "'re" or "'ve" or "'ll")
                > Count(word => word.Length > 3 && word.EndsWith("n't", StringComparison.Ordinal)),
            SplitsHyphens =
                Count(word => word == "-")
                > 2 * Count(word => word.Length > 2 && word.AsSpan(1, word.Length - 2).Contains('-')),
            HasDottedOrdinals =
                Count(word => word is [_, '.'] or [_, _, '.'] && word[..^1].All(char.IsAsciiDigit)) * 3000L
                > Count(_ => true),
        };
    }

    /// <summary>Whether a word that ends in a full stop is known to own it.</summary>
    public bool IsAbbreviation(string folded) =>
        WholeWords.Contains(folded) || Titles.Contains(folded) || CommonAbbreviations.Contains(folded);

    private static FrozenSet<string> Words(params string[] lists) =>
        lists.SelectMany(list => list.Split(' ')).ToFrozenSet(StringComparer.Ordinal);
}
