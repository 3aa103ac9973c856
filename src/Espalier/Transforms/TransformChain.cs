using System.Globalization;

namespace Espalier.Transforms;

/// <summary>Transforms by name, applied one after the other: <c>attach-punct,binarize:h=1:v=2</c>.</summary>
internal sealed class TransformChain
{
    /// <summary>How many trees a head finder sees of a stream before it is put to work on it.</summary>
    public const int SampleSize = 500;

    private const string FilterName = "filter-lr";

    private static readonly Definition[] Definitions =
    [
        new("attach-punct", "punctuation goes from the root to where it creates no gap", Punctuation.Attach),
        new("raise-punct", "all punctuation hangs from the root", Punctuation.Raise),
        new("remove-punct", "punctuation goes", Punctuation.Remove),
        new("strip-functions", "function labels go, from edges and from labels", FunctionLabels.Strip),
        new("join-functions", "edge labels become part of the labels, as in NP-SB", FunctionLabels.Join),
        new("split-functions", "the reverse", FunctionLabels.Split),
        new(
            "binarize",
            "head-outward; takes :h=N|inf :v=N :first=left|right",
            options => ToBinarizer(options).Apply,
            NeedsHeads: true
        ),
        new("unbinarize", "the reverse", Binarizer.Undo),
        new(
            "collapse-unary",
            "a chain of phrases becomes one, as in S+VP",
            tree => UnaryChains.Collapse(tree, includeRoot: false)
        ),
        new("expand-unary", "the reverse", UnaryChains.Expand),
        new("traces", "Penn traces become crossing branches; other empty elements and markup go", Traces.Cross),
        new("drop-traces", "the same without moving anything", Traces.Drop),
        new("np-in-pp", "the object in a flat PP of NeGra or TIGER gets an NP", FlatPrepositions.AddNounPhrases),
        new("flatten-pp", "the reverse", FlatPrepositions.Flatten),
        new("lower-parentheticals", "a clause that interrupts another goes under it", Parentheticals.Lower),
        new("raise-parentheticals", "the reverse", Parentheticals.Raise),
        new(
            "raise-nodes",
            "removes crossings: a phrase keeps only the block with its head",
            _ => Uncrossing.RaiseNodes,
            NeedsHeads: true
        ),
        new(
            "boyd",
            "removes crossings: each block becomes a phrase, as in VP*; with :numbered, VP*1",
            options =>
                options.Remove("numbered") ? tree => Uncrossing.Split(tree, true) : tree => Uncrossing.Split(tree),
            NeedsHeads: false
        ),
        new("unboyd", "the reverse", Uncrossing.Merge),
        new(
            "lr",
            "removes crossings: what is split off from its head is raised, as in VP*L and NP*R",
            _ => Uncrossing.Dislocate,
            NeedsHeads: true
        ),
        new(
            "unlr",
            "the reverse; takes :by=bottom-up|barrier|top-down, and :keep to keep a phrase that finds no host",
            options => ToReattachment(options).Apply,
            NeedsHeads: false
        ),
        new(
            FilterName,
            "unlr for k-best lists: of each run of trees over the same words, the first in which all find a host",
            options => ToReattachment(options).Apply,
            NeedsHeads: false
        ),
        new(
            "enrich",
            "marks from edge labels and morphology, as in NP~acc, for TIGER and Alpino; lowers parentheticals",
            Enrichment.Apply
        ),
        new("unenrich", "the reverse", Enrichment.Undo),
        new(
            "reorder",
            $"removes crossings by changing the order of the words; takes :by={Reordering.Names}",
            options => ToReordering(options).Apply,
            NeedsHeads: false
        ),
    ];

    private readonly (Func<Tree, Tree?> Apply, bool NeedsHeads)[] steps;

