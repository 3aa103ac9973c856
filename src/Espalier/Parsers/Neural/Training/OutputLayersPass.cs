using Espalier.Numerics;
using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;
using Espalier.Parsers.Neural.Encoders;
using Espalier.Parsers.Neural.Layers;
using Espalier.Parsers.Neural.Training.Data;

namespace Espalier.Parsers.Neural.Training;

/// <summary>
/// The <see cref="OutputLayers"/> in training: forward from the encoder's vectors to the loss of each prediction, and
/// back to the gradient of those vectors. <see cref="OutputShape"/> shows what stands in which columns.
/// </summary>
internal sealed unsafe class OutputLayersPass(
    OutputShape shape,
    OutputWeights<MatrixWithGradient, TrainableLinearLayer> weights,
    TrainingBatch batch,
    NeuralExample[] examples,
    CrossEntropyLoss loss
)
{
    private const int MlpSize = OutputShape.MlpSize;

    private readonly ComputeContext context = batch.Context;
    private readonly Arena arena = batch.Arena;
    private readonly NetworkKernels kernels = batch.Kernels;
    private readonly NeuralVocabulary vocabulary = shape.Vocabulary;

    /// <summary>Adds to the loss and to the gradient of the weights, and returns the gradient of the input.</summary>
    public EncodedWords ForwardAndBackward(EncodedWords encoded)
    {
        Matrix topGradient = TrainOnTopLayer(encoded.Top);
        Matrix lowerGradient = TrainOnLowerLayer(encoded.Lower);
        return new EncodedWords(lowerGradient, topGradient);
    }

    /// <summary>Trains the lower tagger. Takes [words, InputWidth], and returns its gradient.</summary>
    private Matrix TrainOnLowerLayer(Matrix encoded)
    {
        VariationalDropout dropout = new(batch, encoded.Columns, batch.DropoutRate);
        Matrix input = dropout.Apply(encoded); // [words, InputWidth]
        Matrix scores = weights.LowerTagger.Forward(context, input); // [words, FullTagsWidth]
        batch.ForEachWord(word => AddFullTagLoss(word, scores.Row(word.Row)));

        Matrix inputGradient = arena.AllocateMatrix(input.Rows, input.Columns);
        weights.LowerTagger.BackwardFromSoftmax(context, input, scoreGradient: scores, inputGradient);
        dropout.ApplyInPlace(inputGradient);
        return inputGradient;
    }

    /// <summary>Trains all other layers. Takes [words, InputWidth], and returns its gradient.</summary>
    private Matrix TrainOnTopLayer(Matrix encoded)
    {
        VariationalDropout inputDropout = new(batch, encoded.Columns, batch.DropoutRate);
        VariationalDropout hiddenDropout = new(batch, 2 * MlpSize, batch.DropoutRate);
        Matrix input = inputDropout.Apply(encoded); // [words, InputWidth]
        Matrix hidden = weights.Mlp.Forward(context, input); // [words, 2 × MlpSize]
        batch.ForEachWord(word => kernels.ApplyLeakyRelu(hidden[word.Row], hidden[word.Row], hidden.Columns));
        hiddenDropout.ApplyInPlace(hidden);

        Matrix hiddenGradient = TrainOnHiddenLayer(hidden); // [words, 2 × MlpSize]

        hiddenDropout.ApplyInPlace(hiddenGradient);
        batch.ForEachWord(word => kernels.ApplyLeakyRelu(hidden[word.Row], hiddenGradient[word.Row], hidden.Columns));
        Matrix inputGradient = weights.Mlp.Backward(context, input, hiddenGradient); // [words, InputWidth]
        inputDropout.ApplyInPlace(inputGradient);
        return inputGradient;
    }

    /// <summary>Trains the layers above the MLPs. Takes [words, 2 × MlpSize], and returns its gradient.</summary>
    private Matrix TrainOnHiddenLayer(Matrix hidden)
    {
        Matrix dependentInput = hidden.SliceColumns(0, MlpSize);
        Matrix headInput = hidden.SliceColumns(MlpSize, MlpSize);

        // The dependents are [words, DependentWidth + SpinesWidth + FullTagsWidth], and the heads [words, HeadWidth].
        MatrixWithGradient dependents = AllocateGradient(weights.Dependent.Forward(context, dependentInput));
        MatrixWithGradient heads = AllocateGradient(weights.Head.Forward(context, headInput));
        batch.ForEachWord(word =>
        {
            dependents.Gradient.Row(word.Row)[..OutputShape.DependentWidth].Clear();
            heads.Gradient.Row(word.Row).Clear();
            AddSpineAndTagLosses(word, dependents);
        });
        AddPointerLosses(dependents, heads);
        AddArcLosses(dependents, heads);

        Matrix hiddenGradient = arena.AllocateMatrix(batch.WordCount, 2 * MlpSize);
        weights.Dependent.BackwardFromSoftmax(
            context,
            dependentInput,
            dependents.Gradient,
            hiddenGradient.SliceColumns(0, MlpSize)
        );
        weights.Head.Backward(context, headInput, heads.Gradient, hiddenGradient.SliceColumns(MlpSize, MlpSize));
        return hiddenGradient;
    }

    private MatrixWithGradient AllocateGradient(Matrix value) =>
        new(value, arena.AllocateMatrix(value.Rows, value.Columns));

    private NeuralExample.WordClasses GoldClassesOf(BatchWord word) =>
        examples[word.Sentence].GoldClasses[word.Position];

    private int GoldHeadRowOf(BatchWord word) =>
        batch.Sentences.FirstRowOf(word.Sentence) + examples[word.Sentence].GoldTargetOf(Pointers.Head, word.Position);

    private void AddSpineAndTagLosses(BatchWord word, MatrixWithGradient dependents)
    {
        // The loss turns scores into their gradient in place, so they are first copied to where that belongs.
        Span<float> row = dependents.Gradient.Row(word.Row);
        dependents.Value.Row(word.Row)[OutputShape.SpinesStart..].CopyTo(row[OutputShape.SpinesStart..]);
        loss.AddFromScores(
            word.Sentence,
            row.Slice(OutputShape.SpinesStart, shape.SpinesWidth),
            vocabulary.Spines.Length,
            GoldClassesOf(word).Spine,
            CrossEntropyLoss.AuxiliaryWeight
        );
        AddFullTagLoss(word, row.Slice(shape.FullTagsStart, shape.FullTagsWidth));
    }

    private void AddFullTagLoss(BatchWord word, Span<float> scores) =>
        loss.AddFromScores(
            word.Sentence,
            scores,
            vocabulary.FullTagCount,
            GoldClassesOf(word).FullTag,
            CrossEntropyLoss.AuxiliaryWeight
        );

    /// <summary>The sentences are dealt out to the threads in turn, which evens out their lengths.</summary>
    private void AddPointerLosses(MatrixWithGradient dependents, MatrixWithGradient heads)
    {
        SentenceBatch sentences = batch.Sentences;
        int maxLength = sentences.LengthOf(0);
        int threadCount = Math.Min(context.Threads, sentences.SentenceCount);

        // The scores are [threads × words, targets], and the scratch memory has a row for each thread.
        Matrix scores = arena.AllocateMatrix(threadCount * maxLength, Matrix.PadWidth(maxLength));
        Matrix scratch = arena.AllocateMatrix(threadCount, BiaffineScorer.ScratchSizeFor(maxLength));
        context.RunInParallel(
            threadCount,
            thread =>
            {
                for (int sentence = thread; sentence < sentences.SentenceCount; sentence += threadCount)
                {
                    int firstRow = sentences.FirstRowOf(sentence);
                    int length = sentences.LengthOf(sentence);
                    AddSentencePointerLosses(
                        sentence,
                        dependents.Slice(firstRow, length),
                        heads.Slice(firstRow, length),
                        scores.SliceRows(thread * maxLength, length).SliceColumns(0, Matrix.PadWidth(length)),
                        scratch[thread]
                    );
                }
            }
        );
    }

    /// <param name="sentence">The sentence's index in the batch.</param>
    /// <param name="dependents">Its words as dependents.</param>
    /// <param name="heads">Its words as heads.</param>
    /// <param name="scores">
    /// Room for one pointer's probabilities, and then their gradient: [words, targets padded].
    /// </param>
    /// <param name="scratch">Working memory for the <see cref="BiaffineScorer"/>.</param>
    private void AddSentencePointerLosses(
        int sentence,
        MatrixWithGradient dependents,
        MatrixWithGradient heads,
        Matrix scores,
        float* scratch
    )
    {
        NeuralExample example = examples[sentence];
        for (int pointer = 0; pointer < Pointers.Count; pointer++)
        {
            float weight = pointer == Pointers.Head ? CrossEntropyLoss.MainWeight : CrossEntropyLoss.AuxiliaryWeight;
            BiaffineScorer.Forward(context, pointer, dependents.Value, heads.Value, scores);
            for (int word = 0; word < example.Length; word++)
            {
                int goldTarget = example.GoldTargetOf(pointer, word);
                loss.AddFromProbabilities(sentence, scores[word], example.Length, goldTarget, weight);
            }

            BiaffineScorer.Backward(context, pointer, dependents, heads, scoreGradient: scores, scratch);
        }
    }

    /// <summary>Trains the label and the function of each word's gold arc.</summary>
    private void AddArcLosses(MatrixWithGradient dependents, MatrixWithGradient heads)
    {
        const int Start = OutputShape.LabelFeaturesStart;
        const int Size = OutputShape.LabelFeaturesSize;
        Matrix hidden = arena.AllocateMatrix(batch.WordCount, Size); // [words, LabelFeaturesSize]
        batch.ForEachWord(word =>
        {
            dependents.Value.Row(word.Row).Slice(Start, Size).CopyTo(hidden.Row(word.Row));
            kernels.AddScaled(heads.Value[GoldHeadRowOf(word)] + Start, 1, hidden[word.Row], Size);
            kernels.ApplyLeakyRelu(hidden[word.Row], hidden[word.Row], Size);
        });
        Matrix scores = weights.ArcLabeller.Forward(context, hidden); // [words, ArcWidth]
        batch.ForEachWord(word => AddLabelAndFunctionLosses(word, scores.Row(word.Row)));

        // The hidden layer adds the features of an arc's two ends, so both get the same gradient.
        Matrix featuresGradient = dependents.Gradient.SliceColumns(Start, Size); // [words, LabelFeaturesSize]
        weights.ArcLabeller.BackwardFromSoftmax(context, hidden, scoreGradient: scores, featuresGradient);
        batch.ForEachWord(word =>
        {
            kernels.ApplyLeakyRelu(hidden[word.Row], featuresGradient[word.Row], Size);
            kernels.AddScaled(featuresGradient[word.Row], 1, heads.Gradient[GoldHeadRowOf(word)] + Start, Size);
        });
    }

    private void AddLabelAndFunctionLosses(BatchWord word, Span<float> scores)
    {
        NeuralExample.WordClasses gold = GoldClassesOf(word);
        loss.AddFromScores(
            word.Sentence,
            scores[..shape.FunctionsStart],
            vocabulary.ArcLabels.Length,
            gold.ArcLabel,
            CrossEntropyLoss.MainWeight
        );
        loss.AddFromScores(
            word.Sentence,
            scores[shape.FunctionsStart..],
            vocabulary.Functions.Count,
            gold.Function,
            CrossEntropyLoss.AuxiliaryWeight
        );
    }
}
