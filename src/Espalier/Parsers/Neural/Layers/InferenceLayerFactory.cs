using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;
using Espalier.Serialization;

namespace Espalier.Parsers.Neural.Layers;

/// <summary>Supplies the layers of a trained network, and remembers their order so that they can be saved.</summary>
internal sealed class InferenceLayerFactory : ILayerFactory<EmbeddingTable, LinearLayer>
{
    private readonly Func<int, int, EmbeddingTable> createTable;
    private readonly Func<int, int, LinearLayer> createLinear;
    private readonly List<InferenceLayer> createdLayers = [];

    private InferenceLayerFactory(Func<int, int, EmbeddingTable> createTable, Func<int, int, LinearLayer> createLinear)
    {
        this.createTable = createTable;
        this.createLinear = createLinear;
    }

    public IReadOnlyList<InferenceLayer> CreatedLayers => createdLayers;

    /// <summary>A factory that rounds trained matrices to eight bits.</summary>
    /// <param name="matrices">
    /// One for each layer: [rows, columns] for a table, and [inputs + 1, outputs] for a linear layer, the bias last.
    /// </param>
    /// <param name="kernels">The kernels to lay the weights out for.</param>
    public static InferenceLayerFactory Quantizing(IEnumerable<Matrix> matrices, NetworkKernels kernels)
    {
        Queue<Matrix> remaining = new(matrices);
        return new InferenceLayerFactory(
            createTable: (_, _) => new QuantizedMatrix(remaining.Dequeue().AsStrided),
            createLinear: (_, _) => QuantizedLinearLayer.Quantize(remaining.Dequeue(), kernels)
        );
    }

    /// <summary>A factory that uses the same matrices without rounding.</summary>
    public static InferenceLayerFactory KeepingFloats(IEnumerable<Matrix> matrices, NetworkKernels kernels)
    {
        Queue<Matrix> remaining = new(matrices);
        return new InferenceLayerFactory(
            createTable: (_, _) => new FloatEmbeddingTable(remaining.Dequeue(), kernels),
            createLinear: (_, _) => new FloatLinearLayer(remaining.Dequeue(), kernels)
        );
    }

    /// <summary>A factory that gives layers which exist, in their stored order.</summary>
    public static InferenceLayerFactory Reusing(IEnumerable<InferenceLayer> layers)
    {
        Queue<InferenceLayer> remaining = new(layers);
        return new InferenceLayerFactory(
            createTable: (_, _) => (EmbeddingTable)remaining.Dequeue(),
            createLinear: (_, _) => (LinearLayer)remaining.Dequeue()
        );
    }

    /// <summary>A factory that reads each layer from a model file.</summary>
    public static InferenceLayerFactory Loading(ModelReader reader, NetworkKernels kernels) =>
        new(
            createTable: (rows, columns) => QuantizedMatrix.Load(reader, rows, columns),
            createLinear: (inputs, outputs) => QuantizedLinearLayer.Load(reader, inputs, outputs, kernels)
        );

    public EmbeddingTable CreateEmbeddingTable(int rows, int columns, float initialDeviation)
    {
        EmbeddingTable table = createTable(rows, columns);
        createdLayers.Add(table);
        return table;
    }

    public LinearLayer CreateLinearLayer(int inputs, int outputs, float initialGain)
    {
        LinearLayer layer = createLinear(inputs, outputs);
        createdLayers.Add(layer);
        return layer;
    }
}
