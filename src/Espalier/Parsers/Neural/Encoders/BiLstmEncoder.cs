using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;
using Espalier.Parsers.Neural.Layers;
using Espalier.Parsers.Neural.Training;
using Espalier.Parsers.Neural.Transformers;

namespace Espalier.Parsers.Neural.Encoders;

/// <summary>
/// Gives each word a vector in its context, for parsing: <see cref="InputEmbedder"/>, beside any transformer, and then
/// a stack of bidirectional LSTMs (Hochreiter and Schmidhuber 1997), with a residual connection around each but the
/// first. <see cref="BiLstmEncoderPass"/> computes the same in training.
/// </summary>
internal sealed unsafe class BiLstmEncoder(
    BiLstmShape shape,
    BiLstmWeights<EmbeddingTable, LinearLayer> weights,
    NetworkKernels kernels,
    TransformerEncoder? transformer
)
{
    private readonly InputEmbedder embedder = new(shape, weights, kernels);

    /// <summary>Encodes a batch. The result lives in the arena.</summary>
    public EncodedWords Encode(SentenceBatch batch, Arena arena)
    {
        Matrix embedded = embedder.Embed(batch, arena); // [words, InputWidth]
        transformer?.Encode(batch, arena, embedded.SliceColumns(shape.TransformerStart, shape.TransformerWidth));
        PositionOrder order = new(batch);
        Matrix lower = arena.AllocateMatrix(batch.WordCount, shape.OutputWidth); // [words, OutputWidth]
        Matrix top = arena.AllocateMatrix(batch.WordCount, shape.OutputWidth); // [words, OutputWidth]

        // The layers work in the order of positions. Each above the first adds its output to that of the one below.
        var mark = arena.Position;
        Matrix input = arena.AllocateMatrix(batch.WordCount, shape.InputWidth); // [words, InputWidth]
        Matrix output = arena.AllocateMatrix(batch.WordCount, shape.OutputWidth); // [words, OutputWidth]
        order.Arrange(embedded, input);
        RunLayer(0, order, input, output, arena);
        order.Restore(output, lower);
        for (int layer = 1; layer < shape.LayerCount; layer++)
        {
            RunLayer(layer, order, output, output, arena);
        }

        order.Restore(output, top);
        arena.Position = mark;
        return new EncodedWords(lower, top);
    }

    /// <summary>
    /// Runs both directions of a layer. The output may be the input, which is prepared before it changes.
    /// </summary>
    private void RunLayer(int layer, PositionOrder order, Matrix input, Matrix output, Arena arena)
    {
        var mark = arena.Position;
        LayerInput prepared = weights.InputToGates[layer].Prepare(arena, input);
        for (int direction = 0; direction < BiLstmShape.Directions; direction++)
        {
            RunLstm(
                layer,
                direction,
                order,
                prepared,
                output.SliceColumns(direction * shape.HiddenSize, shape.HiddenSize),
                arena
            );
        }

        arena.Position = mark;
    }

    /// <summary>
    /// Runs one direction of a layer over all sentences in step, and writes that direction's half of the output. The
    /// gates are computed one time step at a time, because those of a whole batch would not stay in the cache.
    /// </summary>
    private void RunLstm(int layer, int direction, PositionOrder order, LayerInput input, Matrix output, Arena arena)
    {
        var mark = arena.Position;
        int sentenceCount = order.CountAt(0);
        int hiddenSize = shape.HiddenSize;
        int firstGate = direction * shape.GatesWidth;
        LinearLayer inputToGates = weights.InputToGates[layer];
        LinearLayer stateToGates = weights.StateToGates[layer][direction];
        Matrix bias = inputToGates.Bias.SliceColumns(firstGate, shape.GatesWidth); // [any, GatesWidth]
        Matrix states = arena.AllocateMatrix(sentenceCount, hiddenSize); // [sentences, HiddenSize]
        Matrix cells = arena.AllocateMatrix(sentenceCount, hiddenSize).Clear(); // [sentences, HiddenSize]
        Matrix gates = arena.AllocateMatrix(sentenceCount, shape.GatesWidth); // [sentences, GatesWidth]

        int previousCount = 0;
        for (int step = 0; step < order.PositionCount; step++)
        {
            int position = direction == SentenceBatch.LeftToRight ? step : order.PositionCount - 1 - step;
            int firstRow = order.FirstRowAt(position);
            int count = order.CountAt(position);
            inputToGates.MultiplyAdd(input.SliceRows(firstRow, count), gates.SliceRows(0, count), bias, firstGate);

            // From the right, shorter sentences start later, and have no state in their first step.
            Matrix continuingGates = gates.SliceRows(0, Math.Min(count, previousCount));
            stateToGates.MultiplyAdd(
                arena,
                states.SliceRows(0, continuingGates.Rows),
                continuingGates,
                addend: continuingGates
            );
            previousCount = count;

            for (int sentence = 0; sentence < count; sentence++)
            {
                kernels.StepLstm(gates[sentence], cells[sentence], cells[sentence], states[sentence], hiddenSize);
                if (layer == 0)
                {
                    states.Row(sentence).CopyTo(output.Row(firstRow + sentence));
                }
                else
                {
                    kernels.AddScaled(states[sentence], 1, output[firstRow + sentence], hiddenSize);
                }
            }
        }

        arena.Position = mark;
    }
}
