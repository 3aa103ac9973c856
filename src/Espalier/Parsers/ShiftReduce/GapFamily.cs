namespace Espalier.Parsers.ShiftReduce;

/// <summary>The parsers of Coavoux and Crabbé (2017).</summary>
internal sealed class GapFamily(bool compound)
    : PhraseFamily(
        compound ? "cgap" : "gap",
        compound ? "shift-reduce with compound GAP actions (SR-CGAP)" : "shift-reduce with the GAP action (SR-GAP)"
    )
{
    private static readonly Setting Features = Setting.Choice(
        "features",
        "The feature templates; each set includes those before it, but lean is a small one for speed",
        "baseline",
        "extended",
        "spans",
        "rich",
        "lean"
    );

    public override IReadOnlyList<(Setting Setting, string Best, string? Paper)> Defaults { get; } =
    [
        (Setting.Epochs, "12", "30"),
        (Setting.Seed, "1", null),
        (Setting.Beam, "16", "4"),
        (Lag, "0", null),
        (Features, "rich", "spans"),
        (Setting.Update, "max-violation", "early"),
        (Setting.Margin, "200", "0"),
        (Unknown, "hapax", null),
        (Setting.Tags, "both", "gold"),
        (Setting.Prune, "1.5", "1.01"),
        (Select, "0", null),
        (Bits, "16", null),
        (Actions, "0", null),
        (Setting.First, "right", "left"),
        (Setting.Clusters, "", null),
        (Setting.HeadRules, "", null),
    ];

    public override TransitionSystem CreateSystem(Move[] moves) => new GapSystem(moves, compound);

    protected override List<Move> Oracle(Tree tree, Settings settings) => GapSystem.Oracle(tree, compound);

    protected override IEnumerable<Move> Essentials(IEnumerable<Move> seen) => GapSystem.Essentials(seen, compound);

    protected override string[] Templates(Settings settings) => GapTemplates.Named(settings[Features]);
}
