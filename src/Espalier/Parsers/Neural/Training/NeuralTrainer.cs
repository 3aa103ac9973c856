using System.Diagnostics;
using Espalier.Numerics;
using Espalier.Parsers.Neural.Confidence;
using Espalier.Parsers.Neural.Training.Data;
using Espalier.Parsers.Neural.Training.Initialization;
using Espalier.Serialization;

namespace Espalier.Parsers.Neural.Training;

/// <summary>
/// Trains the neural parser: epochs of minibatch updates, after each of which the averaged weights are rounded to eight
/// bits and scored. The best epoch is kept, and its confidences are fitted on the dev set.
/// </summary>
internal sealed class NeuralTrainer : IResumable
{
    // Training has diverged if an epoch's loss for a word exceeds that of the untrained network by so much.
    private const double DivergenceFactor = 1.5;
    private const double DivergenceMargin = 1;

    /// <summary>
    /// About what an untrained network loses for a word. A model that is being adapted is held to this.
    /// </summary>
    private const double UntrainedLossPerWord = 20;

    private readonly TrainingRun training;
    private readonly NeuralTrainingSet trainingSet;
    private readonly NeuralEngine? initialModel;
    private readonly TrainableNetwork network;
    private readonly NetworkParameters parameters;
    private readonly ComputeContext context;
    private readonly AdamOptimizer optimizer;
    private double initialLossPerWord;

    private NeuralTrainer(TrainingRun training, NeuralTrainingSet trainingSet, StartingPoint start)
    {
        this.training = training;
        this.trainingSet = trainingSet;
        initialModel = start.Model;

        // The epochs count from one, so the initial weights take the generator of epoch zero.
        Rng rng = Rng.Derive(training.Seed, 0);
        network = new TrainableNetwork(start.CreateShape(trainingSet), trainingSet.SideVocabularies, rng);
        start.Initialize(network);
        parameters = network.Parameters;
        parameters.StartAveraging();
        context = new ComputeContext(training.Threads)
        {
            MultipliesBytes = training.Settings.GetInt(NeuralSettings.Precision) == 8,
        };
        optimizer = new AdamOptimizer(
            parameters,
            context,
            training.Settings.GetDouble(NeuralSettings.LearningRate),
            training.Settings.GetDouble(NeuralSettings.WeightDecay)
        );
    }

    public static NeuralEngine Train(TrainingRun training)
    {
        StartingPoint start = StartingPoint.Open(training);
        using IDisposable? openFiles = start as IDisposable;
        using NeuralTrainingSet trainingSet = new(training, start.KnownInputs, start.Model?.Network.Shape.Vocabulary);
        return new NeuralTrainer(training, trainingSet, start).Train();
    }

    public void Save(ModelWriter writer)
    {
        writer.Write(optimizer.StepCount);
        writer.Write(initialLossPerWord);
        parameters.SaveState(writer);
    }

    public void Restore(ModelReader reader)
    {
        optimizer.StepCount = reader.ReadInt(0, int.MaxValue);
        initialLossPerWord = reader.ReadDouble();
        parameters.RestoreState(reader);
    }

    public ParserEngine LoadEngine(ModelReader reader) => NeuralEngine.Load(reader);

    private NeuralEngine Train()
    {
        bool canResume = parameters.FitsInCheckpoint;
        if (!canResume)
        {
            training.Listener?.OnNote(Checkpoint.TooLargeNote);
        }

        var best = (NeuralEngine)
            training.RunEpochsAndKeepBest(RunEpoch, CreateQuantizedEngine, canResume ? this : null);
        Tree[] sideTrees = [.. trainingSet.SideTreebanks.SelectMany(side => side.Trees)];
        TreeAnnotator annotator = (initialModel?.Annotator ?? TreeAnnotator.None).Train(training, sideTrees);
        NeuralEngine complete = new([best.Network], best.ConfidenceModel, annotator);
        if (training.Dev.Count == 0)
        {
            return complete;
        }

        if (training.FailureMessage is null && training.Listener is { } listener)
        {
            ReportQuantizationCost(listener);
        }

        return complete.CalibrateOn(training.Dev);
    }

    /// <summary>Trains one epoch, and returns a remark on its speed and its loss.</summary>
    private string RunEpoch(int epoch)
    {
        // All that is random in an epoch follows from its number, so a checkpoint need not hold a generator.
        Rng rng = Rng.Derive(training.Seed, epoch);
        (TaskBatch[] batches, int wordsPerBatch) = trainingSet.DrawBatches(epoch, rng);
        int epochCount = training.Settings.GetInt(Setting.Epochs);
        double dropoutRate = training.Settings.GetDouble(NeuralSettings.DropoutRate);
        double plannedSteps = (double)batches.Length * epochCount;
        double epochLoss = 0;
        long wordCount = 0;
        int batchesDone = 0;
        Stopwatch clock = Stopwatch.StartNew();
        foreach (int index in training.ShuffleExamples(batches.Length, epoch, rng))
        {
            double loss = network.ComputeGradient(batches[index], context, dropoutRate, rng);
            int batchWords = batches[index].Examples.Sum(example => example.Length);
            if (optimizer.StepCount == 0)
            {
                initialLossPerWord = Math.Max(loss / batchWords, initialModel is null ? 0 : UntrainedLossPerWord);
            }

            epochLoss += loss;
            wordCount += batchWords;
            batchesDone++;

            // The progress stays below one, so that the very last step still has a learning rate.
            double progress = (epoch - 1 + (batchesDone / (batches.Length + 1.0))) / epochCount;
            optimizer.TakeStep(progress, plannedSteps, wordsPerBatch);
        }

        // A loss that is NaN fails this comparison too.
        double lossPerWord = epochLoss / Math.Max(1, wordCount);
        bool isLossSound = lossPerWord <= (DivergenceFactor * initialLossPerWord) + DivergenceMargin;
        if (!isLossSound || !parameters.AreAveragesSound(context))
        {
            throw new DivergenceException();
        }

        double wordsPerSecond = wordCount / clock.Elapsed.TotalSeconds;
        return FormattableString.Invariant($"{wordsPerSecond,6:F0} words/s  loss {lossPerWord,6:F3}");
    }

    private NeuralEngine CreateQuantizedEngine() =>
        CreateEngine(Network.CreateQuantized(network.Shape, parameters.AveragedMatrices, context.Kernels));

    private NeuralEngine CreateUnquantizedEngine() =>
        CreateEngine(Network.CreateUnquantized(network.Shape, parameters.AveragedMatrices, context.Kernels));

    private NeuralEngine CreateEngine(Network trained) =>
        new([trained], initialModel?.ConfidenceModel ?? ConfidenceModel.Default, TreeAnnotator.None);

    private void ReportQuantizationCost(ITrainingListener listener)
    {
        double floatF1 = training.ScoreOnDev(CreateUnquantizedEngine())!.MeanF1;
        double quantizedF1 = training.ScoreOnDev(CreateQuantizedEngine())!.MeanF1;
        listener.OnNote(
            FormattableString.Invariant($"the last epoch has F1 {floatF1:F2} in floats, {quantizedF1:F2} in eight bits")
        );
    }
}
