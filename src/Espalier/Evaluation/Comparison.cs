using Espalier.Transforms;

namespace Espalier.Evaluation;

/// <summary>A gold tree beside a parse of the same words.</summary>
internal sealed class Comparison
{
    private readonly ScoringRules rules;
    private readonly int[] kept;

    public Comparison(Tree gold, Tree parsed, ScoringRules rules)
    {
        this.rules = rules;
        kept = [.. gold.Nodes.Take(gold.Length).Where(Counts).Select(word => word.Index)];
        Gold = new Bracketing(gold, kept, rules);
        Parsed = new Bracketing(parsed, kept, rules);
        Brackets = Tally.Of(Gold.Counted, Parsed.Counted);
    }

    public Bracketing Gold { get; }

    public Bracketing Parsed { get; }

    public Tally Brackets { get; }

    public Tally Discontinuous =>
        Tally.Of(Gold.Counted.Where(b => b.IsDiscontinuous), Parsed.Counted.Where(b => b.IsDiscontinuous));

    public bool IsWithinCutoff =>
        Gold.Tree.Sentence.Tokens.Count(token => !rules.DeletedForLength.Contains(token.Tag ?? "")) <= rules.Cutoff;

    /// <summary>The gold and the parsed node of each word that counts.</summary>
    public IEnumerable<(Node Gold, Node Parsed)> Words =>
        kept.Select(position => (Gold.Tree.Nodes[position], Parsed.Tree.Nodes[position]));

    public static bool HaveSameWords(Tree gold, Tree parsed, ScoringRules rules) =>
        gold.Length == parsed.Length
        && gold.Sentence.Tokens.Zip(parsed.Sentence.Tokens)
            .All(pair => rules.AreEqual(pair.First.Word, pair.Second.Word));

    public string TagOf(Node word) => rules.Label(word.Label);

    public Scores Score() =>
        new()
        {
            Sentences = 1,
            Brackets = Brackets,
            Discontinuous = Discontinuous,
            ExactMatches = Brackets.Gold == Brackets.Matched && Brackets.Parsed == Brackets.Matched ? 1 : 0,
            LeafAncestorSum = LeafAncestor.Score(Gold, Parsed, kept),
            Tags = new Tally(kept.Length, kept.Length, Words.Count(pair => TagOf(pair.Gold) == TagOf(pair.Parsed))),
            Functions = Tally.Of(Edges(Gold), Edges(Parsed)),
            GoldHasMorphology = Words.Any(pair => pair.Gold.Token?.Morphology is not null),
            Morphology = new Tally(
                kept.Length,
                kept.Length,
                Words.Count(pair => pair.Gold.Token?.Morphology == pair.Parsed.Token?.Morphology)
            ),
        };

    private IEnumerable<(string, Yield)> Edges(Bracketing side) =>
        from node in side.Tree.Nodes
        let function = node.Function ?? PennLabel.Of(node.Label).Function
        where function is not null
        let yield = !node.IsWord ? side[node]?.Yield
        : Array.BinarySearch(kept, node.Index) is >= 0 and var index ? Yield.Of(index)
        : null
        where yield is not null
        select (function, yield);

    private bool Counts(Node word) =>
        !rules.DeletedLabels.Contains(word.Label)
        && !rules.DeletedWords.Contains(word.Token!.Word)
        && !(rules.DeletesRootWords && word.Parent?.Parent is null);
}
