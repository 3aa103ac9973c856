using Espalier.Numerics;
using Espalier.Numerics.Kernels;
using Espalier.Numerics.Memory;
using Espalier.Parsers.Neural.Encoders;

namespace Espalier.Parsers.Neural.Training;

/// <summary>
/// One BiLSTM layer in training. Creating it runs the layer forward over a batch, and keeps all that backpropagation
/// through time needs. The input's share of the gates is one product for the whole batch; only the previous state's
/// share is computed step by step. The two directions run in parallel, and with more threads so do groups of sentences.
/// </summary>
internal sealed unsafe class BiLstmLayerPass
{
    private const int Directions = BiLstmShape.Directions;

    /// <summary>The rate of dropout on the recurrent state, relative to that on the input.</summary>
    private const float RecurrentDropoutFactor = 0.75f;

    /// <summary>
    /// The kernels multiply this many rows at a time, so a smaller group of sentences would waste work.
    /// </summary>
    private const int SentencesPerTile = 6;

    private readonly TrainableLinearLayer inputToGates;
    private readonly TrainableLinearLayer[] stateToGates; // [directions]
    private readonly ComputeContext context;
    private readonly SentenceBatch sentences;
    private readonly int hiddenSize;
    private readonly int gatesWidth;
    private readonly VariationalDropout inputDropout;
    private readonly VariationalDropout stateDropout;

    private readonly Matrix maskedInput; // [words, inputs]
    private readonly Matrix cells; // [words, directions × HiddenSize]
    private readonly Matrix previousStates; // [words, directions × HiddenSize], after dropout

    // [words, directions × GatesWidth]. The kernels work in place: going forward they activate the gates, and going
    // back they overwrite them with their gradient.
    private readonly Matrix gates;

    /// <param name="shape">The encoder's sizes.</param>
    /// <param name="inputToGates">The layer's weights for its input.</param>
    /// <param name="stateToGates">Its weights for the previous state, in each direction.</param>
    /// <param name="batch">The sentences.</param>
    /// <param name="input">[words, inputs].</param>
    public BiLstmLayerPass(
        BiLstmShape shape,
        TrainableLinearLayer inputToGates,
        TrainableLinearLayer[] stateToGates,
        TrainingBatch batch,
        Matrix input
    )
    {
        this.inputToGates = inputToGates;
        this.stateToGates = stateToGates;
        context = batch.Context;
        sentences = batch.Sentences;
        hiddenSize = shape.HiddenSize;
        gatesWidth = shape.GatesWidth;
        inputDropout = new VariationalDropout(batch, input.Columns, batch.DropoutRate);
        stateDropout = new VariationalDropout(batch, shape.OutputWidth, batch.DropoutRate * RecurrentDropoutFactor);

        maskedInput = inputDropout.Apply(input);
        gates = inputToGates.Forward(context, maskedInput);
        cells = batch.Arena.AllocateMatrix(batch.WordCount, shape.OutputWidth);
        previousStates = batch.Arena.AllocateMatrix(batch.WordCount, shape.OutputWidth);
        Output = batch.Arena.AllocateMatrix(batch.WordCount, shape.OutputWidth);
        RunInParallel(layer => layer.Weights.AsStrided, RunForward);
    }

    /// <summary>[words, directions × HiddenSize].</summary>
    public Matrix Output { get; }

    /// <summary>Adds to the gradients of the weights, and returns that of the input: [words, inputs].</summary>
    /// <param name="outputGradient">[words, directions × HiddenSize].</param>
    public Matrix Backward(Matrix outputGradient)
    {
        Matrix cellGradients = context.Arena.AllocateMatrix(Directions * sentences.SentenceCount, hiddenSize).Clear();
        RunInParallel(
            layer => layer.Weights.Transposed,
            task => RunBackward(task, outputGradient, SelectDirection(cellGradients, task.Direction))
        );

        Matrix gateGradients = gates;
        for (int direction = 0; direction < Directions; direction++)
        {
            Matrix states = previousStates.SliceColumns(direction * hiddenSize, hiddenSize); // [words, HiddenSize]
            Matrix gradients = gateGradients.SliceColumns(direction * gatesWidth, gatesWidth); // [words, GatesWidth]
            stateToGates[direction].AccumulateWeightGradient(context, states, gradients);
        }

        Matrix inputGradient = inputToGates.Backward(context, maskedInput, gateGradients);
        inputDropout.ApplyInPlace(inputGradient);
        return inputGradient;
    }

    /// <summary>Splits the layer into a task for each direction and group of sentences, and runs them.</summary>
    /// <param name="selectWeights">Gives the recurrent weights in the orientation that the tasks multiply by.</param>
    /// <param name="run">Carries out one task.</param>
    private void RunInParallel(Func<TrainableLinearLayer, StridedMatrix> selectWeights, Action<LstmTask> run)
    {
        var mark = context.Arena.Position;
        int sentenceCount = sentences.SentenceCount;
        RecurrentProduct[] products = Array.ConvertAll(
            stateToGates,
            layer => new RecurrentProduct(context, selectWeights(layer), sentenceCount)
        );
        Matrix stepStates = context.Arena.AllocateMatrix(Directions * sentenceCount, hiddenSize).Clear();
        Matrix stepGates = context.Arena.AllocateMatrix(Directions * sentenceCount, gatesWidth);
        int tileCount = (sentenceCount + SentencesPerTile - 1) / SentencesPerTile;
        int groupCount = Math.Clamp(context.Threads / Directions, 1, tileCount);
        context.RunInParallel(
            Directions * groupCount,
            index =>
            {
                (int group, int direction) = Math.DivRem(index, Directions);
                LstmTask task = new()
                {
                    Direction = direction,
                    FirstSentence = sentenceCount * group / groupCount,
                    EndSentence = sentenceCount * (group + 1) / groupCount,
                    Product = products[direction],
                    StepStates = SelectDirection(stepStates, direction),
                    StepGates = SelectDirection(stepGates, direction),
                };
                run(task);
            }
        );
        context.Arena.Position = mark;
    }

