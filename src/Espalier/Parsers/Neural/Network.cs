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
        new(contributions.Pointer, weights.Characters.Rows, Shape.Window * Shape.Filters, Shape.Window * Shape.Filters);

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
        Matrix top = Embed(batch, arena),
            early = arena.Matrix(batch.Words, Shape.AnalysesWidth),
            outputs = arena.Matrix(2 * batch.Words, 2 * Shape.Hidden);
        for (int layer = 0; layer < Shape.Layers; layer++)
        {
            Matrix output = outputs.Slice(layer % 2 * batch.Words, batch.Words);
            Recur(batch, arena, layer, 0, top, output);
            Recur(batch, arena, layer, 1, top, output);
            top = output;
            if (layer == 0)
            {
                weights.EarlyAnalyses.Multiply(arena, top, early, weights.EarlyAnalyses.Bias);
            }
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

    /// <summary>
    /// Runs one direction of a layer, and writes its half of the output; above the first layer, on top of the input.
    /// The gates are made a step at a time, since those of a whole batch would not stay in the cache.
    /// </summary>
    private void Recur(Batch batch, Arena arena, int layer, int direction, Matrix input, Matrix output)
    {
        (int size, (int, int) mark, Affine ofInput) = (Shape.Hidden, arena.Mark, weights.Inputs[layer]);
        Matrix inputs = arena.Matrix(batch.Count, input.Columns),
            states = arena.Matrix(batch.Count, size),
            cells = arena.Matrix(batch.Count, size).Clear(),
            gates = arena.Matrix(batch.Count, 4 * size);
        for (int step = 0, end = batch.Count; (end = batch.UnderWay(0, end, step)) > 0; step++)
        {
            for (int sentence = 0; sentence < end; sentence++)
            {
                input.Row(batch.RowAt(sentence, step, direction)).CopyTo(inputs.Row(sentence));
            }

            int first = direction * 4 * size;
            ofInput.Multiply(
                arena,
                inputs.Slice(0, end),
                gates.Slice(0, end),
                ofInput.Bias.Part(first, 4 * size),
                first
            );
            if (step > 0)
            {
                weights
                    .Recurrences[(2 * layer) + direction]
                    .Multiply(arena, states.Slice(0, end), gates.Slice(0, end), gates);
            }

            for (int sentence = 0; sentence < end; sentence++)
            {
                Kernels.Lstm(gates[sentence], cells[sentence], cells[sentence], states[sentence], size);
                Span<float> half = output.Row(batch.RowAt(sentence, step, direction)).Slice(direction * size, size);
                states.Row(sentence).CopyTo(half);
                if (layer > 0)
                {
                    Floats.AddScaled(inputs.Row(sentence)[(direction * size)..], 1, half);
                }
            }
        }

        arena.Mark = mark;
    }
}
