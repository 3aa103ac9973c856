using Espalier.Models;
using Espalier.Numerics;

namespace Espalier.Parsers.PseudoProjective.Latent;

/// <summary>Context-free grammars with latent annotations, and products of them.</summary>
internal sealed class LatentFamily()
    : ProjectiveFamily("pcfgla", "a product of latent-variable grammars, pseudo-projective (PCFG-LA)")
{
    private static readonly Setting Cycles = Setting.Whole(
        "cycles",
        "How often all states are split, and half of the splits merged again",
        0,
        Layout.MostCycles
    );
    private static readonly Setting Grammars = Setting.Whole(
        "grammars",
        "How many grammars, each from its own seed, make up the product",
        1,
        64
    );
    private static readonly Setting Branching = Setting.Choice(
        "branching",
        "From which child a phrase grows in binarization",
        "head",
        "first",
        "last"
    );

    public override IReadOnlyList<(Setting Setting, string Best, string? Paper)> Defaults =>
        [
            (Setting.Seed, "1", null),
            (Cycles, "4", null),
            (Grammars, "8", null),
            (Branching, "head", "first"),
            .. base.Defaults,
        ];

    protected override bool UsesHeads => false;

    protected override Tree Binarize(Tree marked, Settings settings)
    {
        Draft draft = new(marked);
        foreach (Node node in settings[Branching] == "head" ? [] : marked.Nodes)
        {
            draft[node].IsHead = node == node.Parent?.Children[settings[Branching] == "first" ? 0 : ^1];
        }

        return base.Binarize(draft.ToTree(), settings);
    }

    protected override IRefinement LoadModel(ModelReader reader, Backbone backbone) =>
        new LatentProduct(reader, backbone);

    protected override IRefinement TrainModel(Training training, Backbone backbone, Example[] examples)
    {
        (int cycles, int grammars, int done, Signatures signatures) = (
            training.Settings.Whole(Cycles),
            training.Settings.Whole(Grammars),
            0,
            new(backbone)
        );

        // Threads go to whole grammars first, which need no waiting for each other.
        ParallelOptions within = training.Parallelism;
        within.MaxDegreeOfParallelism = (training.Threads + grammars - 1) / grammars;
        (ModelWriter Counts, int[][] Ancestors) Train(int number)
        {
            LatentTrainer trainer = new(backbone, examples, signatures, Smoothing.Usual, within);
            for (int cycle = 1; cycle <= cycles; cycle++)
            {
                trainer.Cycle(Rng.For(training.Seed, number, cycle));
                if (cycle == cycles / 2)
                {
                    trainer.MarkAncestors();
                }

                // A cycle leaves a few huge arrays behind, which the collector would be slow to notice.
                GC.Collect();
                training.Listener?.Progress(
                    "splitting and merging",
                    Interlocked.Increment(ref done),
                    cycles * grammars
                );
            }

            ModelWriter counts = new();
            trainer.Grammar.Counts.Save(counts);
            return (counts, trainer.Ancestors);
        }

        try
        {
            (ModelWriter Counts, int[][] Ancestors)[] all = training.Map([.. Enumerable.Range(0, grammars)], Train);
            return LoadModel(LatentProduct.Store([.. all.Select(one => one.Counts)], all[0].Ancestors), backbone);
        }
        catch (AggregateException e) when (e.GetBaseException() is FormatException cause)
        {
            throw new UsageException($"{cause.Message}; try fewer --cycles");
        }
    }
}
