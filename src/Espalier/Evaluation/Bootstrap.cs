namespace Espalier.Evaluation;

/// <summary>How two systems' F1 differs on the same sentences, and how sure that is.</summary>
/// <param name="First">The first system's F1.</param>
/// <param name="Second">The second system's.</param>
/// <param name="Low">The lower end of the 95% interval of the second less the first.</param>
/// <param name="High">Its upper end.</param>
/// <param name="P">
/// How often a resampled difference strays from the observed one by as much as that differs from zero.
/// </param>
internal sealed record Bootstrap(double First, double Second, double Low, double High, double P)
{
    public const int Samples = 10_000;

    public double Difference => Second - First;

    /// <summary>The paired bootstrap, two-sided, over the counts of each sentence.</summary>
    /// <param name="pairs">Each sentence's counts for the two systems.</param>
    /// <param name="pick">A random number below its argument.</param>
    public static Bootstrap Of(IReadOnlyList<(Tally First, Tally Second)> pairs, Func<int, int> pick)
    {
        (Tally First, Tally Second) Sum(Func<int, int> sentence)
        {
            (Tally first, Tally second) = (default, default);
            for (int i = 0; i < pairs.Count; i++)
            {
                (Tally a, Tally b) = pairs[sentence(i)];
                (first, second) = (first + a, second + b);
            }

            return (first, second);
        }

        (Tally first, Tally second) = Sum(i => i);
        double observed = second.F1 - first.F1;
        double[] differences =
        [
            .. Enumerable
                .Range(0, Samples)
                .Select(_ => Sum(_ => pick(pairs.Count)))
                .Select(sum => sum.Second.F1 - sum.First.F1)
                .Order(),
        ];
        int strays = differences.Count(difference => Math.Abs(difference - observed) >= Math.Abs(observed));
        return new(
            first.F1,
            second.F1,
            differences[Samples / 40],
            differences[^((Samples / 40) + 1)],
            (strays + 1.0) / (Samples + 1)
        );
    }
}
