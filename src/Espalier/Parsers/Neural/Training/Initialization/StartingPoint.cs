using Espalier.Parsers.Neural.Encoders;
using Espalier.Parsers.Neural.Pretraining;
using Espalier.Parsers.Neural.Training.Data;
using Espalier.Parsers.Neural.Transformers;

namespace Espalier.Parsers.Neural.Training.Initialization;

/// <summary>
/// What training starts from. This class starts from random weights, and its subclasses from weights that were learned
/// elsewhere.
/// </summary>
internal class StartingPoint(TrainingRun training)
{
    /// <summary>The words and characters that have an embedding already.</summary>
    public virtual InputVocabulary? KnownInputs => null;

    /// <summary>The parser that is being adapted, if any.</summary>
    public virtual NeuralEngine? Model => null;

    protected SettingValues Settings => training.Settings;

    /// <summary>Opens whatever the settings name, and so finds any fault in it before training.</summary>
    public static StartingPoint Open(TrainingRun training)
    {
        if (training.Settings.GetOrNull(NeuralSettings.InitialModel) is { } model)
        {
            return new TrainedModelStart(training, model);
        }

        return training.Settings.GetOrNull(NeuralSettings.Encoder) switch
        {
            null => new StartingPoint(training),
            string path when PretrainedEncoder.IsStoredAt(path) => new PretrainedEncoderStart(training, path),
            string path => new TransformerStart(training, path),
        };
    }

    public virtual NetworkShape CreateShape(NeuralTrainingSet trainingSet) =>
        CreateShapeFromSettings(trainingSet, transformer: null);

    /// <summary>Overwrites random weights with those that are known, and sets their learning rates.</summary>
    public virtual void Initialize(TrainableNetwork network) { }

    protected NetworkShape CreateShapeFromSettings(NeuralTrainingSet trainingSet, TransformerShape? transformer)
    {
        WordVectors vectors = ReadVectors(trainingSet);
        int layerCount = Settings.GetInt(NeuralSettings.LayerCount);
        int hiddenSize = Settings.GetInt(NeuralSettings.HiddenSize);
        return new NetworkShape(trainingSet.Vocabulary, vectors, layerCount, hiddenSize, transformer);
    }

    /// <summary>The learning rate of pretrained weights, relative to that of the rest.</summary>
    /// <param name="defaultRate">Their rate if the settings give none.</param>
    protected double ComputeEncoderRateFactor(double defaultRate)
    {
        bool isGiven = Settings.GetOrNull(NeuralSettings.EncoderRate) is not null;
        double rate = isGiven ? Settings.GetDouble(NeuralSettings.EncoderRate) : defaultRate;
        return rate / Settings.GetDouble(NeuralSettings.LearningRate);
    }

    /// <summary>
    /// Refuses settings that the user gave, and that mean nothing for a network without a transformer.
    /// </summary>
    protected void RefuseWithoutTransformer(params Setting[] settings)
    {
        if (settings.FirstOrDefault(setting => Settings.GetOrNull(setting) is not null) is { } given)
        {
            throw new UsageException($"--{given.Name} is for a transformer, and this network has none");
        }
    }

    /// <summary>Sets the rates of a network's transformer. By default, a larger one learns more slowly.</summary>
    protected void SetTransformerRates(TrainableNetwork network)
    {
        // This rate suits MiniLM, which has 6 layers of 384. The formula gives BERT-base its usual 0.00005.
        const double RateOfMiniLm = 0.0002;
        const double SizeOfMiniLm = 6 * 384;
        TransformerShape transformer = network.Shape.Transformer!;
        double defaultRate =
            RateOfMiniLm * Math.Min(1, SizeOfMiniLm / (transformer.LayerCount * transformer.OutputWidth));
        network.SetTransformerRates(
            ComputeEncoderRateFactor(defaultRate),
            Settings.GetIntOrNull(NeuralSettings.FrozenLayers) ?? 0
        );
    }

    private WordVectors ReadVectors(NeuralTrainingSet trainingSet)
    {
        if (Settings.GetOrNull(NeuralSettings.VectorsFile) is not { } path)
        {
            return WordVectors.None;
        }

        int limit = Settings.GetInt(NeuralSettings.VectorLimit);
        return PretrainedEncoder.IsStoredAt(path)
            ? PretrainedEncoder.Load(path).Shape.Vectors.Limit(limit, trainingSet.ContainsWord)
            : WordVectorReader.Read(path, limit, trainingSet.ContainsWord, training.ReadOptions.OnWarning);
    }
}
