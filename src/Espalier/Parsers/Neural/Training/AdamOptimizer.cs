using Espalier.Numerics;
using Espalier.Numerics.Kernels;

namespace Espalier.Parsers.Neural.Training;

/// <summary>
/// Adam (Kingma and Ba 2015) with decoupled weight decay (Loshchilov and Hutter 2019), gradient clipping, and a moving
/// average of the weights. The learning rate rises linearly over the first steps, holds until half of training is done,
/// and then falls linearly to zero.
/// </summary>
internal sealed class AdamOptimizer(
    NetworkParameters parameters,
    ComputeContext context,
    double peakRate,
    double weightDecay
)
{
    private const float Beta1 = 0.9f;
    private const float Beta2 = 0.95f;

    /// <summary>The gradient, as a mean over the words of a batch, is clipped to this norm.</summary>
    private const double MaxGradientNorm = 5;

    // The warm-up takes MaxWarmUpSteps, or in a short run one step out of every StepsPerWarmUpStep.
    private const int MaxWarmUpSteps = 100;
    private const int StepsPerWarmUpStep = 10;

    /// <summary>
    /// The average moves by this over the number of steps so far, and so spans about their last tenth.
    /// </summary>
    private const float AveragingSpeed = 10;

    /// <summary>
    /// The average spans no more steps than this. Weights that lie thousands of steps apart may each be good, and
    /// their mean much worse.
    /// </summary>
    private const float MaxAveragedSteps = 300;

    /// <summary>The number of steps taken. It is set when training resumes.</summary>
    public int StepCount { get; set; }

    /// <summary>Updates the weights by their gradient, which is a sum over words, and clears it.</summary>
    /// <param name="progress">How much of the training is done, from zero to one.</param>
    /// <param name="plannedSteps">About how many steps the whole training has.</param>
    /// <param name="wordsPerBatch">What the gradient is divided by; the same for all batches of an epoch.</param>
    /// <exception cref="DivergenceException">The gradient is not finite.</exception>
    public void TakeStep(double progress, double plannedSteps, int wordsPerBatch)
    {
        StepCount++;
        double gradientNorm = parameters.ComputeGradientNorm(context) / wordsPerBatch;
        if (!double.IsFinite(gradientNorm))
        {
            throw new DivergenceException();
        }

        double rate = ComputeLearningRate(progress, plannedSteps);
        double biasCorrection = Math.Sqrt(1 - Math.Pow(Beta2, StepCount)) / (1 - Math.Pow(Beta1, StepCount));
        double clipping = Math.Min(1, MaxGradientNorm / gradientNorm);
        float correctedRate = (float)(rate * biasCorrection);
        float gradientScale = (float)(clipping / wordsPerBatch);
        float decay = (float)(rate * weightDecay);
        float averaging = Math.Clamp(AveragingSpeed / StepCount, 1 / MaxAveragedSteps, 1);
        parameters.Update(context, new AdamStep(correctedRate, Beta1, Beta2, gradientScale, decay, averaging));
    }

    private double ComputeLearningRate(double progress, double plannedSteps)
    {
        double warmUpSteps = Math.Min(MaxWarmUpSteps, plannedSteps / StepsPerWarmUpStep);
        double warmUp = Math.Min(1, StepCount / warmUpSteps);
        double coolDown = Math.Min(1, 2 * (1 - progress));
        return peakRate * warmUp * coolDown;
    }
}
