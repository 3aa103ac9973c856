using Espalier.Transforms;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>The parsers of Maier and Lichte (2016).</summary>
internal sealed class QueueFamily(bool skips)
    : PhraseFamily(
        skips ? "skipshift" : "swap",
        skips
            ? "shift-reduce that shifts words out of order (SKIPSHIFT-i)"
            : "shift-reduce that swaps words back to the queue (SWAP-i)"
    )
{
    private static readonly Setting Features = new(
        "features",
        "The feature templates; sets may be joined, as in extended+disco",
        string.Join('|', QueueTemplates.Names),
        value => value.Split('+').All(QueueTemplates.Names.Contains)
    );

    private static readonly Setting Order = new(
        "reorder",
        "The order in which the oracle takes the words",
        Reordering.Names,
        value => Reordering.Named(value) is not null
    );
    private static readonly Setting Swaps = Setting.Choice(
        "swaps",
        "Whether one action swaps a whole block of words (SWAP-i) or a single one",
        "compound",
        "single"
    );

    public override IReadOnlyList<(Setting Setting, string Best, string? Paper)> Defaults { get; } =
    [
        (Setting.Epochs, "14", "20"),
        (Setting.Seed, "1", null),
        (Setting.Beam, "8", "4"),
        (Lag, "0", null),
        (Features, "rich", "extended"),
        (Order, "dist2", skips ? null : "left"),
        .. skips ? Array.Empty<(Setting, string, string?)>() : [(Swaps, "compound", null)],
        (Importance, "no", null),
        (Setting.Update, "all", "max-violation"),
        (Setting.Margin, "80", "0"),
        (Afresh, "7", "0"),
        (Unknown, "hapax", null),
        (Setting.Tags, "both", "gold"),
        (Setting.Prune, "0.5", "1.01"),
        (Select, "0", null),
        (Bits, "16", null),
        (Actions, "0", null),
        (Setting.First, "left", null),
        (Setting.Clusters, "", null),
        (Setting.HeadRules, "", null),
    ];

    public override TransitionSystem CreateSystem(Move[] moves) => new QueueSystem(moves, skips);

    protected override List<Move> Oracle(Tree tree, Settings settings) =>
        QueueSystem.Oracle(
            Reordering.Named(settings[Order])!.Order(tree),
            skips ? QueueSystem.BySkipping
                : settings[Swaps] == "single" ? QueueSystem.BySingleSwaps
                : QueueSystem.ByOneSwap
        );

    protected override IEnumerable<Move> Essentials(IEnumerable<Move> seen) =>
        [
            new Move(MoveKind.Idle),
            new Move(MoveKind.Finish),
            new Move(skips ? MoveKind.SkipShift : MoveKind.Shift),
            .. seen.Where(move =>
                move.Kind == (skips ? MoveKind.SkipShift : MoveKind.Swap) && move is { Reorders: true, Label: "" }
            ),
        ];

    protected override string[] Templates(Settings settings) => QueueTemplates.Named(settings[Features]);
}
