using Espalier.Learning;
using Espalier.Models;
using Espalier.Numerics;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>
/// Training and loading for all shift-reduce parsers. A subclass supplies the transition system and its oracle.
/// </summary>
internal abstract class ShiftReduceFamily(string name, string description) : Family(name, description)
{
    public static readonly Setting Lag = Setting.Whole(
        "lag",
        "A hypothesis is dropped when it is so many updates' worth behind the best; 0 for never",
        0,
        1_000_000
    ) with
    {
        IsForParsing = true,
    };

    protected static readonly Setting Select = Setting.Whole(
        "select",
        "After so many epochs, training starts anew with only the features that pruning keeps; 0 for never",
        0,
        100_000
    );
    protected static readonly Setting Bits = Setting.Choice(
        "bits",
        "The size of a weight; with 8, a model that --select has made small parses faster",
        "16",
        "8"
    );
    protected static readonly Setting Unknown = Setting.Choice(
        "unknown",
        "Which training words stand in for unknown ones: those seen once, or none",
        "hapax",
        "none"
    );
    protected static readonly Setting Importance = Setting.YesOrNo(
        "importance",
        "Whether updates count twice for actions that reorder"
    );

    protected static readonly Setting Afresh = Setting.Whole(
        "afresh",
        "After every so many epochs a new perceptron starts, and the model is the average of all; 0 for never",
        0,
        100_000
    );

    public abstract TransitionSystem CreateSystem(Move[] moves);

    /// <summary>The derivation of each training tree, and what turns derivations into trees again.</summary>
    public abstract (ITreeBuilder Builder, List<Move>[] Derivations) Derive(Training training);

    public abstract ITreeBuilder LoadBuilder(ModelReader reader);

    /// <summary>
    /// The actions of some derivations, most frequent first, and whatever else it takes to finish any sentence.
    /// </summary>
    public Move[] Inventory(IEnumerable<Move> occurrences)
    {
        Move[] seen = [.. occurrences.MostFirst()];
        return [.. seen.Union(Essentials(seen)).Union(LackingReductions(seen))];
    }

    /// <summary>Whether stored actions are a whole inventory of this system.</summary>
    public bool IsComplete(Move[] moves) =>
        Inventory(moves).SequenceEqual(moves)
        && moves
            .Except(Essentials(moves))
            .All(move => (move.IsBinary || move.Kind == MoveKind.Unary) && move is { Label.Length: > 0, Count: 0 });

    public override Engine Load(ModelReader reader) => ShiftReduceEngine.Load(reader, this);

    public override Engine Train(Training training)
    {
        Settings settings = training.Settings;
        (ITreeBuilder builder, List<Move>[] oracles) = Derive(training);
        Move[] moves = Inventory(oracles.SelectMany(derivation => derivation));
        WeightTable weights = WeightTable.Perceptron(moves.Length);
        TransitionSystem system = CreateSystem(moves);
        int[][] derivations = [.. oracles.Select(derivation => derivation.Select(system.NumberOf).ToArray())];
        (Tagger tagger, Sentence[][] analyses) = training.TrainTagger();

        Rng rng = Rng.For(training.Seed, -1);
        Vocabulary vocabulary = new(
            training.Sentences,
            atLeast: settings[Unknown] == "hapax" ? 2 : 1,
            training.Clusters
        );
        StateFeatures features = new(training.WithClusters(Templates(settings)));
        (int, int) beam = (settings.Whole(Setting.Beam), settings.Whole(Lag));
        BeamTrainer NewTrainer() =>
            new(
                system,
                features,
                weights,
                beam,
                settings[Setting.Update],
                settings.Whole(Setting.Margin),
                settings.IsOn(Importance) ? 2 : 1
            );

        (BeamTrainer trainer, double least, double dust) = (NewTrainer(), settings.Real(Setting.Prune), 0);
        string RunEpoch(int epoch)
        {
            if (epoch > 1 && epoch - 1 == settings.Whole(Select))
            {
                // No model from before the selection is kept, however well it did.
                (weights, training.Kept) = (weights.Averaged(least).Selection(), null);

                // Without their smallest weights, most features need one cache line instead of several.
                (trainer, least, dust) = (NewTrainer(), 0, least / 3);
            }

            if (settings.ValueOrNull(Afresh) is not (null or "0") && (epoch - 1) % settings.Whole(Afresh) == 0)
            {
                weights.StartAfresh();
            }

            return Training.ShareRight(
                training
                    .Shuffled(derivations.Length, epoch, rng)
                    .Select(s =>
                        trainer.Learn(analyses[s][(s + epoch) % analyses[s].Length], vocabulary, derivations[s])
                    )
            );
        }

        return training.KeepBestEpoch(
            RunEpoch,
            () =>
                new ShiftReduceEngine(
                    tagger,
                    builder,
                    vocabulary,
                    system,
                    features,
                    beam,
                    weights.Averaged(least, dust, settings[Bits] == "8")
                )
        );
    }

    protected override string? Conflict(Settings settings) =>
        settings.Whole(Select) >= settings.Whole(Setting.Epochs)
            ? $"--select must be less than --epochs, which is {settings[Setting.Epochs]}"
            : null;

    /// <summary>The actions besides reductions that the system needs, given those that its derivations have.</summary>
    protected abstract IEnumerable<Move> Essentials(IEnumerable<Move> seen);

    /// <summary>The reductions that some sentence would need, and that the derivations do not have.</summary>
    protected abstract IEnumerable<Move> LackingReductions(Move[] seen);

    protected abstract string[] Templates(Settings settings);
}
