using Espalier.Numerics;
using Espalier.Numerics.Memory;

namespace Espalier.Parsers.Neural.Training;

/// <summary>
/// An LSTM's recurrent weights, laid out once for the products of all time steps, in the precision that the context
/// asks for. It lives in the arena. Threads may share it as long as they multiply different rows.
/// </summary>
internal sealed unsafe class RecurrentProduct
{
    private readonly ComputeContext context;
    private readonly float* floatPanels;
    private readonly BytePanels bytePanels;
    private readonly Matrix scratch; // [sentences, ScratchWidth]

    /// <param name="context">The kernels, the arena and the threads.</param>
    /// <param name="weights">The weights, or for the backward pass their transpose.</param>
    /// <param name="sentenceCount">The number of rows that a step has at most.</param>
    public RecurrentProduct(ComputeContext context, StridedMatrix weights, int sentenceCount)
    {
        this.context = context;
        if (context.MultipliesBytes)
        {
            bytePanels = new BytePanels(context, weights);
            scratch = context.Arena.AllocateMatrix(sentenceCount, bytePanels.ScratchWidth);
        }
        else
        {
            floatPanels = context.PackPanels(weights);
        }
    }

    /// <summary>Computes result = input × weights for a range of rows, on the calling thread.</summary>
    public void MultiplyRows(Matrix input, Matrix result, int first, int end)
    {
        Matrix inputRows = input.SliceRows(first, end - first);
        Matrix resultRows = result.SliceRows(first, end - first);
        if (context.MultipliesBytes)
        {
            bytePanels.Multiply(inputRows, resultRows, context.Zeros, scratch[first]);
        }
        else
        {
            context.Kernels.Multiply(inputRows.AsStrided, floatPanels, resultRows, context.Zeros);
        }
    }
}
