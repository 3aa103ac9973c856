using Espalier.Formats;
using Espalier.Parsers;
using Espalier.Transforms;

namespace Espalier.Cli.Parsing;

/// <summary>Fits trees to the form in which they are wanted. Thread-safe.</summary>
/// <param name="labels">Some of their tags or labels, which tell where their heads are.</param>
/// <param name="format">Null for a drawing.</param>
/// <param name="kBest">How many were asked for, if they are to show their ranks.</param>
internal sealed class Presentation(IEnumerable<string> labels, Format? format, int? kBest)
{
    public const string Drawing = "drawing";

    /// <summary>The most frequent tags tell the scheme; among all of them, a rare one could point to another.</summary>
    private const int TellingTags = 12;

    private readonly Lazy<HeadFinder> heads = new(() => new(Scheme.Detect(labels)));
    private long uncrossed;

    /// <summary>How many trees lost their crossing branches.</summary>
    public long Uncrossed => uncrossed;

    /// <summary>Whether a tree's text depends on how many sentences or characters come before it.</summary>
    public bool ShowsPlaces => kBest is not null || format?.Holds.HasFlag(Layers.Ids) == true;

    public static Presentation For(Parser parser, Format? format, int? kBest) =>
        new(parser.Engine.Tagset.Tags.Names.Take(TellingTags), format, kBest);

    /// <summary>Checks options against the parser, and adds what the format asks of it.</summary>
    public ParseOptions Complete(Parser parser, ParseOptions options)
    {
        Families.Named(parser.Info.Family).CheckForParsing(options);
        return options with
        {
            KBest = kBest ?? 1,
            WantsMorphology = format?.Holds.HasFlag(Layers.Morphology) == true,
            WantsConfidence = format?.Holds.HasFlag(Layers.ScoresAndOffsets) == true,
        };
    }

    public Tree[] Finish(Tree[] trees) =>
        [
            .. trees.Select(
                (tree, place) => Fit(tree).With(tree.Provenance with { Rank = kBest is null ? 0 : place + 1 })
            ),
        ];

    /// <summary>Every sentence is to get its tree, so where the format has no crossing branches, those go.</summary>
    private Tree Fit(Tree tree)
    {
        if (format == Format.Bracket && (tree = Punctuation.Attach(tree)).IsDiscontinuous)
        {
            Interlocked.Increment(ref uncrossed);
            return Uncrossing.RaiseNodes(heads.Value.Mark(tree));
        }

        return format?.NeedsHeads == true ? heads.Value.Mark(tree) : tree;
    }
}
