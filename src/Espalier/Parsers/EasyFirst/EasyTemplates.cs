using Espalier.Learning;

namespace Espalier.Parsers.EasyFirst;

/// <summary>
/// The feature sets of Table 1 and section 3.2 in Versley (2014), each on top of the one before. n0 and n1 are the two
/// nodes that an action is about. A node has c (its label), and w, p, m, l and u (its head's word, tag, morphology,
/// lemma and cluster); Lc, Lp, Rc and Rp of its first and last child; and dist and gap, from its head to the next
/// node's and between their edges.
/// </summary>
internal static class EasyTemplates
{
    public const int Before = 2;
    public const int Window = 6;

    public static readonly string[] Attributes =
    [
        "c",
        "w",
        "p",
        "m",
        "l",
        "Lc",
        "Lp",
        "Rc",
        "Rp",
        "dist",
        "gap",
        "u",
        "",
        "",
        "",
        "",
    ];

    public static string[] Named(string name) =>
        [
            .. new[] { Basic(), Medium(), Large() }
                .Take(1 + Array.IndexOf(["basic", "medium", "large"], name))
                .SelectMany(set => set)
                .Distinct(),
        ];

    /// <exception cref="FormatException">A template is malformed.</exception>
    public static Templates Compile(string[] source) =>
        Templates.OverWindow(source, Before, Window - Before - 1, Attributes);

    private static string[] Basic() =>
        [
            .. Over(-2, 3, "A(c p), A(c w), A(c m), A(c l)"),
            .. Over(0, 1, "A(Lc Lp), A(Rc Rp)"),
            .. Over(-1, 2, "A(w) B(w), A(w) B(c), A(c) B(w), A(c) B(c)"),
            .. Over(
                -1,
                1,
                "A(c) B(c) C(c), A(c) B(c) C(p), A(c) B(p) C(c), A(p) B(c) C(c), A(c) B(c) C(w), A(c) B(w) C(c), A(w) B(c) C(c)"
            ),
        ];

    private static string[] Medium() =>
        Templates.List(
            """
            n0(c) n1(c Lc), n0(c) n1(c Lp), n0(c Rc) n1(c), n0(c Rp) n1(c), n1(c Rc) n2(c), n1(c Rp) n2(c), n-1(c) n0(c Lc), n-1(c) n0(c Lp)
            n0(dist c), n0(dist) n1(c), n0(dist p), n0(dist) n1(p), n0(dist w), n0(dist) n1(w)
            n0(gap c), n0(gap) n1(c), n0(gap p), n0(gap) n1(p), n0(gap w), n0(gap) n1(w)
            """
        );

    private static string[] Large() =>
        [
            .. Templates.List(
                "n-1(w) n2(w), n-1(w) n2(c), n-1(c) n2(w), n-1(c) n2(c), n0(w) n2(w), n0(w) n2(c), n0(c) n2(w), n0(c) n2(c)"
            ),
            .. from left in "LR"
            from right in "LR"
            from template in Over(
                -1,
                2,
                $"A(c {left}c) B(c {right}c), A(c {left}c) B(c {right}p), A(c {left}p) B(c {right}c)"
            )
            select template,
            .. Over(-1, 2, "A(dist), A(dist p) B(p)"),
        ];

    /// <summary>The templates with A at each node of a range, and B and C at the two after it.</summary>
    private static IEnumerable<string> Over(int first, int last, string templates) =>
        Enumerable
            .Range(first, last - first + 1)
            .SelectMany(node =>
                Templates.List(
                    "ABC".Aggregate(
                        templates,
                        (text, name) =>
                            text.Replace(
                                $"{name}(",
                                FormattableString.Invariant($"n{node + name - 'A'}("),
                                StringComparison.Ordinal
                            )
                    )
                )
            );
}
