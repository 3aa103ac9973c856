using Espalier.Learning.Linear;
using Espalier.Learning.Tagging;
using Espalier.Numerics;
using Espalier.Parsers.ShiftReduce.Features;
using Espalier.Parsers.ShiftReduce.Search;
using Espalier.Parsers.ShiftReduce.Transitions;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>
/// One training run of a shift-reduce parser. It derives the trees with the oracle, trains the tagger, and then runs
/// epochs of its learner over the shuffled sentences (Coavoux and Crabbé 2017, section 3.2).
/// </summary>
internal sealed class ShiftReduceTrainer
{
    // The parser shuffles with a stream of random numbers of its own, apart from those of the tagger.
    private const int ShuffleStream = -1;

    // After feature selection, single weights are dropped up to the pruning threshold divided by this number.
    private const int WeightThresholdDivisor = 3;

    private readonly TrainingRun training;
    private readonly SettingValues settings;
    private readonly ITreeBuilder builder;
    private readonly TransitionSystem system;
    private readonly Tagger tagger;
    private readonly Vocabulary vocabulary;
    private readonly StateFeatures features;
    private readonly BeamLimits limits;
    private readonly Rng rng;

    // For each sentence: the actions of its gold derivation, and the taggings of it that the epochs take in turn.
    private readonly int[][] derivations;
    private readonly Sentence[][] taggings;

    private WeightTable weights;
    private IDerivationLearner learner;

    // A model leaves out each feature whose weights are all below the first threshold, and each weight up to the
    // second.
    private double featureThreshold;
    private double weightThreshold;

    public ShiftReduceTrainer(ShiftReduceFamily family, TrainingRun training)
    {
        this.training = training;
        settings = training.Settings;
        OracleDerivations oracle = family.Derive(training);
        builder = oracle.Builder;
        Transition[] transitions = family.ListTransitions(oracle.AllTransitions);
        bool usesSvm = settings.GetOrNull(ShiftReduceSettings.Learner) == "svm";
        weights = usesSvm
            ? WeightTable.CreateUnaveraged(transitions.Length)
            : WeightTable.CreatePerceptron(transitions.Length);
        system = family.CreateSystem(transitions, oracle.MaxUnaryChain);
        derivations = [.. oracle.Derivations.Select(derivation => derivation.Select(system.ActionOf).ToArray())];
        (tagger, taggings) = training.TrainTagger();

        int leastFrequency = settings[ShiftReduceSettings.UnknownWords] == "hapax" ? 2 : 1;
        vocabulary = new Vocabulary(training.Sentences, leastFrequency, training.Clusters);
        features = new StateFeatures(training.AddClusterTemplates(family.TemplatesFor(settings)));
        limits = new BeamLimits(settings.GetInt(Setting.Beam), settings.GetInt(ShiftReduceSettings.Lag));
        rng = Rng.Derive(training.Seed, ShuffleStream);
        featureThreshold = settings.GetDouble(Setting.Prune);
        learner = usesSvm ? new SvmTrainer(system, features, weights) : CreatePerceptron();
    }

    public ParserEngine Train()
    {
        // The oracle and the taggers have left much garbage, whose memory the weights are about to need.
        training.ReleaseMemoryIfLarge();
        ParserEngine engine = training.RunEpochsAndKeepBest(RunEpoch, CreateAveragedParser);
        weights.Free();
        return engine;
    }

    private BeamTrainer CreatePerceptron() =>
        new(system, features, weights)
        {
            Limits = limits,
            Update = settings[Setting.Update] switch
            {
                "early" => BeamUpdate.Early,
                "all" => BeamUpdate.EveryError,
                _ => BeamUpdate.MaxViolation,
            },
            Margin = settings.GetInt(Setting.Margin),
            ReorderingWeight = settings.IsOn(ShiftReduceSettings.Importance) ? 2 : 1,
        };

    /// <summary>Trains one epoch, whose number counts from one, and returns a remark on it.</summary>
    private string RunEpoch(int epoch)
    {
        int epochsDone = epoch - 1;
        if (epochsDone > 0 && epochsDone == settings.GetInt(ShiftReduceSettings.SelectAfter))
        {
            SelectFeatures();
        }

        bool restarts = settings.GetOrNull(ShiftReduceSettings.RestartEvery) is not (null or "0");
        if (restarts && epochsDone % settings.GetInt(ShiftReduceSettings.RestartEvery) == 0)
        {
            weights.ResetWeights();
        }

        List<bool> outcomes = new(derivations.Length);
        foreach (int sentence in training.ShuffleExamples(derivations.Length, epoch, rng))
        {
            Sentence tagged = taggings[sentence][(sentence + epoch) % taggings[sentence].Length];
            outcomes.Add(learner.Learn(tagged, vocabulary, derivations[sentence]));
        }

        return TrainingRun.DescribeShareRight(outcomes);
    }

    /// <summary>Starts training anew, with only the features that pruning would keep now.</summary>
    private void SelectFeatures()
    {
        weights = weights.Average(featureThreshold).CreatePerceptronForSameFeatures();
        learner = CreatePerceptron();

        // No model from before the selection is kept, however well it did.
        training.KeptEpoch = null;

        // Without their smallest weights, most features need one cache line instead of several.
        weightThreshold = featureThreshold / WeightThresholdDivisor;
        featureThreshold = 0;
    }

    private ShiftReduceEngine CreateAveragedParser()
    {
        bool inBytes = settings[ShiftReduceSettings.WeightBits] == "8";
        WeightTable averaged = weights.Average(featureThreshold, weightThreshold, inBytes);
        return new ShiftReduceEngine(tagger, builder, vocabulary, system, features, limits, averaged);
    }
}
