namespace Espalier.Evaluation;

/// <summary>The counts behind the scores of some sentences. They add up.</summary>
internal readonly record struct Scores
{
    public int Sentences { get; init; }

    public Tally Brackets { get; init; }

    public Tally Discontinuous { get; init; }

    public Tally Tags { get; init; }

    /// <summary>Edge labels, each with the words under its edge.</summary>
    public Tally Functions { get; init; }

    public Tally Morphology { get; init; }

    public bool GoldHasMorphology { get; init; }

    public int ExactMatches { get; init; }

    public double LeafAncestorSum { get; init; }

    public double Exact => Tally.Percent(ExactMatches, Sentences);

    public double LeafAncestor => Tally.Percent(LeafAncestorSum, Sentences);

    public static Scores operator +(Scores a, Scores b) =>
        new()
        {
            Sentences = a.Sentences + b.Sentences,
            Brackets = a.Brackets + b.Brackets,
            Discontinuous = a.Discontinuous + b.Discontinuous,
            Tags = a.Tags + b.Tags,
            Functions = a.Functions + b.Functions,
            Morphology = a.Morphology + b.Morphology,
            GoldHasMorphology = a.GoldHasMorphology || b.GoldHasMorphology,
            ExactMatches = a.ExactMatches + b.ExactMatches,
            LeafAncestorSum = a.LeafAncestorSum + b.LeafAncestorSum,
        };

    /// <summary>Scores parses of known, equal words in the standard way.</summary>
    public static Scores Of(IEnumerable<Tree> gold, IEnumerable<Tree> parses) =>
        gold.Zip(parses, (a, b) => new Comparison(a, b, ScoringRules.Standard).Score())
            .Aggregate(default(Scores), (sum, one) => sum + one);
}
