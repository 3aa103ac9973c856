using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Espalier.Numerics.Memory;
using Espalier.Numerics.Simd;

namespace Espalier.Numerics.Kernels;

/// <summary>
/// The inner loops of the neural network, with one implementation for each instruction set. Widths and counts are
/// multiples of <see cref="MaxLanes"/>. What a kernel gives for a row depends on that row alone, never on where it
/// stands or how many rows there are. Thread-safe.
/// </summary>
internal abstract unsafe class NetworkKernels
{
    /// <summary>The number of floats in the widest register of any instruction set.</summary>
    public const int MaxLanes = 16;

    /// <summary>A matrix product computes so many rows at a time.</summary>
    public const int TileHeight = 6;

    /// <summary>The depth of a product of bytes is a multiple of this.</summary>
    public const int DepthMultiple = 16;

    /// <summary>The kernels with the widest registers that this processor runs.</summary>
    public static NetworkKernels Best { get; } = ListSupported().First();

    /// <summary>The number of floats in a register.</summary>
    public abstract int Lanes { get; }

    /// <summary>Rounds a depth up to a multiple of <see cref="DepthMultiple"/>.</summary>
    public static int PadDepth(int depth) => (depth + DepthMultiple - 1) / DepthMultiple * DepthMultiple;

    /// <summary>Lists all kernels that this processor runs, the widest first.</summary>
    public static IEnumerable<NetworkKernels> ListSupported()
    {
        if (Avx512BW.IsSupported)
        {
            yield return new SimdNetworkKernels<Avx512Simd, Vector512<float>, Vector512<int>>();
        }

        if (Avx2.IsSupported)
        {
            yield return new SimdNetworkKernels<Avx2Simd, Vector256<float>, Vector256<int>>();
        }

        if (Vector128.IsHardwareAccelerated)
        {
            yield return new SimdNetworkKernels<NeonSimd, Vector128<float>, Vector128<int>>();
        }

        yield return new SimdNetworkKernels<PortableSimd, float, int>();
    }

    /// <summary>
    /// Copies the right operand of a product into panels for <see cref="Multiply"/>. A panel is a few adjacent columns,
    /// stored row by row. Columns of zeros fill the width up to a multiple of <see cref="Matrix.ColumnMultiple"/>.
    /// </summary>
    /// <param name="b">[depth, columns]</param>
    /// <param name="panels">Receives [padded columns / panel width, depth, panel width].</param>
    public abstract void PackPanels(StridedMatrix b, float* panels);

    /// <summary>Computes c = addend + a b.</summary>
    /// <param name="a">[rows, depth]</param>
    /// <param name="panels">The operand b, from <see cref="PackPanels"/>.</param>
    /// <param name="c">[rows, padded columns]</param>
    /// <param name="addend">[rows, padded columns]; it may be c itself.</param>
    public abstract void Multiply(StridedMatrix a, float* panels, Matrix c, Matrix addend);

    /// <summary>Computes c = a bᵀ without packing, which is faster for the few rows of one sentence.</summary>
    /// <param name="a">[rows, depth]</param>
    /// <param name="b">[columns, depth]</param>
    /// <param name="c">[rows, padded columns]; the padding becomes zero.</param>
    public abstract void MultiplyByTransposed(Matrix a, Matrix b, Matrix c);

    /// <summary>Copies 8-bit weights into panels for <see cref="MultiplyBytes"/>.</summary>
    /// <param name="weights">[width, depth]: the right operand of the product, column by column.</param>
    /// <param name="scales">[width]: the factor that turns the bytes of a column into its real weights.</param>
    /// <param name="depth">The length of a column.</param>
    /// <param name="width">The number of columns.</param>
    /// <param name="panels">Receives [width / panel width, depth / 4, panel width], with four weights in each.</param>
    /// <param name="dequantization">
    /// Receives [width / panel width, 2, panel width]: for each panel, the factors and then the offsets that turn the
    /// integer sums of its columns into floats.
    /// </param>
    public abstract void PackBytePanels(
        sbyte* weights,
        float* scales,
        int depth,
        int width,
        int* panels,
        float* dequantization
    );

