using Espalier.Numerics.Memory;

namespace Espalier.Parsers.Neural.Layers;

/// <summary>A trained linear layer: output = input × weights + bias.</summary>
internal abstract unsafe class LinearLayer : InferenceLayer
{
    private readonly AlignedBuffer<float> bias; // [outputs]

    protected LinearLayer(ReadOnlySpan<float> bias)
    {
        this.bias = new AlignedBuffer<float>(bias.Length);
        bias.CopyTo(this.bias.Span);
    }

    /// <summary>The bias, repeated in as many rows as are asked for: [any, outputs].</summary>
    public Matrix Bias => Matrix.RepeatRow(bias.Pointer, bias.Length);

    /// <summary>Maps [rows, inputs] to a new matrix in the arena: [rows, outputs].</summary>
    public Matrix Forward(Arena arena, Matrix input)
    {
        Matrix output = arena.AllocateMatrix(input.Rows, bias.Length);
        MultiplyAdd(arena, input, output, Bias);
        return output;
    }

    /// <summary>Computes output = input × weights + addend, where the addend may be the output itself.</summary>
    public void MultiplyAdd(Arena arena, Matrix input, Matrix output, Matrix addend)
    {
        var mark = arena.Position;
        MultiplyAdd(Prepare(arena, input), output, addend, firstOutput: 0);
        arena.Position = mark;
    }

    /// <summary>
    /// Copies an input into the arena in the form that the layer multiplies, which several products may share.
    /// </summary>
    public abstract LayerInput Prepare(Arena arena, Matrix input);

    /// <summary>Computes output = input × weights + addend, for some or all of the layer's outputs.</summary>
    /// <param name="input">[rows, inputs], from <see cref="Prepare"/>.</param>
    /// <param name="output">[rows, the number of outputs wanted].</param>
    /// <param name="addend">Has the shape of the output, and may be the output itself.</param>
    /// <param name="firstOutput">The first of the outputs wanted.</param>
    public abstract void MultiplyAdd(LayerInput input, Matrix output, Matrix addend, int firstOutput);
}
