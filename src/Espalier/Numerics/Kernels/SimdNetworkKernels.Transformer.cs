using System.Runtime.CompilerServices;
using Espalier.Numerics.Memory;

namespace Espalier.Numerics.Kernels;

/// <content>
/// What a transformer needs beside its linear layers, forward and backward: the small products and the softmax of
/// attention, GELU, and layer normalization.
/// </content>
internal sealed unsafe partial class SimdNetworkKernels<TSimd, TFloat, TInt>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override float Dot(float* a, float* b, int count)
    {
        TFloat sum = default;
        for (int i = 0; i < count; i += TSimd.Lanes)
        {
            sum = TSimd.MultiplyAdd(TSimd.Load(a + i), TSimd.Load(b + i), sum);
        }

        return TSimd.SumAcross(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MultiplyUnpacked(StridedMatrix a, Matrix b, Matrix c)
    {
        // A tile is four rows by two registers. At the edge of c, it computes the last row or register again.
        const int Height = 4;
        nint aColumnStride = a.ColumnStride;
        nint bStride = b.Stride;
        for (int row0 = 0; row0 < c.Rows; row0 += Height)
        {
            int row1 = Math.Min(row0 + 1, c.Rows - 1);
            int row2 = Math.Min(row0 + 2, c.Rows - 1);
            int row3 = Math.Min(row0 + 3, c.Rows - 1);
            nint toRow1 = (row1 - row0) * a.RowStride;
            nint toRow2 = (row2 - row0) * a.RowStride;
            nint toRow3 = (row3 - row0) * a.RowStride;
            for (int column = 0; column < c.Columns; column += 2 * TSimd.Lanes)
            {
                nint toRight = column + TSimd.Lanes < c.Columns ? TSimd.Lanes : 0;
                float* aColumn = a.Data + (row0 * a.RowStride);
                float* bRow = b[0] + column;
                TileRow<TFloat> sums0 = default;
                TileRow<TFloat> sums1 = default;
                TileRow<TFloat> sums2 = default;
                TileRow<TFloat> sums3 = default;
                for (int depth = a.Columns; depth > 0; depth--)
                {
                    TFloat left = TSimd.Load(bRow);
                    TFloat right = TSimd.Load(bRow + toRight);
                    AccumulatePair(TSimd.Broadcast(aColumn[0]), left, right, ref sums0);
                    AccumulatePair(TSimd.Broadcast(aColumn[toRow1]), left, right, ref sums1);
                    AccumulatePair(TSimd.Broadcast(aColumn[toRow2]), left, right, ref sums2);
                    AccumulatePair(TSimd.Broadcast(aColumn[toRow3]), left, right, ref sums3);
                    aColumn += aColumnStride;
                    bRow += bStride;
                }

                StorePair(sums0, c[row0] + column, toRight);
                StorePair(sums1, c[row1] + column, toRight);
                StorePair(sums2, c[row2] + column, toRight);
                StorePair(sums3, c[row3] + column, toRight);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplyColumnSoftmax(Matrix scores, float scale)
    {
        for (int column = 0; column < scores.Columns; column += TSimd.Lanes)
        {
            TFloat maxima = TSimd.Load(scores[0] + column);
            for (int row = 1; row < scores.Rows; row++)
            {
                maxima = TSimd.Max(maxima, TSimd.Load(scores[row] + column));
            }

            TFloat totals = default;
            for (int row = 0; row < scores.Rows; row++)
            {
                TFloat belowMaximum = TSimd.Subtract(TSimd.Load(scores[row] + column), maxima);
                TFloat power = Exp(TSimd.Multiply(belowMaximum, TSimd.Broadcast(scale)));
                totals = TSimd.Add(totals, power);
                TSimd.Store(power, scores[row] + column);
            }

            TFloat normalizers = TSimd.Divide(TSimd.Broadcast(1f), totals);
            for (int row = 0; row < scores.Rows; row++)
            {
                TSimd.Store(TSimd.Multiply(TSimd.Load(scores[row] + column), normalizers), scores[row] + column);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void BackpropagateColumnSoftmax(Matrix probabilities, Matrix gradient, float scale)
    {
        for (int column = 0; column < gradient.Columns; column += TSimd.Lanes)
        {
            TFloat expected = default;
            for (int row = 0; row < gradient.Rows; row++)
            {
                TFloat probability = TSimd.Load(probabilities[row] + column);
                expected = TSimd.MultiplyAdd(probability, TSimd.Load(gradient[row] + column), expected);
            }

            for (int row = 0; row < gradient.Rows; row++)
            {
                TFloat factor = TSimd.Multiply(TSimd.Load(probabilities[row] + column), TSimd.Broadcast(scale));
                TFloat excess = TSimd.Subtract(TSimd.Load(gradient[row] + column), expected);
                TSimd.Store(TSimd.Multiply(factor, excess), gradient[row] + column);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplyGelu(float* values, float* slopes, int count)
    {
        // The tail of the normal distribution is its density times a polynomial in t = 1 / (1 + P |x|), to within
        // 1e-7 (Abramowitz and Stegun 1964, formula 26.2.17).
        const float P = 0.2316419f;
        const float B1 = 0.319381530f;
        const float B2 = -0.356563782f;
        const float B3 = 1.781477937f;
        const float B4 = -1.821255978f;
        const float B5 = 1.330274429f;
        const float DensityAtZero = 0.39894228f;

        TFloat one = TSimd.Broadcast(1f);
        for (int i = 0; i < count; i += TSimd.Lanes)
        {
            TFloat x = TSimd.Load(values + i);
            TFloat magnitude = TSimd.Max(x, TSimd.Subtract(default, x));
            TFloat t = TSimd.Divide(one, TSimd.MultiplyAdd(magnitude, TSimd.Broadcast(P), one));
            TFloat polynomial = TSimd.MultiplyAdd(t, TSimd.Broadcast(B5), TSimd.Broadcast(B4));
            polynomial = TSimd.MultiplyAdd(polynomial, t, TSimd.Broadcast(B3));
            polynomial = TSimd.MultiplyAdd(polynomial, t, TSimd.Broadcast(B2));
            polynomial = TSimd.MultiplyAdd(polynomial, t, TSimd.Broadcast(B1));

            TFloat power = Exp(TSimd.Multiply(TSimd.Multiply(x, x), TSimd.Broadcast(-0.5f)));
            TFloat density = TSimd.Multiply(power, TSimd.Broadcast(DensityAtZero));
            TFloat tail = TSimd.Multiply(TSimd.Multiply(polynomial, t), density);
            TFloat cumulative = TSimd.SelectIfPositive(x, TSimd.Subtract(one, tail), tail);
            TSimd.Store(TSimd.Multiply(x, cumulative), values + i);
            if (slopes is not null)
            {
                TSimd.Store(TSimd.MultiplyAdd(x, density, cumulative), slopes + i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override float ApplyLayerNorm(
        float* values,
        float* gain,
        float* bias,
        float* output,
        int size,
        float epsilon
    )
    {
        int width = Matrix.PadWidth(size);
        FillPadding(values, size, 0);
        TFloat sum = default;
        for (int i = 0; i < width; i += TSimd.Lanes)
        {
            sum = TSimd.Add(sum, TSimd.Load(values + i));
        }

        // Padding that equals the mean adds nothing to the variance, and its standard scores are zero.
        float mean = TSimd.SumAcross(sum) / size;
        FillPadding(values, size, mean);
        TFloat squares = default;
        for (int i = 0; i < width; i += TSimd.Lanes)
        {
            TFloat centered = TSimd.Subtract(TSimd.Load(values + i), TSimd.Broadcast(mean));
            squares = TSimd.MultiplyAdd(centered, centered, squares);
        }

        float inverseDeviation = 1 / MathF.Sqrt((TSimd.SumAcross(squares) / size) + epsilon);
        for (int i = 0; i < width; i += TSimd.Lanes)
        {
            TFloat centered = TSimd.Subtract(TSimd.Load(values + i), TSimd.Broadcast(mean));
            TFloat standardScore = TSimd.Multiply(centered, TSimd.Broadcast(inverseDeviation));
            TSimd.Store(standardScore, values + i);
            TSimd.Store(TSimd.MultiplyAdd(standardScore, TSimd.Load(gain + i), TSimd.Load(bias + i)), output + i);
        }

        FillPadding(output, size, 0);
        return inverseDeviation;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void BackpropagateLayerNorm(
        float* standardScores,
        float inverseDeviation,
        float* gain,
        float* outputGradient,
        float* inputGradient,
        int size
    )
    {
        // With z the standard scores and g their gradient, the result is (g − mean(g) − z mean(g z)) / deviation.
        int width = Matrix.PadWidth(size);
        FillPadding(outputGradient, size, 0);
        TFloat sum = default;
        TFloat sumOfProducts = default;
        for (int i = 0; i < width; i += TSimd.Lanes)
        {
            TFloat g = TSimd.Multiply(TSimd.Load(outputGradient + i), TSimd.Load(gain + i));
            sum = TSimd.Add(sum, g);
            sumOfProducts = TSimd.MultiplyAdd(g, TSimd.Load(standardScores + i), sumOfProducts);
        }

        float mean = TSimd.SumAcross(sum) / size;
        float meanProduct = TSimd.SumAcross(sumOfProducts) / size;
        for (int i = 0; i < width; i += TSimd.Lanes)
        {
            TFloat z = TSimd.Load(standardScores + i);
            TFloat dOutput = TSimd.Load(outputGradient + i);
            TFloat g = TSimd.Multiply(dOutput, TSimd.Load(gain + i));
            TFloat correction = TSimd.MultiplyAdd(z, TSimd.Broadcast(meanProduct), TSimd.Broadcast(mean));
            TFloat dInput = TSimd.Multiply(TSimd.Subtract(g, correction), TSimd.Broadcast(inverseDeviation));
            TSimd.Store(dInput, inputGradient + i);
            TSimd.Store(TSimd.Multiply(dOutput, z), standardScores + i);
        }

        FillPadding(inputGradient, size, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FillPadding(float* values, int size, float filler)
    {
        for (int i = size; i % Matrix.ColumnMultiple != 0; i++)
        {
            values[i] = filler;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AccumulatePair(TFloat a, TFloat left, TFloat right, ref TileRow<TFloat> sums)
    {
        sums.R0 = TSimd.MultiplyAdd(a, left, sums.R0);
        sums.R1 = TSimd.MultiplyAdd(a, right, sums.R1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StorePair(in TileRow<TFloat> sums, float* c, nint toRight)
    {
        TSimd.Store(sums.R0, c);
        TSimd.Store(sums.R1, c + toRight);
    }
}
