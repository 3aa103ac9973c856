using Espalier.Models;
using Espalier.Numerics;
using Espalier.Text;

namespace Espalier.Parsers.Neural;

/// <summary>What the network makes of some words, a row for each. Spines and analyses are probabilities.</summary>
internal readonly record struct Reading(Matrix Dependents, Matrix Heads, Matrix Spines, Matrix Analyses)
{
    public Reading Slice(int first, int count) =>
        new(
            Dependents.Slice(first, count),
            Heads.Slice(first, count),
            Spines.Slice(first, count),
            Analyses.Slice(first, count)
        );
}

/// <summary>The trained network. Immutable and thread-safe.</summary>
internal sealed unsafe class Network
{
    private readonly Weights<Table, Affine> weights;
    private readonly List<object> layers = [];
    private readonly AlignedBuffer<float> contributions;

    private Network(Shape shape, Kernels kernels, Func<int, int, Table> table, Func<int, int, Affine> affine)
    {
        T Noted<T>(T layer)
            where T : class
        {
            layers.Add(layer);
            return layer;
        }

        (Shape, Kernels) = (shape, kernels);
        weights = new(
            shape,
            (rows, columns, _) => Noted(table(rows, columns)),
            (inputs, outputs, _) => Noted(affine(inputs, outputs))
        );
        int characters = weights.Characters.Rows;
        contributions = new(characters * Shape.Window * Shape.Filters);
        Arena arena = new();
        Matrix embeddings = arena.Matrix(characters, Shape.CharacterSize).Clear();
        for (int character = 0; character < characters; character++)
        {
            weights.Characters.AddRow(character, embeddings[character]);
        }

        weights.Convolution.Multiply(arena, embeddings, Contributions, weights.Convolution.Bias);
        GC.KeepAlive(arena);
    }

    public Shape Shape { get; }

    public Kernels Kernels { get; }

    private Matrix Contributions =>
        new(
            contributions.Pointer,
            weights.Characters.Rows,
            Shape.Window * Shape.Filters,
            Shape.Window * Shape.Filters
        );

    /// <summary>The averaged weights of a training run, in eight bits.</summary>
    public static Network Rounded(Shape shape, Parameters parameters, Kernels kernels)
    {
        Queue<Matrix> floats = new(parameters.All.Select(parameter => parameter.Average));
        return new(
            shape,
            kernels,
            (_, _) => new ByteTable(floats.Dequeue().Plain),
            (inputs, _) =>
                new ByteLinear(new(floats.Peek().Slice(0, inputs).Transposed), floats.Dequeue().Row(inputs), kernels)
        );
    }

    /// <summary>The same weights as they are. Such a network is for measuring, and is not saved.</summary>
    public static Network Exact(Shape shape, Parameters parameters, Kernels kernels)
    {
        Queue<Matrix> floats = new(parameters.All.Select(parameter => parameter.Average));
        return new(
            shape,
            kernels,
            (_, _) => new FloatTable(floats.Dequeue(), kernels),
            (_, _) => new FloatAffine(floats.Dequeue(), kernels)
        );
    }

    public static Network Load(Shape shape, ModelReader reader, Kernels kernels) =>
        new(
            shape,
            kernels,
            (rows, columns) => new ByteTable(reader, rows, columns),
            (inputs, outputs) =>
                new ByteLinear(new(reader, outputs, inputs), ByteTable.ReadFloats(reader, outputs), kernels)
        );

    public void Save(ModelWriter writer)
    {
        foreach (object layer in layers)
        {
            (layer as ByteTable)?.Save(writer);
            (layer as ByteLinear)?.Save(writer);
        }
    }

