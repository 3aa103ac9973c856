using Espalier.Learning;
using Espalier.Models;
using Espalier.Numerics;
using Espalier.Text;
using Espalier.Transforms;

namespace Espalier.Parsers.Lcfrs;

/// <summary>The treebank PLCFRS of van Cranenburgh, Scha and Sangati (2011).</summary>
internal class PlcfrsFamily(string name, string description) : Family(name, description)
{
    private static readonly Setting Horizontal = Setting.Choice(
        "horizontal",
        "How many siblings a step of binarization remembers",
        "0",
        "1",
        "2",
        "3",
        "inf"
    );
    private static readonly Setting Vertical = Setting.Whole(
        "vertical",
        "How many ancestors a label holds, counting the phrase itself",
        1,
        4
    );
    private static readonly Setting MarkHeads = Setting.YesOrNo(
        "mark-heads",
        "Whether a step of binarization also remembers its head, and on which side it grew"
    );

    public PlcfrsFamily()
        : this("plcfrs", "a probabilistic linear context-free rewriting system, read off the treebank") { }

    public override IReadOnlyList<(Setting Setting, string Best, string? Paper)> Defaults =>
        [
            (Setting.Seed, "1", null),
            (Horizontal, "1", null),
            (Vertical, "1", null),
            (MarkHeads, "yes", "no"),
            (Setting.First, "left", null),
            (Setting.Threshold, "0.001", null),
            (Setting.Items, "300000", null),
            (Setting.HeadRules, "", null),
        ];

    /// <summary>A parser for a grammar from elsewhere. It has no tagger, and so chooses tags by its lexicon.</summary>
    public static Parser Import(Plcfrs grammar, bool raisesPunctuation)
    {
        PlcfrsFamily family = new();
        Sentence words = new(grammar.Words.Entries.Select(entry => new Token(entry.Word)));
        return new(
            new ModelInfo(family.Name, [], [], Conventions.Learn([words])),
            new PlcfrsEngine(family.Resolve(new Dictionary<string, string>()), grammar, new(raisesPunctuation), null)
        );
    }

    public override Engine Load(ModelReader reader) => PlcfrsEngine.Load(reader, this);

    public override Engine Train(Training training) => training.Scored(TrainBackbone(training, out _));

    /// <summary>The PLCFRS with its tagger, and the trees that it is read off.</summary>
    protected static PlcfrsEngine TrainBackbone(Training training, out Tree[] trees)
    {
        (Settings settings, HeadFinder heads, Preparation preparation) = (
            training.Settings,
            training.Heads,
            training.Preparation
        );
        Binarizer binarizer = new()
        {
            Horizontal = settings[Horizontal] == "inf" ? int.MaxValue : settings.Whole(Horizontal),
            Vertical = settings.Whole(Vertical),
            RightFirst = settings[Setting.First] == "right",
            MarksHeads = settings.IsOn(MarkHeads),
        };
        trees = training.Map(
            training.Trees,
            tree =>
                binarizer.Apply(UnaryChains.Collapse(preparation.ApplyKeepingChains(tree, heads), includeRoot: false))
        );
        training.Listener?.Progress("tagger", 0, 1);
        Tagger tagger = Tagger.Train(
            training.Sentences,
            training.Tagset,
            Rng.For(training.Seed),
            training.Cancellation
        );
        return new(settings, Plcfrs.Of(trees), preparation, tagger);
    }
}