    /// <summary>
    /// Rounds <see cref="Matrix.ColumnMultiple"/> columns of a right operand, and lays them out as
    /// <see cref="PackBytePanels"/> does. Zeros fill the depth up to <see cref="PadDepth"/>.
    /// </summary>
    /// <param name="floatPanels">The columns, from <see cref="PackPanels"/>.</param>
    /// <param name="depth">The length of a column.</param>
    /// <param name="panels">Receives the bytes.</param>
    /// <param name="dequantization">Receives the factors and the offsets.</param>
    public abstract void QuantizePanels(float* floatPanels, int depth, int* panels, float* dequantization);

    /// <summary>
    /// Does <see cref="Quantize"/> for the transpose of <see cref="Matrix.ColumnMultiple"/> columns. Zeros fill the
    /// depth up to <see cref="PadDepth"/>.
    /// </summary>
    /// <param name="floatPanels">The columns, from <see cref="PackPanels"/>.</param>
    /// <param name="depth">The length of a column.</param>
    /// <param name="bytes">Receives [columns, padded depth].</param>
    /// <param name="rowScales">Receives [columns].</param>
    public abstract void QuantizeTransposed(float* floatPanels, int depth, byte* bytes, float* rowScales);

    /// <summary>Rounds the left operand of a product to bytes, with a scale for each row.</summary>
    /// <param name="a">[rows, depth]</param>
    /// <param name="bytes">Receives [rows, depth].</param>
    /// <param name="rowScales">Receives [rows].</param>
    public abstract void Quantize(Matrix a, byte* bytes, float* rowScales);

    /// <summary>
    /// Computes c = addend + a b, with a and its scales from <see cref="Quantize"/>, and b and its dequantization from
    /// <see cref="PackBytePanels"/>.
    /// </summary>
    public abstract void MultiplyBytes(
        byte* a,
        float* rowScales,
        int depth,
        int* panels,
        float* dequantization,
        Matrix c,
        Matrix addend
    );

    /// <summary>Computes y += factor × x.</summary>
    public abstract void AddScaled(float* x, float factor, float* y, int count);

    /// <summary>Multiplies element by element. The product may overwrite either operand.</summary>
    public abstract void MultiplyElementwise(float* a, float* b, float* product, int count);

    /// <summary>
    /// Scales the values down wherever <paramref name="signs"/> is not positive. With the values as their own signs
    /// this is a leaky ReLU; with its output as the signs and a gradient as the values, it is the backward pass.
    /// </summary>
    public abstract void ApplyLeakyRelu(float* signs, float* values, int count);

    /// <summary>
    /// Does one step of max pooling. Wherever the sum of some rows is higher than the maximum so far, it becomes the
    /// maximum, and <paramref name="position"/> is noted in <paramref name="argMax"/> for the backward pass.
    /// </summary>
    public abstract void MaxPoolSum(
        float** rows,
        int rowCount,
        float position,
        float* maxima,
        float* argMax,
        int count
    );

    /// <summary>
    /// Turns scores into probabilities. Here the count may be any number; the row is filled with zeros up to a multiple
    /// of <see cref="MaxLanes"/>.
    /// </summary>
    public abstract void ApplySoftmax(float* values, int count);

    public abstract double SumOfSquares(float* values, int count);

    /// <summary>Does one time step of an LSTM (Hochreiter and Schmidhuber 1997) with a forget gate.</summary>
    /// <param name="gates">
    /// [4, size]: the input gate, the forget gate, the output gate and the candidate. Their activations replace them.
    /// </param>
    /// <param name="previousCell">[size]</param>
    /// <param name="cell">Receives [size]; it may be the previous cell.</param>
    /// <param name="output">Receives [size].</param>
    /// <param name="size">The number of hidden units.</param>
    public abstract void StepLstm(float* gates, float* previousCell, float* cell, float* output, int size);

