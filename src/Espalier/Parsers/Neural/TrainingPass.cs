using Espalier.Numerics;

namespace Espalier.Parsers.Neural;

/// <summary>
/// The network in training: forward over a batch to its loss, and back to the gradient of every weight.
/// </summary>
internal sealed unsafe class TrainingPass(
    Shape shape,
    Weights<Parameter, Linear> weights,
    Machine machine,
    double dropout,
    Example[] examples,
    Rng rng
)
{
    /// <summary>A word is treated as unknown with the probability of this over itself plus the word's count.</summary>
    private const float WordDropout = 0.8f;

    /// <summary>
    /// The share of sentences whose tags are given, so that the network learns to use them where it has them.
    /// </summary>
    private const float TaggedShare = 0.15f;

    /// <summary>The dropout on an LSTM's own state, relative to that on its input.</summary>
    private const float Recurrent = 0.75f;

    /// <summary>The weight in the loss of every question but a word's head and its arc's label.</summary>
    private const float Minor = 0.5f;

    private readonly Batch batch = new([.. examples.Select(example => example.Sentence)]);
    private readonly Arena arena = machine.Arena;
    private readonly Kernels kernels = machine.Kernels;
    private readonly double[] losses = new double[examples.Length];

    /// <summary>
    /// Adds the gradient of the loss to the weights' gradient, and returns the loss, both summed over all words.
    /// </summary>
    public double Run()
    {
        arena.Mark = default;
        (Matrix top, Action<Matrix> backToWords) = Embed();
        var passes = new LstmPass[shape.Layers];
        Matrix first = default;
        for (int layer = 0; layer < shape.Layers; layer++)
        {
            passes[layer] = new LstmPass(
                machine,
                batch,
                weights.Inputs[layer],
                weights.Recurrences[(2 * layer)..((2 * layer) + 2)],
                top,
                dropout,
                dropout * Recurrent,
                rng
            );
            top = layer == 0 ? first = passes[0].Output : Add(top, passes[layer].Output);
        }

        Matrix gradient = LearnFromTop(top);
        for (int layer = shape.Layers - 1; layer > 0; layer--)
        {
            Add(passes[layer].Backward(gradient), gradient);
        }

        backToWords(passes[0].Backward(Add(LearnAnalyses(first), gradient)));
        return losses.Sum();
    }

    /// <summary>The input of the first layer, and what takes its gradient back to the embeddings.</summary>
    private (Matrix Input, Action<Matrix> Backward) Embed()
    {
        Matrix input = arena.Matrix(batch.Words, shape.InputWidth),
            places = arena.Matrix(batch.Words, Shape.Filters);
        Matrix contributions = weights.Convolution.Forward(machine, weights.Characters.Value);
        int* spellings = (int*)arena.Floats(batch.Words * Convolution.Room);
        Span<int> SpellingOf(int row) => new(spellings + (row * Convolution.Room), Convolution.Room);
        (int Word, int Tag)[] numbers =
        [
            .. examples.SelectMany(example =>
                rng.Chance(TaggedShare) is var isTagged
                    ? example.Words.Select(word =>
                        (
                            rng.Chance(WordDropout / (WordDropout + word.Count)) ? 0 : word.Number,
                            isTagged ? word.Tag + 1 : 0
                        )
                    )
                    : []
            ),
        ];
        ForEachWord(
            (sentence, i, row) =>
            {
                weights.Words.Value.Row(numbers[row].Word).CopyTo(input.Row(row));
                kernels.AddScaled(weights.Tags.Value[numbers[row].Tag], 1, input[row], Shape.WordSize);
                int windows = Convolution.Spell(
                    shape.Lexicon,
                    batch.Sentences[sentence].Tokens[i].Word,
                    SpellingOf(row)
                );
                Convolution.Forward(
                    kernels,
                    contributions,
                    SpellingOf(row),
                    windows,
                    input[row] + Shape.WordSize,
                    places[row]
                );
                shape.Vectors.CopyTo(
                    examples[sentence].Words[i].Folded,
                    input.Row(row)[(Shape.WordSize + Shape.Filters)..]
                );
            }
        );

        void Backward(Matrix gradient)
        {
            for (int row = 0; row < batch.Words; row++)
            {
                kernels.AddScaled(gradient[row], 1, weights.Words.Gradient[numbers[row].Word], Shape.WordSize);
                kernels.AddScaled(gradient[row], 1, weights.Tags.Gradient[numbers[row].Tag], Shape.WordSize);
            }

            contributions.Clear();
            machine.Split(
                Shape.Filters,
                16,
                (first, count) =>
                {
                    for (int row = 0; row < batch.Words; row++)
                    {
                        Convolution.Backward(
                            contributions,
                            SpellingOf(row),
                            places[row],
                            gradient[row] + Shape.WordSize,
                            first,
                            count
                        );
                    }
                }
            );
            Add(
                weights.Convolution.Backward(machine, weights.Characters.Value, contributions),
                weights.Characters.Gradient
            );
        }

        return (input, Backward);
    }

    private Matrix LearnAnalyses(Matrix firstLayer)
    {
        Dropout mask = new(machine, batch, firstLayer.Columns, dropout, rng);
        Matrix input = mask.Apply(firstLayer),
            scores = weights.EarlyAnalyses.Forward(machine, input);
        ForEachWord(
            (sentence, i, row) =>
                Classify(
                    sentence,
                    scores.Row(row),
                    shape.Lexicon.AnalysisCount,
                    examples[sentence].Words[i].Analysis,
                    Minor
                )
        );
        Matrix gradient = weights.EarlyAnalyses.Backward(machine, input, scores);
        return mask.Apply(gradient, gradient);
    }

    /// <summary>All that is read from the last layer. Returns that layer's gradient.</summary>
    private Matrix LearnFromTop(Matrix top)
    {
        const int Role = Shape.RoleSize;
        Dropout topMask = new(machine, batch, top.Columns, dropout, rng),
            roleMask = new(machine, batch, 2 * Role, dropout, rng);
        Matrix input = topMask.Apply(top),
            roles = weights.Roles.Forward(machine, input);
        ForEachWord((_, _, row) => kernels.Rectify(roles[row], roles[row], 2 * Role));
        roleMask.Apply(roles, roles);
        Matrix dependents = weights.AsDependent.Forward(machine, roles.Part(0, Role)),
            heads = weights.AsHead.Forward(machine, roles.Part(Role, Role));
        Matrix ofDependents = arena.Matrix(batch.Words, dependents.Columns),
            ofHeads = arena.Matrix(batch.Words, heads.Columns);
        ForEachWord(
            (sentence, i, row) =>
            {
                Span<float> own = ofDependents.Row(row);
                own[..Shape.DependentWidth].Clear();
                ofHeads.Row(row).Clear();
                dependents.Row(row)[Shape.DependentWidth..].CopyTo(own[Shape.DependentWidth..]);
                Classify(
                    sentence,
                    own.Slice(Shape.DependentWidth, shape.SpinesWidth),
                    shape.Lexicon.Spines.Length,
                    examples[sentence].Words[i].Spine,
                    Minor
                );
                Classify(
                    sentence,
                    own[^shape.AnalysesWidth..],
                    shape.Lexicon.AnalysisCount,
                    examples[sentence].Words[i].Analysis,
                    Minor
                );
            }
        );
        LearnPointers(dependents, heads, ofDependents, ofHeads);
        LearnLabels(dependents, heads, ofDependents, ofHeads);

        Matrix ofRoles = arena.Matrix(batch.Words, 2 * Role);
        weights.AsDependent.Backward(machine, roles.Part(0, Role), ofDependents, ofRoles.Part(0, Role));
        weights.AsHead.Backward(machine, roles.Part(Role, Role), ofHeads, ofRoles.Part(Role, Role));
        roleMask.Apply(ofRoles, ofRoles);
        ForEachWord((_, _, row) => kernels.Rectify(roles[row], ofRoles[row], 2 * Role));
        Matrix gradient = weights.Roles.Backward(machine, input, ofRoles);
        return topMask.Apply(gradient, gradient);
    }

    private void LearnPointers(Matrix dependents, Matrix heads, Matrix ofDependents, Matrix ofHeads)
    {
        int longest = batch.Length(0),
            runs = Math.Min(machine.Threads, batch.Count);
        Matrix scores = arena.Matrix(runs * longest, Matrix.Padded(longest)),
            scratch = arena.Matrix(runs, PointerScores.ScratchSize(longest));
        machine.For(
            runs,
            run =>
            {
                for (int sentence = run; sentence < batch.Count; sentence += runs)
                {
                    (int start, int n) = (batch.Start(sentence), batch.Length(sentence));
                    Matrix own = scores.Slice(run * longest, n).Part(0, Matrix.Padded(n));
                    for (int pointer = 0; pointer < Pointers.Count; pointer++)
                    {
                        PointerScores.Forward(
                            machine,
                            pointer,
                            dependents.Slice(start, n),
                            heads.Slice(start, n),
                            own,
                            scratch[run]
                        );
                        for (int word = 0; word < n; word++)
                        {
                            ToGradient(
                                sentence,
                                own[word],
                                n,
                                examples[sentence].Targets[(pointer * n) + word],
                                pointer == Pointers.Head ? 1 : Minor
                            );
                        }

                        PointerScores.Backward(
                            machine,
                            pointer,
                            dependents.Slice(start, n),
                            heads.Slice(start, n),
                            own,
                            ofDependents.Slice(start, n),
                            ofHeads.Slice(start, n),
                            scratch[run]
                        );
                    }
                }
            }
        );
    }

    /// <summary>The label and the function of each right arc.</summary>
    private void LearnLabels(Matrix dependents, Matrix heads, Matrix ofDependents, Matrix ofHeads)
    {
        const int Size = Shape.LabelSize,
            At = Shape.KeysWidth;
        int HeadRow(int sentence, int word) => batch.Start(sentence) + examples[sentence].Targets[word];
        Matrix hidden = arena.Matrix(batch.Words, Size);
        ForEachWord(
            (sentence, i, row) =>
            {
                dependents.Row(row).Slice(At, Size).CopyTo(hidden.Row(row));
                kernels.AddScaled(heads[HeadRow(sentence, i)] + At, 1, hidden[row], Size);
                kernels.Rectify(hidden[row], hidden[row], Size);
            }
        );
        Matrix scores = weights.Labels.Forward(machine, hidden);
        ForEachWord(
            (sentence, i, row) =>
            {
                Classify(
                    sentence,
                    scores.Row(row)[..shape.FunctionsStart],
                    shape.Lexicon.Arcs.Length,
                    examples[sentence].Words[i].Arc,
                    1
                );
                Classify(
                    sentence,
                    scores.Row(row)[shape.FunctionsStart..],
                    shape.Lexicon.Functions.Count,
                    examples[sentence].Words[i].Function,
                    Minor
                );
            }
        );
        Matrix gradient = weights.Labels.Backward(machine, hidden, scores, ofDependents.Part(At, Size));
        ForEachWord(
            (sentence, i, row) =>
            {
                kernels.Rectify(hidden[row], gradient[row], Size);
                kernels.AddScaled(gradient[row], 1, ofHeads[HeadRow(sentence, i)] + At, Size);
            }
        );
    }

    /// <summary>Replaces scores, and the padding after them, by the gradient of their cross-entropy.</summary>
    private void Classify(int sentence, Span<float> scores, int count, int right, float weight)
    {
        scores[(right < 0 ? 0 : count)..].Clear();
        if (right >= 0)
        {
            fixed (float* row = scores)
            {
                kernels.SoftMax(row, count);
                ToGradient(sentence, row, count, right, weight);
            }
        }
    }

    private void ToGradient(int sentence, float* probabilities, int count, int right, float weight)
    {
        losses[sentence] -= weight * Math.Log(probabilities[right]);
        probabilities[right] -= 1;
        kernels.AddScaled(probabilities, weight - 1, probabilities, (count + 15) & -16);
    }

    /// <summary>Adds a matrix to another, and returns that.</summary>
    private Matrix Add(Matrix part, Matrix sum)
    {
        machine.Split(
            sum.Rows,
            1,
            (first, count) => kernels.AddScaled(part[first], 1, sum[first], count * sum.Columns)
        );
        return sum;
    }

    /// <summary>
    /// Calls back with the sentence, the position and the row. One thread takes all words of a sentence.
    /// </summary>
    private void ForEachWord(Action<int, int, int> visit) =>
        machine.Split(
            batch.Count,
            1,
            (first, count) =>
            {
                for (int sentence = first; sentence < first + count; sentence++)
                {
                    for (int i = 0; i < batch.Length(sentence); i++)
                    {
                        visit(sentence, i, batch.Start(sentence) + i);
                    }
                }
            }
        );
}
