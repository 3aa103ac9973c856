using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Espalier.Numerics.Simd;

namespace Espalier.Numerics.Kernels;

/// <summary>
/// The network's kernels, written once for all instruction sets. This part has those that work element by element.
/// </summary>
/// <typeparam name="TSimd">The instruction set.</typeparam>
/// <typeparam name="TFloat">Its register of floats.</typeparam>
/// <typeparam name="TInt">Its register of 32-bit integers.</typeparam>
internal sealed unsafe partial class SimdNetworkKernels<TSimd, TFloat, TInt> : NetworkKernels
    where TSimd : struct, IFloatSimd<TFloat, TInt>
    where TFloat : unmanaged
    where TInt : unmanaged
{
    public override int Lanes => TSimd.Lanes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddScaled(float* x, float factor, float* y, int count)
    {
        for (int i = 0; i < count; i += TSimd.Lanes)
        {
            TSimd.Store(TSimd.MultiplyAdd(TSimd.Load(x + i), TSimd.Broadcast(factor), TSimd.Load(y + i)), y + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MultiplyElementwise(float* a, float* b, float* product, int count)
    {
        for (int i = 0; i < count; i += TSimd.Lanes)
        {
            TSimd.Store(TSimd.Multiply(TSimd.Load(a + i), TSimd.Load(b + i)), product + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplyLeakyRelu(float* signs, float* values, int count)
    {
        const float NegativeSlope = 0.1f;
        for (int i = 0; i < count; i += TSimd.Lanes)
        {
            TFloat sign = TSimd.Load(signs + i);
            TFloat slope = TSimd.SelectIfPositive(sign, TSimd.Broadcast(1f), TSimd.Broadcast(NegativeSlope));
            TSimd.Store(TSimd.Multiply(TSimd.Load(values + i), slope), values + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MaxPoolSum(float** rows, int rowCount, float position, float* maxima, float* argMax, int count)
    {
        for (int i = 0; i < count; i += TSimd.Lanes)
        {
            TFloat sum = TSimd.Load(rows[0] + i);
            TFloat maximum = TSimd.Load(maxima + i);
            for (int row = 1; row < rowCount; row++)
            {
                sum = TSimd.Add(sum, TSimd.Load(rows[row] + i));
            }

            TFloat lead = TSimd.Subtract(sum, maximum);
            TSimd.Store(TSimd.SelectIfPositive(lead, TSimd.Broadcast(position), TSimd.Load(argMax + i)), argMax + i);
            TSimd.Store(TSimd.Max(sum, maximum), maxima + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplySoftmax(float* values, int count)
    {
        // In the last register, a lane is in use if more than so many values are left.
        ReadOnlySpan<float> laneNumbers = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
        int last = (count - 1) & -TSimd.Lanes;
        TFloat isInUse = TSimd.Subtract(
            TSimd.Broadcast(count - last),
            Unsafe.ReadUnaligned<TFloat>(in MemoryMarshal.AsBytes(laneNumbers)[0])
        );
        TFloat lastValues = TSimd.SelectIfPositive(isInUse, TSimd.Load(values + last), TSimd.Broadcast(float.MinValue));
        TFloat laneMaxima = lastValues;
        for (int i = 0; i < last; i += TSimd.Lanes)
        {
            laneMaxima = TSimd.Max(laneMaxima, TSimd.Load(values + i));
        }

        // With the maximum subtracted, no power can overflow.
        TFloat maximum = TSimd.Broadcast(TSimd.MaxAcross(laneMaxima));
        TFloat lastPowers = TSimd.SelectIfPositive(isInUse, Exp(TSimd.Subtract(lastValues, maximum)), default);
        TFloat laneTotals = lastPowers;
        for (int i = 0; i < last; i += TSimd.Lanes)
        {
            TFloat power = Exp(TSimd.Subtract(TSimd.Load(values + i), maximum));
            laneTotals = TSimd.Add(laneTotals, power);
            TSimd.Store(power, values + i);
        }

        TFloat normalizer = TSimd.Broadcast(1 / TSimd.SumAcross(laneTotals));
        for (int i = 0; i < last; i += TSimd.Lanes)
        {
            TSimd.Store(TSimd.Multiply(TSimd.Load(values + i), normalizer), values + i);
        }

        TSimd.Store(TSimd.Multiply(lastPowers, normalizer), values + last);
        for (int i = last + TSimd.Lanes; i % MaxLanes != 0; i += TSimd.Lanes)
        {
            TSimd.Store(default(TFloat), values + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double SumOfSquares(float* values, int count)
    {
        TFloat sum = default;
        for (int i = 0; i < count; i += TSimd.Lanes)
        {
            sum = TSimd.MultiplyAdd(TSimd.Load(values + i), TSimd.Load(values + i), sum);
        }

        return TSimd.SumAcross(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void StepAdam(
        in AdamStep step,
        float* weights,
        float* gradient,
        float* firstMoment,
        float* secondMoment,
        float* average,
        int count
    )
    {
        const float Epsilon = 1e-8f;

        // Added to each gradient, this keeps the moments of unused embeddings from becoming denormal, which is slow.
        const float TinyGradient = 1e-17f;

        TFloat beta1 = TSimd.Broadcast(step.Beta1);
        TFloat beta2 = TSimd.Broadcast(step.Beta2);
        TFloat oneMinusBeta1 = TSimd.Broadcast(1 - step.Beta1);
        TFloat oneMinusBeta2 = TSimd.Broadcast(1 - step.Beta2);
        TFloat gradientScale = TSimd.Broadcast(step.GradientScale);
        TFloat negativeRate = TSimd.Broadcast(-step.Rate);
        TFloat oneMinusDecay = TSimd.Broadcast(1 - step.Decay);
        TFloat averaging = TSimd.Broadcast(step.Averaging);
        for (int i = 0; i < count; i += TSimd.Lanes)
        {
            // The letters g, m and v are those of Kingma and Ba.
            TFloat g = TSimd.MultiplyAdd(TSimd.Load(gradient + i), gradientScale, TSimd.Broadcast(TinyGradient));
            TFloat m = TSimd.MultiplyAdd(TSimd.Load(firstMoment + i), beta1, TSimd.Multiply(g, oneMinusBeta1));
            TFloat newSquare = TSimd.Multiply(TSimd.Multiply(g, g), oneMinusBeta2);
            TFloat v = TSimd.MultiplyAdd(TSimd.Load(secondMoment + i), beta2, newSquare);
            TFloat direction = TSimd.Divide(m, TSimd.Add(TSimd.Sqrt(v), TSimd.Broadcast(Epsilon)));
            TFloat decayed = TSimd.Multiply(TSimd.Load(weights + i), oneMinusDecay);
            TFloat weight = TSimd.MultiplyAdd(direction, negativeRate, decayed);
            TSimd.Store(default(TFloat), gradient + i);
            TSimd.Store(m, firstMoment + i);
            TSimd.Store(v, secondMoment + i);
            TSimd.Store(weight, weights + i);

            TFloat oldAverage = TSimd.Load(average + i);
            TSimd.Store(TSimd.MultiplyAdd(TSimd.Subtract(weight, oldAverage), averaging, oldAverage), average + i);
        }
    }

    /// <summary>
    /// Computes e^x for x up to zero, as 2^n × e^r with n the whole number nearest to x / ln 2. The first factor is
    /// made from its bits, and r is small enough for six terms of the Taylor series.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TFloat Exp(TFloat x)
    {
        // The floor keeps the result, and its products, clear of denormal numbers.
        const float Floor = -50f;
        const float Ln2 = 0.6931472f;
        const float InverseLn2 = 1.442695f;
        const float ExponentBias = 127f;
        const int FractionBits = 23;

        x = TSimd.Max(TSimd.Broadcast(Floor), x);
        TInt biasedExponent = TSimd.Truncate(
            TSimd.MultiplyAdd(x, TSimd.Broadcast(InverseLn2), TSimd.Broadcast(ExponentBias + 0.5f))
        );
        TFloat n = TSimd.Subtract(TSimd.ToFloat(biasedExponent), TSimd.Broadcast(ExponentBias));
        TFloat r = TSimd.MultiplyAdd(n, TSimd.Broadcast(-Ln2), x);

        TFloat series = TSimd.MultiplyAdd(r, TSimd.Broadcast(1 / 120f), TSimd.Broadcast(1 / 24f));
        series = TSimd.MultiplyAdd(series, r, TSimd.Broadcast(1 / 6f));
        series = TSimd.MultiplyAdd(series, r, TSimd.Broadcast(1 / 2f));
        series = TSimd.MultiplyAdd(series, r, TSimd.Broadcast(1f));
        series = TSimd.MultiplyAdd(series, r, TSimd.Broadcast(1f));

        TFloat powerOfTwo = TSimd.FromBits(TSimd.Multiply(biasedExponent, TSimd.BroadcastInt(1 << FractionBits)));
        return TSimd.Multiply(series, powerOfTwo);
    }
}
