using Espalier.Numerics;

namespace Espalier.Parsers.Neural;

/// <summary>
/// One BiLSTM layer in training: the pass forward over a batch, and all that the pass backward needs of it. The two
/// directions run side by side, and with more threads so do groups of sentences.
/// </summary>
internal sealed unsafe class LstmPass
{
    private readonly Machine machine;
    private readonly Batch batch;
    private readonly Linear input;
    private readonly Linear[] recurrences;
    private readonly Dropout inputDropout;
    private readonly Dropout stateDropout;
    private readonly int size;

    // All have a row for each word, with the forward direction in the left half.
    private readonly Matrix inputs;
    private readonly Matrix gates;
    private readonly Matrix cells;
    private readonly Matrix statesBefore;

    public LstmPass(
        Machine machine,
        Batch batch,
        Linear input,
        Linear[] recurrences,
        Matrix below,
        double dropout,
        double recurrentDropout,
        Rng rng
    )
    {
        (this.machine, this.batch, this.input, this.recurrences, size) = (
            machine,
            batch,
            input,
            recurrences,
            recurrences[0].Weight.Rows
        );
        inputDropout = new(machine, batch, below.Columns, dropout, rng);
        stateDropout = new(machine, batch, 2 * size, recurrentDropout, rng);
        inputs = inputDropout.Apply(below);
        gates = input.Forward(machine, inputs);
        (cells, statesBefore, Output) = (
            machine.Arena.Matrix(batch.Words, 2 * size),
            machine.Arena.Matrix(batch.Words, 2 * size),
            machine.Arena.Matrix(batch.Words, 2 * size)
        );
        InParallel(linear => linear.Weight.Plain, Forward);
    }

    private delegate void Run(int direction, int first, int end, float* panels, Matrix states, Matrix stepGates);

    public Matrix Output { get; }

    /// <summary>Adds to the gradients of the weights, and returns that of the input.</summary>
    public Matrix Backward(Matrix outputGradient)
    {
        Matrix cellGradients = machine.Arena.Matrix(2 * batch.Count, size).Clear();
        InParallel(
            linear => linear.Weight.Transposed,
            (direction, first, end, panels, states, stepGates) =>
                Backward(
                    direction,
                    first,
                    end,
                    panels,
                    states,
                    stepGates,
                    outputGradient,
                    cellGradients.Slice(direction * batch.Count, batch.Count)
                )
        );
        for (int direction = 0; direction < 2; direction++)
        {
            recurrences[direction]
                .Learn(
                    machine,
                    statesBefore.Part(direction * size, size),
                    gates.Part(direction * 4 * size, 4 * size),
                    hasBias: false
                );
        }

        Matrix inputGradient = input.Backward(machine, inputs, gates);
        return inputDropout.Apply(inputGradient, inputGradient);
    }

    /// <summary>
    /// Gives each run its packed weights, and a row of states, cleared, and of gates for each sentence of the batch.
    /// </summary>
    private void InParallel(Func<Linear, Strided> weights, Run run)
    {
        (int, int) mark = machine.Arena.Mark;
        float* forward = machine.Pack(weights(recurrences[0])),
            backward = machine.Pack(weights(recurrences[1]));
        Matrix states = machine.Arena.Matrix(2 * batch.Count, size).Clear(),
            stepGates = machine.Arena.Matrix(2 * batch.Count, 4 * size);
        int groups = Math.Clamp(machine.Threads / 2, 1, (batch.Count + 5) / 6);
        machine.For(
            2 * groups,
            piece =>
            {
                (int group, int direction) = Math.DivRem(piece, 2);
                int own = direction * batch.Count;
                run(
                    direction,
                    batch.Count * group / groups,
                    batch.Count * (group + 1) / groups,
                    direction == 0 ? forward : backward,
                    states.Slice(own, batch.Count),
                    stepGates.Slice(own, batch.Count)
                );
            }
        );
        machine.Arena.Mark = mark;
    }

    private void Forward(int direction, int first, int end, float* panels, Matrix states, Matrix stepGates)
    {
        Kernels kernels = machine.Kernels;
        int half = direction * size;
        for (int step = 0; (end = batch.UnderWay(first, end, step)) > first; step++)
        {
            if (step > 0)
            {
                kernels.Multiply(
                    states.Slice(first, end - first).Plain,
                    panels,
                    stepGates.Slice(first, end - first),
                    machine.Zeros
                );
            }

            for (int sentence = first; sentence < end; sentence++)
            {
                int row = batch.RowAt(sentence, step, direction);
                states.Row(sentence).CopyTo(statesBefore.Row(row)[half..]);
                kernels.AddScaled(stepGates[sentence], 1, gates[row] + (4 * half), step > 0 ? 4 * size : 0);
                kernels.Lstm(
                    gates[row] + (4 * half),
                    CellBefore(sentence, step, direction),
                    cells[row] + half,
                    Output[row] + half,
                    size
                );
                kernels.MultiplyEach(Output[row] + half, stateDropout.Masks[sentence] + half, states[sentence], size);
            }
        }
    }

    private void Backward(
        int direction,
        int first,
        int last,
        float* panels,
        Matrix stateGradients,
        Matrix stepGates,
        Matrix outputGradient,
        Matrix cellGradients
    )
    {
        Kernels kernels = machine.Kernels;
        int half = direction * size;
        for (int step = batch.Length(first) - 1; step >= 0; step--)
        {
            int end = batch.UnderWay(first, last, step);
            for (int sentence = first; sentence < end; sentence++)
            {
                int row = batch.RowAt(sentence, step, direction);
                float* ofOutput = stateGradients[sentence],
                    own = gates[row] + (4 * half);
                kernels.MultiplyEach(ofOutput, stateDropout.Masks[sentence] + half, ofOutput, size);
                kernels.AddScaled(outputGradient[row] + half, 1, ofOutput, size);
                kernels.LstmGradient(
                    own,
                    CellBefore(sentence, step, direction),
                    cells[row] + half,
                    ofOutput,
                    cellGradients[sentence],
                    size
                );
                new Span<float>(own, 4 * size).CopyTo(stepGates.Row(sentence));
            }

            if (step > 0)
            {
                kernels.Multiply(
                    stepGates.Slice(first, end - first).Plain,
                    panels,
                    stateGradients.Slice(first, end - first),
                    machine.Zeros
                );
            }
        }
    }

    private float* CellBefore(int sentence, int step, int direction) =>
        step == 0 ? machine.Zeros[0] : cells[batch.RowAt(sentence, step - 1, direction)] + (direction * size);
}