    /// <summary>Reads a batch; the result lives in the machine's arena.</summary>
    public Reading Read(Batch batch, Machine machine)
    {
        const int Role = Shape.RoleSize;
        Arena arena = machine.Arena;
        Matrix top = arena.Matrix(batch.Words, 2 * Shape.Hidden),
            early = arena.Matrix(batch.Words, Shape.AnalysesWidth);
        (int, int) mark = arena.Mark;
        for (int layer = 0; layer < Shape.Layers; layer++)
        {
            Matrix gates = weights.Inputs[layer].Forward(arena, layer == 0 ? Embed(batch, arena) : top);
            Recur(batch, machine, layer, 0, gates, layer == 0 ? top.Clear() : top);
            Recur(batch, machine, layer, 1, gates, top);
            if (layer == 0)
            {
                weights.EarlyAnalyses.Multiply(arena, top, early, weights.EarlyAnalyses.Bias);
            }

            arena.Mark = mark;
        }

        Matrix roles = weights.Roles.Forward(arena, top);
        Kernels.Rectify(roles[0], roles[0], batch.Words * 2 * Role);
        Matrix all = weights.AsDependent.Forward(arena, roles.Part(0, Role));
        Reading reading = new(
            all.Part(0, Shape.DependentWidth),
            weights.AsHead.Forward(arena, roles.Part(Role, Role)),
            all.Part(Shape.DependentWidth, Shape.SpinesWidth),
            all.Part(Shape.DependentWidth + Shape.SpinesWidth, Shape.AnalysesWidth)
        );
        for (int row = 0; row < batch.Words; row++)
        {
            // The two layers' opinions on the tag are averaged.
            Kernels.AddScaled(reading.Analyses[row], -0.5f, reading.Analyses[row], Shape.AnalysesWidth);
            Kernels.AddScaled(early[row], 0.5f, reading.Analyses[row], Shape.AnalysesWidth);
            Kernels.SoftMax(reading.Analyses[row], Shape.Lexicon.AnalysisCount);
            Kernels.SoftMax(reading.Spines[row], Shape.Lexicon.Spines.Length);
        }

        return reading;
    }

    /// <summary>
    /// For each arc, the probabilities of its labels, and from <see cref="Shape.FunctionsStart"/> the scores of its
    /// functions.
    /// </summary>
    public Matrix Label(Reading sentence, ReadOnlySpan<(int Word, int Head)> arcs, Arena arena)
    {
        Matrix hidden = arena.Matrix(arcs.Length, Shape.LabelSize);
        for (int i = 0; i < arcs.Length; i++)
        {
            sentence.Dependents.Row(arcs[i].Word).Slice(Shape.KeysWidth, Shape.LabelSize).CopyTo(hidden.Row(i));
            Kernels.AddScaled(sentence.Heads[arcs[i].Head] + Shape.KeysWidth, 1, hidden[i], Shape.LabelSize);
        }

        Kernels.Rectify(hidden[0], hidden[0], arcs.Length * Shape.LabelSize);
        Matrix scores = weights.Labels.Forward(arena, hidden);
        for (int i = 0; i < arcs.Length; i++)
        {
            Kernels.SoftMax(scores[i], Shape.Lexicon.Arcs.Length);
        }

        return scores;
    }

    private Matrix Embed(Batch batch, Arena arena)
    {
        Matrix input = arena.Matrix(batch.Words, Shape.InputWidth);
        float* places = arena.Floats(Shape.Filters);
        Span<int> spelling = stackalloc int[Convolution.Room];
        int row = 0;
        foreach (Token token in batch.Sentences.SelectMany(sentence => sentence.Tokens))
        {
            string folded = WordForms.Fold(token.Word);
            input.Row(row)[..Shape.WordSize].Clear();
            weights.Words.AddRow(Shape.Lexicon.WordOf(folded), input[row]);
            weights.Tags.AddRow(Shape.Lexicon.Tagset.Tags.Find(token.Tag) + 1, input[row]);
            Convolution.Forward(
                Kernels,
                Contributions,
                spelling,
                Convolution.Spell(Shape.Lexicon, token.Word, spelling),
                input[row] + Shape.WordSize,
                places
            );
            Shape.Vectors.CopyTo(folded, input.Row(row++)[(Shape.WordSize + Shape.Filters)..]);
        }

        return input;
    }

    /// <summary>Runs one direction of a layer, and adds its states to its half of the output.</summary>
    private void Recur(Batch batch, Machine machine, int layer, int direction, Matrix gates, Matrix output)
    {
        (int size, Arena arena) = (Shape.Hidden, machine.Arena);
        Matrix states = arena.Matrix(batch.Count, size),
            cells = arena.Matrix(batch.Count, size).Clear(),
            stepGates = arena.Matrix(batch.Count, 4 * size).Clear();
        for (int step = 0, end = batch.Count; (end = batch.UnderWay(0, end, step)) > 0; step++)
        {
            if (step > 0)
            {
                weights
                    .Recurrences[(2 * layer) + direction]
                    .Multiply(arena, states.Slice(0, end), stepGates.Slice(0, end), machine.Zeros);
            }

            for (int sentence = 0; sentence < end; sentence++)
            {
                int row = batch.RowAt(sentence, step, direction);
                Kernels.AddScaled(gates[row] + (direction * 4 * size), 1, stepGates[sentence], 4 * size);
                Kernels.Lstm(stepGates[sentence], cells[sentence], cells[sentence], states[sentence], size);
                Kernels.AddScaled(states[sentence], 1, output[row] + (direction * size), size);
            }
        }
    }
}
