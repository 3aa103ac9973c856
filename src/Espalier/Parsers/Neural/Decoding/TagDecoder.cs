using Espalier.Learning.Tagging;
using Espalier.Numerics.Memory;

namespace Espalier.Parsers.Neural.Decoding;

/// <summary>Chooses each word's tag and morphology from the probabilities of the full tags.</summary>
internal sealed class TagDecoder(NeuralVocabulary vocabulary)
{
    /// <summary>No other tag can be likelier than one that has this probability.</summary>
    private const float UnbeatableProbability = 0.5f;

    private readonly Tagset tagset = vocabulary.Tagset;

    // The full tags of each tag follow those of the tag before it: [full tags].
    private readonly int[] tagsOfFullTags =
    [
        .. Enumerable
            .Range(0, vocabulary.Tagset.Tags.Count)
            .SelectMany(tag =>
                Enumerable.Repeat(tag, vocabulary.FullTagsOf(tag).GetOffsetAndLength(vocabulary.FullTagCount).Length)
            ),
    ];

    /// <summary>
    /// Gives each word its likeliest tag, unless it has one that the model knows, and that tag's likeliest morphology.
    /// </summary>
    /// <param name="sentence">The words, with any given tags.</param>
    /// <param name="fullTagProbabilities">[words, FullTagsWidth].</param>
    public Sentence Decode(Sentence sentence, Matrix fullTagProbabilities)
    {
        var tokens = new Token[sentence.Length];
        for (int word = 0; word < tokens.Length; word++)
        {
            ReadOnlySpan<float> probabilities = fullTagProbabilities.Row(word);
            Token token = sentence.Tokens[word];
            int tag = tagset.Tags.IndexOf(token.Tag);
            if (tag < 0)
            {
                tag = FindLikeliestTag(probabilities);
            }

            int morphology = TopScores.ArgMax(probabilities[vocabulary.FullTagsOf(tag)]);
            tokens[word] = tagset.ApplyAnalysis(token, tag, morphology);
        }

        return sentence.WithTokens(tokens);
    }

    /// <summary>The probability of a tag is the sum over all its morphologies.</summary>
    private int FindLikeliestTag(ReadOnlySpan<float> fullTagProbabilities)
    {
        int likeliestFullTag = TopScores.ArgMax(fullTagProbabilities[..vocabulary.FullTagCount]);
        if (fullTagProbabilities[likeliestFullTag] > UnbeatableProbability)
        {
            return tagsOfFullTags[likeliestFullTag];
        }

        int bestTag = 0;
        float bestProbability = -1;
        for (int tag = 0; tag < tagset.Tags.Count && bestProbability < UnbeatableProbability; tag++)
        {
            float tagProbability = 0;
            foreach (float probability in fullTagProbabilities[vocabulary.FullTagsOf(tag)])
            {
                tagProbability += probability;
            }

            if (tagProbability > bestProbability)
            {
                bestTag = tag;
                bestProbability = tagProbability;
            }
        }

        return bestTag;
    }
}
