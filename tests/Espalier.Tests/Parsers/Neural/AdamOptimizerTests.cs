using Espalier.Numerics;
using Espalier.Parsers.Neural.Training;

namespace Espalier.Tests;

public class AdamOptimizerTests
{
    [Theory]
    [InlineData(1000, 100)]
    [InlineData(30_000, 300)]
    public void TheAverageSpansATenthOfAShortRunButNoMoreInALongOne(int steps, int expectedLag)
    {
        const double Rate = 0.001;
        NetworkParameters parameters = NetworkParameters.Create(
            factory => factory.CreateEmbeddingTable(rows: 1, columns: 64, initialDeviation: 0),
            new Rng(1),
            out _
        );
        parameters.StartAveraging();
        AdamOptimizer optimizer = new(parameters, new ComputeContext(1), Rate, weightDecay: 0);

        // Under a constant gradient, each step of Adam moves a weight by the learning rate.
        for (int step = 0; step < steps; step++)
        {
            parameters.Gradient.Fill(-1);
            optimizer.TakeStep(progress: 0, steps, wordsPerBatch: 1);
        }

        double lagInSteps = (parameters.Values[0] - parameters.AveragedMatrices[0].Row(0)[0]) / Rate;
        Assert.InRange(lagInSteps, 0.85 * expectedLag, 1.05 * expectedLag);
    }
}
