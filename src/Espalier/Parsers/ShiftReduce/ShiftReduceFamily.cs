using Espalier.Learning;
using Espalier.Models;
using Espalier.Numerics;
using Espalier.Transforms;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>Training and loading for all shift-reduce parsers. A subclass supplies the transition system and its oracle.</summary>
internal abstract class ShiftReduceFamily(string name, string description) : Family(name, description)
{
    protected static readonly Setting Update = Setting.Choice(
        "update", "Where the perceptron corrects: where the gold derivation leaves the beam, or where it is furthest behind", "early", "max-violation");

    protected static readonly Setting Margin = Setting.Whole("margin", "By how much the gold derivation must win in training", 0, 100_000);
    protected static readonly Setting Unknown = Setting.Choice(
        "unknown", "Which training words stand in for unknown ones: those seen once, or none", "hapax", "none");

    /// <summary>The derivation of a prepared, binarized tree.</summary>
    public abstract List<Move> Oracle(Tree tree, Settings settings);

    public abstract TransitionSystem CreateSystem(Move[] moves);

    /// <summary>
    /// The actions of some derivations, most frequent first, and whatever else it takes to finish any sentence: the
    /// system's own actions, and in each direction a reduction to the root and one to an ordinary phrase.
    /// </summary>
    public Move[] Inventory(IEnumerable<Move> occurrences)
    {
        Move[] seen = [.. occurrences.CountBy(move => move).OrderByDescending(pair => pair.Value).Select(pair => pair.Key)];
        IEnumerable<Move> reductions =
            from kind in new[] { MoveKind.Left, MoveKind.Right, MoveKind.Unary }
            from label in kind == MoveKind.Unary ? new[] { Tree.RootLabel } : [Tree.RootLabel, Preparation.Transparent]
            where !seen.Any(move => move.Kind == kind && Reduction.Of(move) is { IsStep: false } made && made.IsRoot == (label == Tree.RootLabel))
            select new Move(kind, label);
        return [.. seen.Union(Essentials(seen)).Union(reductions)];
    }

    /// <summary>Whether stored actions are a whole inventory of this system.</summary>
    public bool IsComplete(Move[] moves) => Inventory(moves).SequenceEqual(moves)
        && moves.Except(Essentials(moves)).All(move => (move.IsBinary || (move.Kind == MoveKind.Unary && !Binarizer.IsStep(move.Label))) && move.Label.Length > 0);

    public override Engine Load(ModelReader reader) => ShiftReduceEngine.Load(reader, this);

    public override Engine Train(Training training)
    {
        Settings settings = training.Settings;
        (HeadFinder heads, Preparation preparation) = (training.Heads, training.Preparation);
        Binarizer binarizer = new() { Horizontal = 0, RightFirst = settings[Setting.First] == "right" };
        List<Move>[] oracles = training.Map(training.Trees, tree => Oracle(binarizer.Apply(preparation.Apply(tree, heads)), settings));
        Move[] moves = Inventory(oracles.SelectMany(derivation => derivation));
        TransitionSystem system = moves.Length <= WeightTable.MostClasses ? CreateSystem(moves) : throw default(Location).Error($"the treebank's labels make {moves.Length} actions, and at most {WeightTable.MostClasses} are possible");
        int[][] derivations = [.. oracles.Select(derivation => derivation.Select(system.NumberOf).ToArray())];
        (Tagger tagger, Sentence[][] analyses) = training.TrainTagger();

        Rng rng = Rng.For(training.Seed, -1);
        Vocabulary vocabulary = new(training.Sentences, atLeast: settings[Unknown] == "hapax" ? 2 : 1);
        StateFeatures features = new(Templates(settings));
        WeightTable weights = WeightTable.Perceptron(moves.Length);
        int beam = settings.Whole(Setting.Beam);
        BeamTrainer trainer = new(system, features, weights, beam, settings[Update] == "early", settings.Whole(Margin));

        string RunEpoch(int epoch)
        {
            int right = training.Shuffled(derivations.Length, epoch, rng).Count(s => trainer.Learn(analyses[s][(s + epoch) % analyses[s].Length], vocabulary, derivations[s]));
            return FormattableString.Invariant($"{100.0 * right / derivations.Length,5:F1}% right");
        }

        return training.KeepBestEpoch(
            RunEpoch, () => new ShiftReduceEngine(tagger, preparation, vocabulary, system, features, beam, weights.Averaged(settings.Real(Setting.Prune))));
    }

    /// <summary>The actions besides reductions that the system needs, given those that its derivations have.</summary>
    protected abstract IEnumerable<Move> Essentials(IEnumerable<Move> seen);

    protected abstract string[] Templates(Settings settings);
}