    /// <exception cref="UsageException">A name or an option is unknown.</exception>
    public TransformChain(string names)
    {
        string[][] all =
        [
            .. names
                .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(text => text.Split(':')),
        ];
        steps = [.. all.Select(ToStep)];
        Filter =
            all.Skip(1).Any(parts => parts[0] == FilterName)
                ? throw new UsageException($"the transform {FilterName} must be the first")
            : all is [[FilterName, ..] first, ..] ? ToReattachment(OptionsOf(first)).Accepts
            : null;
    }

    public static IEnumerable<(string Name, string Description)> Known =>
        Definitions.Select(definition => (definition.Name, definition.Description));

    /// <summary>Whether <see cref="Apply"/> will ask for its head finder.</summary>
    public bool NeedsHeads => steps.Any(step => step.NeedsHeads);

    /// <summary>If the input is k-best lists: which trees may stand for their list.</summary>
    public Predicate<Tree>? Filter { get; }

    /// <summary>Null if no word is left.</summary>
    public Tree? Apply(Tree tree, HeadFinder? heads)
    {
        Tree? result = tree;
        for (int i = 0; i < steps.Length && result is not null; i++)
        {
            result = steps[i].Apply(steps[i].NeedsHeads ? heads!.Mark(result) : result);
        }

        return result;
    }

    private static (Func<Tree, Tree?>, bool) ToStep(string[] parts)
    {
        Definition definition =
            Array.Find(Definitions, known => known.Name == parts[0])
            ?? throw UsageException.Unknown("transform", parts[0], Known.Select(known => known.Name));
        Dictionary<string, string> options = OptionsOf(parts);
        Func<Tree, Tree?> step = definition.Create(options);
        return options.Count == 0
            ? (step, definition.NeedsHeads)
            : throw new UsageException(
                $"the transform {parts[0]} has no option {Location.Quote(options.Keys.First())}"
            );
    }

    private static Dictionary<string, string> OptionsOf(string[] parts)
    {
        Dictionary<string, string> options = [];
        foreach (string[] option in parts.Skip(1).Select(part => part.Split('=', 2)))
        {
            options[option[0]] = option.ElementAtOrDefault(1) ?? "";
        }

        return options;
    }

    private static Reattachment ToReattachment(Dictionary<string, string> options) =>
        (
            Reattachment.Named(options.Remove("by", out string? name) ? name : Reattachment.Names[0])
            ?? throw UsageException.Unknown("reattachment", name ?? "", Reattachment.Names)
        ) with
        {
            CleansUp = !options.Remove("keep"),
        };

    private static Binarizer ToBinarizer(Dictionary<string, string> options) =>
        new()
        {
            Horizontal = TakeNumber(options, "h", least: 0) ?? int.MaxValue,
            Vertical = TakeNumber(options, "v", least: 1) ?? 1,
            RightFirst =
                options.Remove("first", out string? side)
                && (
                    side == "right"
                    || (side != "left" ? throw UsageException.Unknown("side", side, ["left", "right"]) : false)
                ),
        };

    private static Reordering ToReordering(Dictionary<string, string> options) =>
        Reordering.Named(options.Remove("by", out string? name) ? name : "left")
        ?? throw UsageException.Unknown("reordering", name ?? "", Reordering.Names.Split('|'));

    private static int? TakeNumber(Dictionary<string, string> options, string name, int least) =>
        !options.Remove(name, out string? text) ? null
        : text == "inf" ? int.MaxValue
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= least
            ? number
        : throw new UsageException(
            $"{name} must be a whole number from {least} up, or inf; not {Location.Quote(text)}"
        );

    /// <summary><paramref name="Create"/> takes the options that it knows out of the dictionary.</summary>
    private sealed record Definition(
        string Name,
        string Description,
        Func<Dictionary<string, string>, Func<Tree, Tree?>> Create,
        bool NeedsHeads
    )
    {
        public Definition(string name, string description, Func<Tree, Tree?> apply)
            : this(name, description, _ => apply, NeedsHeads: false) { }
    }
}
