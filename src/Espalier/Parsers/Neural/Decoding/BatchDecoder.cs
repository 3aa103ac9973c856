using Espalier.Learning.Tagging;
using Espalier.Numerics;
using Espalier.Numerics.Memory;
using Espalier.Parsers.Neural.Layers;
using Espalier.Text;

namespace Espalier.Parsers.Neural.Decoding;

/// <summary>
/// Takes sentences through the network in batches of like length, and decodes the tags and trees of each. Thread-safe.
/// </summary>
/// <param name="networks">The network, or those of an ensemble, whose probabilities are averaged.</param>
internal sealed class BatchDecoder(Network[] networks)
{
    public const int WordsPerBatch = 800;

    /// <summary>When only the best tree is wanted, a head must be likelier than this to be a candidate.</summary>
    private const float MinHeadProbability = 0.02f;

    /// <summary>Different heads can give the same phrases, so a k-best list needs some parses to spare.</summary>
    private const int SpareParses = 4;

    private readonly WorkspacePool<ComputeContext> contexts = new(() => new ComputeContext(1, networks[0].Kernels));
    private readonly TagDecoder tagDecoder = new(networks[0].Shape.Vocabulary);
    private readonly OutputLayers[] outputLayers = [.. networks.Select(network => network.OutputLayers)];

    /// <summary>Returns a result for each sentence, in their order.</summary>
    /// <param name="sentences">What to parse.</param>
    /// <param name="kBest">How many different trees are wanted for each.</param>
    /// <param name="makeResult">Takes what it needs from a decoded sentence, whose memory is then used again.</param>
    public TResult[] Decode<TResult>(Sentence[] sentences, int kBest, Func<DecodedSentence, TResult> makeResult)
    {
        using WorkspacePool<ComputeContext>.Loan loan = contexts.Borrow(out ComputeContext context);
        Arena arena = context.Arena;
        var results = new TResult[sentences.Length];
        IEnumerable<int> allIndices = Enumerable.Range(0, sentences.Length);
        foreach (int[] indices in SentenceBatch.GroupByLength(allIndices, i => sentences[i].Length, WordsPerBatch))
        {
            arena.Position = default;
            SentenceBatch batch = new([.. indices.Select(i => LetterCase.LowerIfAllCapitals(sentences[i]))]);
            WordOutputs[] batchOutputs = Array.ConvertAll(networks, network => network.Forward(batch, arena));
            AverageClassProbabilities(batchOutputs, context);
            for (int sentence = 0; sentence < batch.SentenceCount; sentence++)
            {
                var mark = arena.Position;
                int firstRow = batch.FirstRowOf(sentence);
                int length = batch.LengthOf(sentence);
                WordOutputs[] outputs = Array.ConvertAll(batchOutputs, member => member.Slice(firstRow, length));
                DecodedSentence decoded = DecodeSentence(sentences[indices[sentence]], outputs, kBest, context);
                results[indices[sentence]] = makeResult(decoded);
                arena.Position = mark;
            }
        }

        return results;
    }

    /// <summary>
    /// Leaves an ensemble's mean probabilities of spines and tags in the outputs of its first member.
    /// </summary>
    private static void AverageClassProbabilities(WordOutputs[] outputs, ComputeContext context)
    {
        for (int member = 1; member < outputs.Length; member++)
        {
            RunningMean.Add(context.Kernels, outputs[0].SpineProbabilities, outputs[member].SpineProbabilities, member);
            RunningMean.Add(
                context.Kernels,
                outputs[0].FullTagProbabilities,
                outputs[member].FullTagProbabilities,
                member
            );
        }
    }

    private DecodedSentence DecodeSentence(Sentence sentence, WordOutputs[] outputs, int kBest, ComputeContext context)
    {
        Sentence tagged = tagDecoder.Decode(sentence, outputs[0].FullTagProbabilities);
        float minHeadProbability = kBest == 1 ? MinHeadProbability : 0;
        int parseCount = kBest == 1 ? 1 : kBest + SpareParses;
        ArcScores scores = new(outputLayers, outputs, tagged, context, minHeadProbability);
        IEnumerable<LabelledParse> parses = new JointDecoder(scores).Decode(parseCount);
        return new DecodedSentence(Tagset.MergeAnalyses(sentence, tagged), scores, parses);
    }
}
