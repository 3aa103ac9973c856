using System.Runtime.InteropServices;
using Espalier.Numerics;
using Espalier.Numerics.Memory;
using Espalier.Parsers.Neural.Layers;
using Espalier.Transforms.Schemes;

namespace Espalier.Parsers.Neural.Decoding;

/// <summary>
/// All that the network says about the structure of one sentence: where each word's pointers point, which spines it may
/// have, and how each candidate arc is labelled. A word's candidates are its arc in the maximum spanning tree and those
/// to its few likeliest heads. The matrices live in an arena, so these scores are valid only until that is reset.
/// </summary>
internal sealed unsafe class ArcScores
{
    private const int MaxLikelyHeads = 4;
    private const int MaxLikelySpines = 4;
    private const float MinSpineProbability = 0.002f;

    /// <summary>No probability counts for less than this, so that no single prediction can veto a tree.</summary>
    private const float ProbabilityFloor = 1e-6f;

    private readonly int functionsStart;
    private readonly Matrix pointerProbabilities; // [pointers × words, targets padded]
    private readonly Matrix spineProbabilities; // [words, SpinesWidth]
    private readonly Matrix arcOutputs; // [candidate arcs, ArcWidth]
    private readonly int[] likelySpines; // [words, MaxLikelySpines]
    private readonly int[] firstArcs; // [words + 1]
    private readonly List<CandidateArc> arcs = [];

    /// <param name="outputLayers">The layers that label the candidate arcs, for each member of an ensemble.</param>
    /// <param name="outputs">
    /// Each member's outputs for the words. The first has the mean probabilities of spines.
    /// </param>
    /// <param name="sentence">The words, with their tags.</param>
    /// <param name="context">Supplies the kernels and the arena.</param>
    /// <param name="minHeadProbability">A head must be likelier than this to be a candidate.</param>
    public ArcScores(
        OutputLayers[] outputLayers,
        WordOutputs[] outputs,
        Sentence sentence,
        ComputeContext context,
        float minHeadProbability
    )
    {
        Length = sentence.Length;
        Vocabulary = outputLayers[0].Shape.Vocabulary;
        IsPunctuation = [.. sentence.Tokens.Select(Punctuation.IsPunctuation)];
        functionsStart = outputLayers[0].Shape.FunctionsStart;
        spineProbabilities = outputs[0].SpineProbabilities;
        pointerProbabilities = ComputePointerProbabilities(outputs[0], context);
        for (int member = 1; member < outputs.Length; member++)
        {
            Matrix probabilities = ComputePointerProbabilities(outputs[member], context);
            RunningMean.Add(context.Kernels, pointerProbabilities, probabilities, member);
        }

        likelySpines = FindLikelySpines();
        SpanningTreeHeads = FindSpanningTree();
        firstArcs = new int[Length + 1];
        CollectCandidateArcs(minHeadProbability);
        arcOutputs = outputLayers[0].LabelArcs(outputs[0], Arcs, context.Arena);
        for (int member = 1; member < outputs.Length; member++)
        {
            Matrix labels = outputLayers[member].LabelArcs(outputs[member], Arcs, context.Arena);
            RunningMean.Add(context.Kernels, arcOutputs, labels, member);
        }
    }

    /// <summary>The number of words.</summary>
    public int Length { get; }

    public NeuralVocabulary Vocabulary { get; }

    public bool[] IsPunctuation { get; }

    /// <summary>The heads in the best tree by the head pointers alone: [words].</summary>
    public int[] SpanningTreeHeads { get; }

    /// <summary>The candidate arcs, in the order of their dependents. An arc is known by its index in here.</summary>
    public ReadOnlySpan<CandidateArc> Arcs => CollectionsMarshal.AsSpan(arcs);

    /// <summary>
    /// Whether the treebank had any phrase of several words. If not, no arc has a label but the root's, and so every
    /// word must hang from the root.
    /// </summary>
    private bool HasPhraseLabels => Vocabulary.ArcLabels.Length > 1;

    /// <summary>The logarithm of a probability, kept finite whatever a damaged model computes.</summary>
    public static float ClampedLog(float probability) =>
        MathF.Log(probability > ProbabilityFloor ? Math.Min(probability, 1) : ProbabilityFloor);

