using System.Collections.Frozen;

namespace Espalier.Transforms;

/// <summary>
/// Turns the traces of Penn treebanks into crossing branches, after Evang and Kallmeyer (2011). Empty elements and
/// markup go, indices go, and function tags become edge labels. Trees of other schemes pass unchanged.
/// </summary>
internal static class Traces
{
    private const string Empty = "-NONE-";
    private const string Markup = "CODE";

    private static readonly FrozenSet<string> Tags = FrozenSet.Create(
        StringComparer.Ordinal,
        (
            "CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH VB VBD VBG VBN VBP VBZ "
            + "WDT WP WP$ WRB # $ . , : `` '' -LRB- -RRB- -LSB- -RSB- ADD AFX CODE GW HYPH NFP SU XX"
        ).Split(' ')
    );

    /// <summary>
    /// The antecedents of *T*, *ICH*, *EXP* and *RNR* take their trace's place. Null if no word is left.
    /// </summary>
    public static Tree? Cross(Tree tree) => Clean(tree, reattaches: true);

    /// <summary>The same without moving anything, as for a context-free parser.</summary>
    public static Tree? Drop(Tree tree) => Clean(tree, reattaches: false);

    private static Tree? Clean(Tree tree, bool reattaches)
    {
        if (
            !tree.Nodes.Any(node => node.Label is Empty or Markup || PennLabel.IsDecorated(node.Label))
            || !HasPennTags(tree)
        )
        {
            return tree;
        }

        Draft draft = new(tree);
        int[] words = new int[tree.Nodes.Length];
        foreach (Node node in tree.Nodes)
        {
            bool isSilent = node.Label == Markup || (node.IsWord && node.Label == Empty);
            words[node.Index] =
                isSilent ? 0
                : node.IsWord ? 1
                : node.Children.Sum(child => words[child.Index]);
            foreach (Node silent in isSilent ? node.SelfAndDescendants() : [])
            {
                draft[silent].IsRemoved = true;
            }

            if (PennLabel.IsDecorated(node.Label))
            {
                FunctionLabels.Split(draft[node], node.Label);
            }
        }

        if (reattaches)
        {
            Reattach(tree, draft, words);
        }

        return words[^1] == 0 ? null : draft.ToTree();
    }

    /// <summary>Another scheme may have a label such as N-NOM or CODE too, and mean something else by it.</summary>
    private static bool HasPennTags(Tree tree) =>
        tree.Sentence.Tokens.Any(token => token.Tag == Empty)
        || tree.Sentence.Tokens.Count(token => Tags.Contains(token.Tag ?? "")) * 2 >= tree.Length;

    private static void Reattach(Tree tree, Draft draft, int[] words)
    {
        ILookup<string?, Node> antecedents = tree
            .Nodes.Where(node => words[node.Index] > 0)
            .ToLookup(node => PennLabel.Of(node.Label).Index);
        foreach (
            IGrouping<string?, Node> traces in tree
                .Nodes.Where(node => node.IsWord && node.Label == Empty)
                .GroupBy(IndexOfMovement)
                .Where(group => group.Key is not null)
        )
        {
            // Where conjuncts share an antecedent, it goes to the nearest.
            (Node? trace, Node? antecedent) = traces
                .SelectMany(trace => antecedents[traces.Key].Select(antecedent => (trace, antecedent)))
                .OrderBy(pair =>
                    Math.Min(
                        Math.Abs(pair.trace.Index - pair.antecedent.First),
                        Math.Abs(pair.trace.Index - pair.antecedent.Last)
                    )
                )
                .FirstOrDefault();
            if (trace is null || antecedent is null)
            {
                continue;
            }

            Node slot = trace.Parent is { Parent: not null } phrase && words[phrase.Index] == 0 ? phrase : trace;
            DraftNode moved = draft[antecedent],
                place = draft[slot];
            if (!Dominates(moved, place) || Unwrap(moved, place))
            {
                (moved.Parent, moved.Function) = (place.Parent, place.Function ?? moved.Function);
            }
        }
    }

    /// <summary>
    /// The index of a trace that stands for moved words. Some treebanks put it on the phrase over the trace.
    /// </summary>
    private static string? IndexOfMovement(Node trace) =>
        PennLabel.Of(trace.Token!.Word) is { Category: "*T*" or "*ICH*" or "*EXP*" or "*RNR*" } parts
            ? parts.Index ?? (trace.Parent is { Children.Length: 1 } phrase ? PennLabel.Of(phrase.Label).Index : null)
            : null;

    private static bool Dominates(DraftNode above, DraftNode node)
    {
        while (node != above && node.Parent is { } parent)
        {
            node = parent;
        }

        return node == above;
    }

    /// <summary>
    /// In "Prices, he said, will rise", the quoted clause holds its own trace, inside a parenthetical. The
    /// parenthetical moves up into the clause's place, so that the clause can go under it. False if there is no
    /// parenthetical.
    /// </summary>
    private static bool Unwrap(DraftNode clause, DraftNode trace)
    {
        DraftNode? parenthetical = null;
        for (DraftNode? node = trace.Parent; node is not null && node != clause; node = node.Parent)
        {
            parenthetical = node.Label == "PRN" ? node : parenthetical;
        }

        parenthetical?.Parent = clause.Parent;
        return parenthetical is not null;
    }
}
