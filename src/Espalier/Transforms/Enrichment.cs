using System.Text.RegularExpressions;

namespace Espalier.Transforms;

/// <summary>
/// The linguistic marks of Versley (2016, section 5) for the TIGER scheme, and their counterparts for Alpino. They copy
/// what edge labels and morphology say into labels and tags, after a tilde: <c>NP~acc</c>. The paper names the kinds of
/// mark but not their details, which are ours.
/// </summary>
internal static partial class Enrichment
{
    private const char Mark = '~';

    /// <summary>Lowers parentheticals, and marks.</summary>
    public static Tree Apply(Tree tree) => AddMarks(Parentheticals.Lower(tree));

    public static Tree Undo(Tree tree)
    {
        Draft draft = new(tree);
        RemoveMarks(draft);
        draft.Words.ForEach(word =>
            word.Token = word.Token! with { Tag = word.Token.Tag is { } tag ? WithoutMarks(tag) : null }
        );
        return Parentheticals.Raise(draft.ToTree());
    }

    /// <summary>Each scheme's rules ask for its own labels, so a tree of any other stays as it is.</summary>
    public static Tree AddMarks(Tree tree)
    {
        Draft draft = new(tree);
        foreach (Node node in tree.Nodes.SkipLast(1))
        {
            string? mark = node.IsWord ? TigerTag(node) ?? AlpinoTag(node) : TigerPhrase(node) ?? AlpinoPhrase(node);
            if (string.Concat(mark?.Where(char.IsLetterOrDigit) ?? []) is [_, ..] plain)
            {
                draft[node].Label = node.Label + Mark + plain;
                draft[node].Token = node.Token is null ? null : node.Token with { Tag = draft[node].Label };
            }
        }

        return draft.ToTree();
    }

    /// <summary>Of the phrases alone.</summary>
    public static void RemoveMarks(Draft draft)
    {
        foreach (DraftNode phrase in draft.Phrases)
        {
            phrase.Label = WithoutMarks(phrase.Label);
        }
    }

    public static string WithoutMarks(string label) =>
        label.Contains(Mark, StringComparison.Ordinal) ? Marks().Replace(label, "") : label;

    private static Node? ChildAs(Node phrase, string function) =>
        phrase.Children.FirstOrDefault(child => child.Function == function);

    private static string? TigerPhrase(Node phrase) =>
        phrase switch
        {
            { Label: "S" or "CS", Function: "RC" } => "rel",
            { Function: "CC" } => "comp",
            { Label: "S" } when ChildAs(phrase, "HD") is not null => (ChildAs(phrase, "CP") is null ? "" : "sub")
                + ((ChildAs(phrase, "SB") ?? ChildAs(phrase, "EP")) is null ? "nosb" : ""),
            { Label: "VP" } => ChildAs(phrase, "HD")?.Label switch
            {
                "VZ" or "VVIZU" => "zu",
                [.., 'P', 'P'] => "pp",
                _ => null,
            },
            { Label: "NP" or "CNP" } => CaseOf(phrase),
            _ => null,
        };

    private static string? TigerTag(Node word) =>
        word.Label switch
        {
            "ART" or "ADJA" or "PPER" or "PRF" or "PRELS" or "PDS" or "PIS" or "PDAT" or "PIAT" or "PPOSAT" => CaseOf(
                word
            ),
            "VAFIN" or "VAINF" or "VAPP" => char.ToLowerInvariant(word.Token!.Word[0]) switch
            {
                'h' => "haben",
                _ => FormOfWerden().IsMatch(word.Token.Word) ? "werden" : "sein",
            },
            "$(" or "$[" or "$." => KindOfPunctuation(word),
            _ => null,
        };

    /// <summary>
    /// By the morphology, or without one by the edge label of the node or, for a part of it, its phrase's.
    /// </summary>
    private static string? CaseOf(Node node) =>
        Case().Match(node.Token?.Morphology ?? "") is { Success: true } given
            ? given.Value.ToLowerInvariant()
            : (node.Function is "NK" or "CJ" ? node.Parent?.Function : node.Function) switch
            {
                "SB" or "PD" or "EP" => "nom",
                "OA" or "OA2" => "acc",
                "DA" => "dat",
                "AG" or "OG" or "GL" or "GR" => "gen",
                _ => null,
            };

    private static string? AlpinoPhrase(Node phrase) =>
        phrase switch
        {
            { Label: "CP", Function: "obcomp" } => "comp",
            { Label: "SSUB", Parent.Label: "REL" or "WHREL" or "WHSUB" } when ChildAs(phrase, "su") is null => "nosu",
            { Label: "SMAIN" or "SV1" } when ChildAs(phrase, "su") is null => "nosu",
            { Label: "CONJ" } => ChildAs(phrase, "cnj")?.Label switch
            {
                "n" or "vnw" or "MWU" or "spec" => "NP",
                "adj" => "AP",
                var other => other,
            },
            { Label: "MWU" } => phrase.Function is "mod" or "svp" or "det" or "cmp" ? phrase.Function
            : phrase.Children[0].Label == "vz" ? "vz"
            : null,
            { Label: "NP", Function: "su" } => "su",
            _ => null,
        };

    private static string? AlpinoTag(Node word)
    {
        string[] features = word.Token!.Morphology?.Split(['(', ',', ')']) ?? [];
        string Feature(int place) => features.ElementAtOrDefault(place) ?? "";
        return word.Label switch
        {
            "ww" => Feature(1)
                + (Feature(2) is "prenom" or "nom" ? Feature(2) : "")
                + (word.Function == "hd" && ChildAs(word.Parent!, "vc") is { } verbal ? KindOfComplement(verbal) : ""),
            "vnw" => Feature(1)
                + Feature(2)
                + (Feature(3) is "nomin" or "obl" && Feature(1) == "pers" ? Feature(3) : "")
                + (features.Contains("prenom") ? "prenom" : ""),
            "vz" => word.Function == "cmp" ? "cmp" : Feature(1),
            "n" or "adj" or "vg" or "spec" => Feature(1),
            "tw" => Feature(2),
            "let" => KindOfPunctuation(word),
            _ => null,
        };
    }

    private static string KindOfComplement(Node complement) =>
        (complement.Label == "CONJ" ? ChildAs(complement, "cnj") ?? complement : complement) switch
        {
            { Label: "PPART" } => "vd",
            { Label: "INF" } => "inf",
            { Label: "ww", Token.Morphology: { } features } => features.Contains("(vd", StringComparison.Ordinal)
                ? "vd"
                : "inf",
            _ => "",
        };

    private static string KindOfPunctuation(Node word) =>
        word.Token!.Word switch
        {
            "," => "comma",
            "." or "!" or "?" => "stop",
            ":" or ";" => "colon",
            "(" => "open",
            ")" => "close",
            "-" or "--" or "–" => "dash",
            _ => "",
        };

    [GeneratedRegex(@"(?<=.)~[\p{L}\p{Nd}]+")]
    private static partial Regex Marks();

    [GeneratedRegex(@"\b(nom|acc|akk|dat|gen)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Case();

    [GeneratedRegex("^(ge)?w[eiouü]r", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FormOfWerden();
}
