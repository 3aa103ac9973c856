using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;
using Espalier.Parsers.Neural.Encoders;
using Espalier.Parsers.Neural.Layers;
using Espalier.Parsers.Neural.Transformers;
using Espalier.Serialization;

namespace Espalier.Parsers.Neural;

/// <summary>
/// The trained network: an encoder that gives each word a vector in its context, and output layers that score tags,
/// spines and arcs from those vectors. The two meet only in <see cref="EncodedWords"/>. Immutable and thread-safe.
/// </summary>
internal sealed class Network
{
    private readonly BiLstmEncoder encoder;
    private readonly IReadOnlyList<InferenceLayer> layersInStoredOrder;

    private Network(NetworkShape shape, InferenceLayerFactory factory, NetworkKernels kernels)
    {
        Shape = shape;
        Kernels = kernels;
        Weights = new NetworkWeights<EmbeddingTable, LinearLayer>(shape, factory);
        layersInStoredOrder = factory.CreatedLayers;
        TransformerEncoder? transformer = shape.Transformer is null
            ? null
            : new TransformerEncoder(shape.Transformer, Weights.Transformer!, kernels);
        encoder = new BiLstmEncoder(shape.Encoder, Weights.Encoder, kernels, transformer);
        OutputLayers = new OutputLayers(shape.Output, Weights.Output, kernels);
    }

    public NetworkShape Shape { get; }

    public NetworkWeights<EmbeddingTable, LinearLayer> Weights { get; }

    public NetworkKernels Kernels { get; }

    public OutputLayers OutputLayers { get; }

    /// <summary>Makes a network by rounding trained weights to eight bits.</summary>
    /// <param name="shape">The network's sizes.</param>
    /// <param name="matrices">A matrix for each layer, in the order of <see cref="NetworkWeights{T, U}"/>.</param>
    /// <param name="kernels">The kernels that the network will run on.</param>
    public static Network CreateQuantized(NetworkShape shape, IEnumerable<Matrix> matrices, NetworkKernels kernels) =>
        new(shape, InferenceLayerFactory.Quantizing(matrices, kernels), kernels);

    /// <summary>
    /// Makes a network of the same weights as they are. It serves to measure what rounding costs, and cannot be saved.
    /// </summary>
    public static Network CreateUnquantized(NetworkShape shape, IEnumerable<Matrix> matrices, NetworkKernels kernels) =>
        new(shape, InferenceLayerFactory.KeepingFloats(matrices, kernels), kernels);

    public static Network Load(ModelReader reader, NetworkKernels kernels)
    {
        NetworkShape shape = NetworkShape.Load(reader);
        return new Network(shape, InferenceLayerFactory.Loading(reader, kernels), kernels);
    }

    public void Save(ModelWriter writer)
    {
        Shape.Save(writer);
        foreach (InferenceLayer layer in layersInStoredOrder)
        {
            layer.Save(writer);
        }
    }

    /// <summary>Makes a network of another shape, which shares all layers with this one but some.</summary>
    public Network ReplaceLayers(NetworkShape shape, Dictionary<InferenceLayer, InferenceLayer> replacements) =>
        new(
            shape,
            InferenceLayerFactory.Reusing(
                layersInStoredOrder.Select(layer => replacements.GetValueOrDefault(layer, layer))
            ),
            Kernels
        );

    /// <summary>Runs the network on a batch. The result lives in the arena.</summary>
    public WordOutputs Forward(SentenceBatch batch, Arena arena) =>
        OutputLayers.Forward(encoder.Encode(batch, arena), arena);
}