    private void RunForward(LstmTask task)
    {
        NetworkKernels kernels = context.Kernels;
        int direction = task.Direction;
        int first = task.FirstSentence;
        int firstColumn = direction * hiddenSize;
        Matrix states = task.StepStates; // [sentences, HiddenSize], after dropout
        Matrix gatesFromState = task.StepGates; // [sentences, GatesWidth]
        for (int step = 0; step < sentences.LengthOf(first); step++)
        {
            int end = sentences.FindActiveEnd(first, task.EndSentence, step);
            if (step > 0)
            {
                task.Product.MultiplyRows(states, gatesFromState, first, end);
            }

            for (int sentence = first; sentence < end; sentence++)
            {
                int row = sentences.RowAtStep(sentence, step, direction);
                float* wordGates = gates[row] + (direction * gatesWidth);
                float* output = Output[row] + firstColumn;
                states.Row(sentence).CopyTo(previousStates.Row(row)[firstColumn..]);
                if (step > 0)
                {
                    kernels.AddScaled(gatesFromState[sentence], 1, wordGates, gatesWidth);
                }

                float* previousCell = FindPreviousCell(sentence, step, direction);
                kernels.StepLstm(wordGates, previousCell, cells[row] + firstColumn, output, hiddenSize);
                kernels.MultiplyElementwise(
                    output,
                    stateDropout.Masks[sentence] + firstColumn,
                    states[sentence],
                    hiddenSize
                );
            }
        }
    }

    /// <param name="task">The direction and the sentences.</param>
    /// <param name="outputGradient">[words, directions × HiddenSize].</param>
    /// <param name="cellGradients">Carries the cell's gradient from step to step: [sentences, HiddenSize].</param>
    private void RunBackward(LstmTask task, Matrix outputGradient, Matrix cellGradients)
    {
        NetworkKernels kernels = context.Kernels;
        int direction = task.Direction;
        int first = task.FirstSentence;
        int firstColumn = direction * hiddenSize;
        Matrix stateGradients = task.StepStates; // [sentences, HiddenSize]
        Matrix gateGradients = task.StepGates; // [sentences, GatesWidth]
        for (int step = sentences.LengthOf(first) - 1; step >= 0; step--)
        {
            int end = sentences.FindActiveEnd(first, task.EndSentence, step);
            for (int sentence = first; sentence < end; sentence++)
            {
                // A state is used twice: by the next step, through dropout, and as the layer's output.
                int row = sentences.RowAtStep(sentence, step, direction);
                float* stateGradient = stateGradients[sentence];
                float* mask = stateDropout.Masks[sentence] + firstColumn;
                kernels.MultiplyElementwise(stateGradient, mask, stateGradient, hiddenSize);
                kernels.AddScaled(outputGradient[row] + firstColumn, 1, stateGradient, hiddenSize);

                float* wordGates = gates[row] + (direction * gatesWidth);
                float* previousCell = FindPreviousCell(sentence, step, direction);
                float* cell = cells[row] + firstColumn;
                kernels.BackpropagateLstm(
                    wordGates,
                    previousCell,
                    cell,
                    stateGradient,
                    cellGradients[sentence],
                    hiddenSize
                );
                new Span<float>(wordGates, gatesWidth).CopyTo(gateGradients.Row(sentence));
            }

            if (step > 0)
            {
                task.Product.MultiplyRows(gateGradients, stateGradients, first, end);
            }
        }
    }

    /// <summary>The cell of the step before, which is all zeros at the first step: [HiddenSize].</summary>
    private float* FindPreviousCell(int sentence, int step, int direction) =>
        step == 0
            ? context.Zeros[0]
            : cells[sentences.RowAtStep(sentence, step - 1, direction)] + (direction * hiddenSize);

    /// <summary>Takes one direction's [sentences, width] from a matrix of [directions × sentences, width].</summary>
    private Matrix SelectDirection(Matrix matrix, int direction) =>
        matrix.SliceRows(direction * sentences.SentenceCount, sentences.SentenceCount);

    /// <summary>One thread's share of a pass: one direction over a range of sentences.</summary>
    private readonly struct LstmTask
    {
        public required int Direction { get; init; }

        public required int FirstSentence { get; init; }

        public required int EndSentence { get; init; }

        /// <summary>The recurrent weights of that direction, laid out for the kernels.</summary>
        public required RecurrentProduct Product { get; init; }

        /// <summary>
        /// Room for one step's states or their gradient, which starts cleared: [sentences, HiddenSize].
        /// </summary>
        public required Matrix StepStates { get; init; }

        /// <summary>Room for one step's gates or their gradient: [sentences, GatesWidth].</summary>
        public required Matrix StepGates { get; init; }
    }
}
