using Espalier.Learning;
using Espalier.Models;
using Espalier.Transforms;

namespace Espalier.Parsers.PseudoProjective;

/// <summary>The pseudo-projective parsers of Versley (2016). A subclass supplies the context-free model.</summary>
internal abstract class ProjectiveFamily(string name, string description) : Family(name, description)
{
    public static readonly Setting Transform = Setting.Choice(
        "transform",
        "How crossing branches are encoded: as dislocated phrases, as Boyd's blocks without or with numbers, or not at all",
        "lr",
        "boyd",
        "numbered",
        "raise-nodes"
    );
    public static readonly Setting Enrich = Setting.YesOrNo(
        "enrich",
        "Whether to learn from trees with linguistic marks, if they are in the TIGER or Alpino scheme"
    );
    public static readonly Setting Reattach = Setting.Choice(
        "reattach",
        "Where a dislocated phrase seeks its host: anywhere under its siblings, the same outside clauses, or among them",
        Reattachment.Names
    ) with
    {
        IsForParsing = true,
    };
    public static readonly Setting Invalid = Setting.Choice(
        "invalid",
        "If a dislocated phrase has no host: keep it as a phrase, delete it, or take the next best parse",
        "keep",
        "cleanup",
        "filter"
    ) with
    {
        IsForParsing = true,
    };

    public override IReadOnlyList<(Setting Setting, string Best, string? Paper)> Defaults =>
        [
            (Transform, "lr", null),
            (Enrich, "yes", null),
            (Reattach, "bottom-up", null),
            (Invalid, "filter", "cleanup"),
            (Setting.Clusters, "", null),
            (Setting.Threshold, UsesHeads ? "0.0001" : "0.00003", null),
            (Setting.Items, "300000", null),
            (Setting.HeadRules, "", null),
        ];

    /// <summary>Whether the model needs to know the head of each rule.</summary>
    protected abstract bool UsesHeads { get; }

    public override Engine Load(ModelReader reader)
    {
        (Settings settings, Tagset tagset, Preparation preparation, Backbone backbone) = (
            LoadSettings(reader),
            new(reader),
            new(reader.ReadFlag()),
            Backbone.Load(reader)
        );
        return new ProjectiveEngine(settings, tagset, preparation, backbone, LoadModel(reader, backbone));
    }

    public override Engine Train(Training training)
    {
        (Settings settings, HeadFinder heads, Projection projection) = (
            training.Settings,
            training.Heads,
            new(training.Preparation, training.Settings)
        );
        Tree[] trees = training.Map(training.Trees, tree => Binarize(projection.Apply(tree, heads), settings));
        Backbone backbone = Backbone.Of(
            trees,
            training.Sentences,
            training.Clusters,
            UsesHeads,
            out Example[] examples
        );
        return training.Scored(
            new ProjectiveEngine(
                settings,
                training.Tagset,
                training.Preparation,
                backbone,
                TrainModel(training, backbone, examples)
            )
        );
    }

    protected virtual Tree Binarize(Tree marked, Settings settings) => new Binarizer { Horizontal = 0 }.Apply(marked);

    protected abstract IRefinement TrainModel(Training training, Backbone backbone, Example[] examples);

    protected abstract IRefinement LoadModel(ModelReader reader, Backbone backbone);
}
