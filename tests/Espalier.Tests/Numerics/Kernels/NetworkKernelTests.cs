using Espalier.Numerics;
using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;
using Espalier.Parsers.Neural.Layers;

namespace Espalier.Tests;

/// <summary>Checks every set of kernels that this processor runs against plain arithmetic.</summary>
public unsafe class NetworkKernelTests
{
    private readonly Arena arena = new();
    private readonly Rng rng = new(1);

    public static TheoryData<int> Lanes => [.. NetworkKernels.ListSupported().Select(kernels => kernels.Lanes)];

    internal static NetworkKernels KernelsOf(int lanes) =>
        NetworkKernels.ListSupported().Single(kernels => kernels.Lanes == lanes);

    [Theory]
    [MemberData(nameof(Lanes))]
    public void ProductsAreRightForEveryShapeAndTransposition(int lanes)
    {
        ComputeContext context = new(threads: 3, KernelsOf(lanes));
        (int Rows, int Depth, int Columns)[] shapes =
        [
            (1, 1, 64),
            (2, 7, 5),
            (3, 64, 64),
            (4, 130, 70),
            (5, 17, 128),
            (250, 300, 64),
        ];
        foreach ((int rows, int depth, int columns) in shapes)
        {
            foreach (bool isTransposed in (bool[])[false, true])
            {
                StridedMatrix a = isTransposed ? Random(depth, rows).Transposed : Random(rows, depth).AsStrided;
                StridedMatrix b = isTransposed ? Random(columns, depth).Transposed : Random(depth, columns).AsStrided;
                Matrix addend = Random(rows, Matrix.PadWidth(columns));
                Matrix c = Random(rows, addend.Columns);
                context.Multiply(a, b, c, addend);
                AssertProduct(a, b, addend, c, tolerance: 1e-4);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Lanes))]
    public void TheByteProductsOfTrainingAreCloseForEveryShape(int lanes)
    {
        ComputeContext context = new(threads: 3, KernelsOf(lanes));
        foreach ((int words, int inputs, int outputs) in ((int, int, int)[])[(1, 64, 64), (23, 128, 192), (70, 16, 64)])
        {
            Matrix input = Random(words, inputs);
            Matrix weights = Random(outputs, inputs);
            Matrix addend = Random(words, outputs);
            Matrix output = Random(words, outputs);
            new BytePanels(context, weights.Transposed).Multiply(context, input, output, addend);
            AssertProduct(input.AsStrided, weights.Transposed, addend, output, tolerance: 0.25);

            Matrix gradient = Random(inputs, outputs).Clear();
            new BytePanels(context, addend.AsStrided).AddTransposedProduct(context, input, gradient);
            AssertProduct(input.Transposed, addend.AsStrided, context.Zeros, gradient, tolerance: 0.2);
        }
    }

    [Theory]
    [MemberData(nameof(Lanes))]
    public void TheByteProductsOfTrainingDoNotOverflowOnEqualNumbers(int lanes)
    {
        ComputeContext context = new(threads: 1, KernelsOf(lanes));
        Matrix ones = Random(64, 64);
        new Span<float>(ones[0], 64 * 64).Fill(1);
        Matrix product = Random(64, 64);

        new BytePanels(context, ones.AsStrided).Multiply(context, ones, product, context.Zeros);

        Assert.All(product.Row(63).ToArray(), value => Assert.InRange(value, 63, 65));
    }

    [Theory]
    [MemberData(nameof(Lanes))]
    public void ByteProductsAreCloseAndTheSameForARowWhereverItStands(int lanes)
    {
        Matrix weight = Random(192, 128);
        Matrix input = Random(17, 192);
        QuantizedLinearLayer linear = new(
            new QuantizedMatrix(weight.Transposed),
            Random(1, 128).Row(0),
            KernelsOf(lanes)
        );
        Matrix together = linear.Forward(arena, input);

        // The entries of the product spread by about 4.6, and evenly spread weights shrink to half, so an error is a
        // few percent.
        AssertProduct(input.AsStrided, weight.AsStrided, linear.Bias, together, tolerance: 0.3);
        for (int count = 1; count <= 7; count++)
        {
            Assert.Equal(
                together.Row(9 + count - 1).ToArray(),
                linear.Forward(arena, input.SliceRows(9, count)).Row(count - 1).ToArray()
            );
        }
    }

    [Theory]
    [MemberData(nameof(Lanes))]
    public void TheLargestBytesDoNotOverflow(int lanes)
    {
        Matrix weight = Random(64, 64);
        Matrix input = Random(1, 64);
        new Span<float>(weight[0], 64 * 64).Fill(-1);
        input.Row(0).Fill(1);

        Assert.All(MultiplyInBytes(input, weight, lanes), sum => Assert.Equal(-64, sum, 1.0));
    }

