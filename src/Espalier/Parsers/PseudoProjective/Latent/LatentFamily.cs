using Espalier.Numerics;
using Espalier.Serialization;

namespace Espalier.Parsers.PseudoProjective.Latent;

/// <summary>
/// Context-free grammars with latent annotations (PCFG-LA; Petrov et al. 2006) and products of them (Petrov 2010), as
/// Versley (2016, section 5) uses them.
/// </summary>
internal sealed class LatentFamily()
    : PseudoProjectiveFamily("pcfgla", "a product of latent-variable grammars, pseudo-projective (PCFG-LA)")
{
    private const int MaxGrammars = 64;

    public static readonly Setting Cycles = Setting.WholeNumber(
        "cycles",
        "How often all states are split, and half of the splits merged again",
        0,
        LatentLayout.MaxCycles
    );
    public static readonly Setting Grammars = Setting.WholeNumber(
        "grammars",
        "How many grammars, each from its own seed, make up the product",
        1,
        MaxGrammars
    );
    private static readonly Setting Branching = Setting.Choice(
        "branching",
        "From which child a phrase grows in binarization",
        "head",
        "first",
        "last"
    );

    public override IReadOnlyList<SettingDefault> Defaults =>
        [
            new(Setting.Seed, "1"),
            new(Cycles, "4"),
            new(Grammars, "8"),
            new(Branching, "head", Paper: "first"),
            .. base.Defaults,
        ];

    protected override bool UsesHeads => false;

    protected override string DefaultThreshold => "0.00003";

    /// <summary>A phrase grows outward from its marked head, so the mark is moved to where it is to start.</summary>
    protected override Tree Binarize(Tree marked, SettingValues settings)
    {
        TreeDraft draft = new(marked);
        if (settings[Branching] != "head")
        {
            Index start = settings[Branching] == "first" ? 0 : ^1;
            foreach (Node node in marked.Nodes)
            {
                draft[node].IsHead = node == node.Parent?.Children[start];
            }
        }

        return base.Binarize(draft.ToTree(), settings);
    }

    protected override IRefinement LoadRefinement(ModelReader reader, XBarGrammar xBar) =>
        new ProductGrammar(reader, xBar);

    protected override IRefinement TrainRefinement(TrainingRun training, XBarGrammar xBar, XBarDerivation[] derivations)
    {
        int cycleCount = training.Settings.GetInt(Cycles);
        int grammarCount = training.Settings.GetInt(Grammars);
        SignatureTree signatures = new(xBar);
        int cyclesDone = 0;

        // Threads go to whole grammars first, since those never wait for each other.
        ParallelOptions withinGrammar = training.Parallelism;
        withinGrammar.MaxDegreeOfParallelism = (training.Threads + grammarCount - 1) / grammarCount;

        // A finished grammar is held in its stored form, which is far smaller.
        (ModelWriter SavedCounts, int[][] Ancestors) TrainGrammar(int grammarNumber)
        {
            SplitMergeTrainer trainer = new(xBar, derivations, signatures, LatentSmoothing.Standard, withinGrammar);
            for (int cycle = 1; cycle <= cycleCount; cycle++)
            {
                // The grammars of a product differ only in the random noise of their splits.
                trainer.RunCycle(Rng.Derive(training.Seed, grammarNumber, cycle));

                // The projection that prunes in parsing has the states of halfway through training.
                if (cycle == cycleCount / 2)
                {
                    trainer.MarkAncestors();
                }

                // A cycle leaves a few huge arrays behind, which the collector would be slow to notice.
                GC.Collect();
                int done = Interlocked.Increment(ref cyclesDone);
                training.Listener?.OnProgress("splitting and merging", done, cycleCount * grammarCount);
            }

            ModelWriter savedCounts = new();
            trainer.Grammar.Counts.Save(savedCounts);
            return (savedCounts, trainer.Ancestors);
        }

        try
        {
            int[] grammarNumbers = [.. Enumerable.Range(0, grammarCount)];
            (ModelWriter SavedCounts, int[][] Ancestors)[] trained = training.MapInParallel(
                grammarNumbers,
                TrainGrammar
            );
            return ProductGrammar.Combine(xBar, [.. trained.Select(one => one.SavedCounts)], trained[0].Ancestors);
        }
        catch (AggregateException e) when (e.GetBaseException() is FormatException tooLarge)
        {
            throw new UsageException($"{tooLarge.Message}; try fewer --cycles");
        }
    }
}
