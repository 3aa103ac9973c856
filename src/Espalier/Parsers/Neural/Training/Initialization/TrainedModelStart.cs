using Espalier.Parsers.Neural.Encoders;
using Espalier.Parsers.Neural.Training.Data;

namespace Espalier.Parsers.Neural.Training.Initialization;

/// <summary>
/// Adaptation of a trained parser to more trees. It keeps all its weights, and gets new ones for the words and labels
/// that it has not met.
/// </summary>
internal sealed class TrainedModelStart : StartingPoint
{
    public TrainedModelStart(TrainingRun training, string name)
        : base(training)
    {
        Parser parser = training.LoadModel(name);
        Model =
            parser.Engine as NeuralEngine
            ?? throw new InputLocation(name).Error(
                $"is a model of {parser.Info.Family}, and --init needs one of neural"
            );
        if (Model.Networks.Count > 1)
        {
            throw new InputLocation(name).Error("is an ensemble, and --init needs a single model");
        }

        training.InheritedConventions = parser.Info.Conventions;
    }

    public override NeuralEngine Model { get; }

    public override InputVocabulary KnownInputs => Model.Network.Shape.Encoder.Inputs;

    public override NetworkShape CreateShape(NeuralTrainingSet trainingSet)
    {
        NetworkShape known = Model.Network.Shape;
        BiLstmShape encoder = known.Encoder;
        return new(trainingSet.Vocabulary, encoder.Vectors, encoder.LayerCount, encoder.HiddenSize, known.Transformer);
    }

    public override void Initialize(TrainableNetwork network)
    {
        WeightTransfer.CopyNetwork(Model.Network, network);
        if (network.Shape.Transformer is not null)
        {
            SetTransformerRates(network);
        }
        else
        {
            RefuseWithoutTransformer(NeuralSettings.EncoderRate, NeuralSettings.FrozenLayers);
        }
    }
}