    [Theory]
    [MemberData(nameof(Lanes))]
    public void ByteProductsAreThoseOfPlainArithmeticEvenAtTheExtremes(int lanes)
    {
        Matrix weight = Random(64, 128);
        Matrix input = Random(7, 128);
        foreach (ref float value in new Span<float>(input[0], 7 * 128))
        {
            value = MathF.Sign(value + 0.4f);
        }

        float[] inPlainArithmetic = MultiplyInBytes(input, weight, lanes: 1);
        Assert.Equal(inPlainArithmetic, MultiplyInBytes(input, weight, lanes), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Theory]
    [MemberData(nameof(Lanes))]
    public void SoftmaxIsRightForAnyCount(int lanes) =>
        Assert.All(
            (int[])[1, 15, 16, 50],
            count =>
            {
                Matrix row = Random(1, 64, spread: 20);
                double[] powers = [.. row.Row(0)[..count].ToArray().Select(value => Math.Exp(value))];
                KernelsOf(lanes).ApplySoftmax(row[0], count);
                Assert.All(
                    Enumerable.Range(0, (count + 15) & -16),
                    i => Assert.Equal(powers.ElementAtOrDefault(i) / powers.Sum(), row.Row(0)[i], 1e-5)
                );
            }
        );

    [Theory]
    [MemberData(nameof(Lanes))]
    public void AnLstmStepFollowsItsEquations(int lanes)
    {
        static double Sigmoid(double x) => 1 / (1 + Math.Exp(-x));
        Matrix gates = Random(1, 256, spread: 12);
        Matrix rows = Random(3, 64, spread: 3); // The previous cell, the cell and the output.
        float[] z = gates.Row(0).ToArray();
        KernelsOf(lanes).StepLstm(gates[0], rows[0], rows[1], rows[2], 64);
        for (int i = 0; i < 64; i++)
        {
            double cell = (Sigmoid(z[i]) * Math.Tanh(z[192 + i])) + (Sigmoid(z[64 + i]) * rows[0][i]);
            Assert.Equal(cell, rows[1][i], 5e-4);
            Assert.Equal(Sigmoid(z[128 + i]) * Math.Tanh(cell), rows[2][i], 5e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Lanes))]
    public void AnAdamStepFollowsItsEquations(int lanes)
    {
        // The rows are the weights, the gradient, the first and the second moment, and the average.
        Matrix state = Random(5, 16);
        KernelsOf(lanes).MultiplyElementwise(state[3], state[3], state[3], 16);
        float[][] old = [.. Enumerable.Range(0, 5).Select(row => state.Row(row).ToArray())];
        KernelsOf(lanes)
            .StepAdam(
                new AdamStep(Rate: 0.1f, 0.9f, 0.8f, GradientScale: 0.5f, Decay: 0.01f, Averaging: 0.25f),
                state[0],
                state[1],
                state[2],
                state[3],
                state[4],
                16
            );
        for (int i = 0; i < 16; i++)
        {
            double g = old[1][i] / 2;
            double mean = (0.9 * old[2][i]) + (0.1 * g);
            double square = (0.8 * old[3][i]) + (0.2 * g * g);
            double weight = (0.99 * old[0][i]) - (0.1 * mean / Math.Sqrt(square));
            Assert.All(
                new[] { weight, 0, mean, square, (0.75 * old[4][i]) + (0.25 * weight) }.Index(),
                wanted => Assert.Equal(wanted.Item, state[wanted.Index][i], 1e-5)
            );
        }
    }

    private static void AssertProduct(StridedMatrix a, StridedMatrix b, Matrix addend, Matrix c, double tolerance)
    {
        for (int row = 0; row < c.Rows; row++)
        {
            for (int column = 0; column < c.Columns; column++)
            {
                double sum = addend[row][column];
                for (int k = 0; k < a.Columns && column < b.Columns; k++)
                {
                    sum +=
                        (double)a.Data[(row * a.RowStride) + (k * a.ColumnStride)]
                        * b.Data[(k * b.RowStride) + (column * b.ColumnStride)];
                }

                Assert.Equal(sum, c[row][column], tolerance);
            }
        }
    }

    /// <summary>Multiplies [rows, depth] by weights that are [outputs, depth], and returns [rows, outputs].</summary>
    private float[] MultiplyInBytes(Matrix input, Matrix weight, int lanes)
    {
        QuantizedLinearLayer linear = new(
            new QuantizedMatrix(weight.AsStrided),
            new float[weight.Rows],
            KernelsOf(lanes)
        );
        Matrix product = linear.Forward(arena, input);
        return new Span<float>(product[0], input.Rows * weight.Rows).ToArray();
    }

    private Matrix Random(int rows, int columns, double spread = 1)
    {
        Matrix matrix = arena.AllocateMatrix(rows, columns);
        foreach (ref float value in new Span<float>(matrix[0], rows * columns))
        {
            value = (float)(((2 * rng.NextDouble()) - 1) * spread);
        }

        return matrix;
    }
}