    /// <summary>Propagates gradients back through one step of <see cref="StepLstm"/>.</summary>
    /// <param name="gates">
    /// [4, size]: the activations of the gates. The gradients from before the activation functions replace them.
    /// </param>
    /// <param name="previousCell">[size]</param>
    /// <param name="cell">[size]</param>
    /// <param name="outputGradient">[size]</param>
    /// <param name="cellGradient">
    /// [size]: what the next step passed back. That of the previous cell replaces it.
    /// </param>
    /// <param name="size">The number of hidden units.</param>
    public abstract void BackpropagateLstm(
        float* gates,
        float* previousCell,
        float* cell,
        float* outputGradient,
        float* cellGradient,
        int size
    );

    public abstract float Dot(float* a, float* b, int count);

    /// <summary>
    /// Computes c = a b without packing, for operands that are used once and fit in the first-level cache.
    /// </summary>
    /// <param name="a">[rows, depth]</param>
    /// <param name="b">[depth, columns]</param>
    /// <param name="c">[rows, columns]</param>
    public abstract void MultiplyUnpacked(StridedMatrix a, Matrix b, Matrix c);

    /// <summary>Multiplies scores by a positive scale, and turns each column into probabilities.</summary>
    public abstract void ApplyColumnSoftmax(Matrix scores, float scale);

    /// <summary>
    /// Replaces the gradient of the probabilities from <see cref="ApplyColumnSoftmax"/> by that of the scores.
    /// </summary>
    public abstract void BackpropagateColumnSoftmax(Matrix probabilities, Matrix gradient, float scale);

    /// <summary>
    /// Replaces each x by its GELU, x Φ(x) (Hendrycks and Gimpel 2016). Unless <paramref name="slopes"/> is null, it
    /// receives the derivatives.
    /// </summary>
    public abstract void ApplyGelu(float* values, float* slopes, int count);

    /// <summary>
    /// Does layer normalization (Ba, Kiros and Hinton 2016), and returns one over the standard deviation. All vectors
    /// are padded to <see cref="Matrix.PadWidth"/>. The padding does not count, and becomes zero.
    /// </summary>
    /// <param name="values">The input. Its standard scores replace it.</param>
    /// <param name="gain">The factors on the standard scores.</param>
    /// <param name="bias">What is added to the products.</param>
    /// <param name="output">Receives the result; it may be the values.</param>
    /// <param name="size">The number of values, which may be any.</param>
    /// <param name="epsilon">What is added to the variance.</param>
    public abstract float ApplyLayerNorm(
        float* values,
        float* gain,
        float* bias,
        float* output,
        int size,
        float epsilon
    );

    /// <summary>Propagates a gradient back through <see cref="ApplyLayerNorm"/>.</summary>
    /// <param name="standardScores">What the forward pass left. The gradient of the gain replaces them.</param>
    /// <param name="inverseDeviation">What the forward pass returned.</param>
    /// <param name="gain">The factors on the standard scores.</param>
    /// <param name="outputGradient">Its padding is cleared, after which it is the gradient of the bias.</param>
    /// <param name="inputGradient">Receives the result.</param>
    /// <param name="size">The number of values, which may be any.</param>
    public abstract void BackpropagateLayerNorm(
        float* standardScores,
        float inverseDeviation,
        float* gain,
        float* outputGradient,
        float* inputGradient,
        int size
    );

    /// <summary>
    /// Does one step of Adam (Kingma and Ba 2015) with decoupled weight decay (Loshchilov and Hutter 2019). In the same
    /// pass over memory it moves a running average of the weights, and clears the gradient.
    /// </summary>
    public abstract void StepAdam(
        in AdamStep step,
        float* weights,
        float* gradient,
        float* firstMoment,
        float* secondMoment,
        float* average,
        int count
    );
}