    /// <summary>The probability that one of a word's <see cref="Pointers"/> points at a target.</summary>
    public float PointerProbability(int pointer, int word, int target) =>
        pointerProbabilities[(pointer * Length) + word][target];

    public float SpineProbability(int word, int spine) => spineProbabilities[word][spine];

    /// <summary>A word's likeliest spine classes, the best first, filled up with -1.</summary>
    public ReadOnlySpan<int> LikelySpinesOf(int word) => likelySpines.AsSpan(word * MaxLikelySpines, MaxLikelySpines);

    /// <summary>The probability of each label for a candidate arc: [arc labels].</summary>
    public ReadOnlySpan<float> LabelProbabilitiesOf(int arc) => new(arcOutputs[arc], Vocabulary.ArcLabels.Length);

    /// <summary>The raw score of each function for a candidate arc: [functions].</summary>
    public ReadOnlySpan<float> FunctionScoresOf(int arc) =>
        new(arcOutputs[arc] + functionsStart, Vocabulary.Functions.Count);

    /// <summary>The index of an arc, or -1 if it is no candidate.</summary>
    public int FindArc(int dependent, int head)
    {
        for (int arc = firstArcs[dependent]; arc < firstArcs[dependent + 1]; arc++)
        {
            if (Arcs[arc].Head == head)
            {
                return arc;
            }
        }

        return -1;
    }

    private ReadOnlySpan<float> HeadProbabilitiesOf(int word) =>
        new(pointerProbabilities[(Pointers.Head * Length) + word], Length);

    private Matrix ComputePointerProbabilities(WordOutputs outputs, ComputeContext context)
    {
        Matrix probabilities = context.Arena.AllocateMatrix(Pointers.Count * Length, Matrix.PadWidth(Length));
        for (int pointer = 0; pointer < Pointers.Count; pointer++)
        {
            Matrix rows = probabilities.SliceRows(pointer * Length, Length);
            BiaffineScorer.Forward(context, pointer, outputs.Dependents, outputs.Heads, rows);
        }

        return probabilities;
    }

    private int[] FindLikelySpines()
    {
        int[] spines = new int[Length * MaxLikelySpines];
        for (int word = 0; word < Length; word++)
        {
            ReadOnlySpan<float> probabilities = spineProbabilities.Row(word)[..Vocabulary.Spines.Length];
            Span<int> best = spines.AsSpan(word * MaxLikelySpines, MaxLikelySpines);
            TopScores.FindIndices(probabilities, MinSpineProbability, best);
        }

        return spines;
    }

    private int[] FindSpanningTree()
    {
        if (!HasPhraseLabels)
        {
            return [.. Enumerable.Range(0, Length)];
        }

        // Most often the likeliest heads form a tree already, and then no other tree can be better.
        int[] likeliestHeads = new int[Length];
        for (int word = 0; word < Length; word++)
        {
            TopScores.FindIndices(HeadProbabilitiesOf(word), threshold: 0, likeliestHeads.AsSpan(word, 1));
        }

        if (!likeliestHeads.Contains(-1) && Pointers.FormTree(likeliestHeads))
        {
            return likeliestHeads;
        }

        return MaximumSpanningTree.FindHeads(Length, (word, head) => ClampedLog(HeadProbabilitiesOf(word)[head]));
    }

    private void CollectCandidateArcs(float minHeadProbability)
    {
        Span<int> likelyHeads = stackalloc int[MaxLikelyHeads];
        for (int word = 0; word < Length; word++)
        {
            arcs.Add(new CandidateArc(word, SpanningTreeHeads[word]));
            if (HasPhraseLabels)
            {
                int count = TopScores.FindIndices(HeadProbabilitiesOf(word), minHeadProbability, likelyHeads);
                foreach (int head in likelyHeads[..count])
                {
                    if (head != SpanningTreeHeads[word])
                    {
                        arcs.Add(new CandidateArc(word, head));
                    }
                }
            }

            firstArcs[word + 1] = arcs.Count;
        }
    }
}
