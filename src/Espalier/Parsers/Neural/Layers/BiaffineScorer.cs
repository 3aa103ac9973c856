using Espalier.Numerics;
using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;

namespace Espalier.Parsers.Neural.Layers;

/// <summary>
/// Computes, for each word of a sentence, how likely one of its pointers is to point at each word:
/// <code>
/// P(word → target) = softmax over targets of (query[word] · key[target] + distance score[word, target − word])
/// </code>
/// Queries and keys are affine in the outputs of the two MLPs, so their product is the biaffine attention of Dozat and
/// Manning (2017), in factored form. The term for the distance is an addition to it.
/// </summary>
internal static unsafe class BiaffineScorer
{
    /// <summary>The width of the queries, and of the keys, of all pointers side by side.</summary>
    public const int TotalKeySize = HeadKeySize + ((Pointers.Count - 1) * AuxiliaryKeySize);

    private const int HeadKeySize = 128;
    private const int AuxiliaryKeySize = 64;

    /// <summary>How many floats of working memory the backward pass needs for a sentence.</summary>
    public static int ScratchSizeFor(int sentenceLength) => Matrix.PadWidth(sentenceLength) * HeadKeySize;

    /// <param name="context">Supplies the kernels. All work is done on the calling thread.</param>
    /// <param name="pointer">One of the <see cref="Pointers"/>.</param>
    /// <param name="dependents">The sentence's words as dependents: [words, at least DependentWidth].</param>
    /// <param name="heads">Its words as heads: [words, HeadWidth].</param>
    /// <param name="probabilities">Receives the result: [words, targets padded].</param>
    public static void Forward(
        ComputeContext context,
        int pointer,
        Matrix dependents,
        Matrix heads,
        Matrix probabilities
    )
    {
        NetworkKernels kernels = context.Kernels;
        int length = heads.Rows;
        Matrix queries = SelectPointerColumns(dependents, pointer); // [words, key size]
        Matrix keys = SelectPointerColumns(heads, pointer); // [targets, key size]
        kernels.MultiplyByTransposed(queries, keys, probabilities);
        for (int word = 0; word < length; word++)
        {
            DistanceBuckets.AddScores(
                dependents[word] + DistanceScoresStartOf(pointer),
                word,
                probabilities[word],
                length
            );
        }

        // This has a loop of its own, since a vector cannot be read at once from numbers that were just written singly.
        for (int word = 0; word < length; word++)
        {
            kernels.ApplySoftmax(probabilities[word], length);
        }
    }

    /// <summary>Sets the gradients of a pointer's queries and keys, and adds to that of its distance scores.</summary>
    /// <param name="context">Supplies the kernels. All work is done on the calling thread.</param>
    /// <param name="pointer">One of the <see cref="Pointers"/>.</param>
    /// <param name="dependents">As in <see cref="Forward"/>, with its gradient.</param>
    /// <param name="heads">As in <see cref="Forward"/>, with its gradient.</param>
    /// <param name="scoreGradient">The gradient of the scores before the softmax: [words, targets padded].</param>
    /// <param name="scratch">Working memory, as much as <see cref="ScratchSizeFor"/> says.</param>
    public static void Backward(
        ComputeContext context,
        int pointer,
        MatrixWithGradient dependents,
        MatrixWithGradient heads,
        Matrix scoreGradient,
        float* scratch
    )
    {
        NetworkKernels kernels = context.Kernels;
        int length = heads.Value.Rows;
        Matrix gradient = scoreGradient.SliceColumns(0, length); // [words, targets]

        // The queries' gradient is gradient × keys, and the keys' gradient is gradientᵀ × queries.
        kernels.PackPanels(SelectPointerColumns(heads.Value, pointer).AsStrided, scratch);
        kernels.Multiply(
            gradient.AsStrided,
            scratch,
            SelectPointerColumns(dependents.Gradient, pointer),
            context.Zeros
        );
        kernels.PackPanels(SelectPointerColumns(dependents.Value, pointer).AsStrided, scratch);
        kernels.Multiply(gradient.Transposed, scratch, SelectPointerColumns(heads.Gradient, pointer), context.Zeros);

        for (int word = 0; word < length; word++)
        {
            float* wordGradient = gradient[word];
            float* distanceGradient = dependents.Gradient[word] + DistanceScoresStartOf(pointer);
            for (int target = 0; target < length; target++)
            {
                distanceGradient[DistanceBuckets.FindBucket(target - word)] += wordGradient[target];
            }
        }
    }

    /// <summary>A pointer's queries from the dependents' rows, or its keys from the heads' rows.</summary>
    private static Matrix SelectPointerColumns(Matrix rows, int pointer) =>
        pointer == Pointers.Head
            ? rows.SliceColumns(0, HeadKeySize)
            : rows.SliceColumns(HeadKeySize + ((pointer - 1) * AuxiliaryKeySize), AuxiliaryKeySize);

    private static int DistanceScoresStartOf(int pointer) =>
        OutputShape.DistanceScoresStart + (pointer * DistanceBuckets.Count);
}
