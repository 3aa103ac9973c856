using Espalier.Numerics;
using Espalier.Numerics.Memory;
using Espalier.Parsers.Neural.Layers;
using Espalier.Parsers.Neural.Training;

namespace Espalier.Tests;

public class EightBitTrainingTests
{
    [Fact]
    public void WhatRaisesAllScoresAlikeGetsNoGradientFromASoftmax()
    {
        const int Inputs = 64;
        const int Classes = 256;
        ComputeContext context = new(1) { MultipliesBytes = true };
        Matrix weights = context.Arena.AllocateMatrix(Inputs + 1, Classes);
        for (int row = 0; row < weights.Rows; row++)
        {
            weights.Row(row).Fill(1);
        }

        TrainableLinearLayer layer = new(
            new MatrixWithGradient(weights, context.Arena.AllocateMatrix(Inputs + 1, Classes).Clear())
        );
        Matrix input = context.Arena.AllocateMatrix(1, Inputs).Clear();
        Matrix inputGradient = context.Arena.AllocateMatrix(1, Inputs);

        // All classes are equally likely, and the first is right. In eight bits, the others' terms would be zero.
        Matrix scoreGradient = context.Arena.AllocateMatrix(1, Classes);
        scoreGradient.Row(0).Fill(1f / Classes);
        scoreGradient.Row(0)[0] -= 1;
        layer.BackwardFromSoftmax(context, input, scoreGradient, inputGradient);

        Assert.All(inputGradient.Row(0).ToArray(), value => Assert.Equal(0, value, tolerance: 1e-4));
        GC.KeepAlive(context);
    }
}
