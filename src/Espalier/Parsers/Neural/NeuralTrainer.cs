using Espalier.Models;
using Espalier.Numerics;
using Espalier.Text;
using Espalier.Transforms;

namespace Espalier.Parsers.Neural;

/// <summary>
/// Adam over batches of sentences of like length, with a rate that falls to zero over the second half.
/// </summary>
internal sealed class NeuralTrainer : IResumable
{
    private const int WarmUpSteps = 100;
    private const double LargestNorm = 5;
    private const float Beta1 = 0.9f;
    private const float Beta2 = 0.95f;

    private readonly Training training;
    private readonly Tree[] marked;
    private readonly Dictionary<string, int> wordCounts;
    private readonly Shape shape;
    private readonly Example[] examples;
    private readonly Parameters parameters;
    private readonly Machine machine;
    private readonly Lazy<Grafter> grafter;
    private int steps;
    private double firstLoss;

    public NeuralTrainer(Training training)
    {
        Settings settings = (this.training = training).Settings;
        marked = training.Map(
            [.. training.Trees.Where(tree => tree.Length <= NeuralEngine.LongestSentence)],
            training.Heads.Mark
        );
        if (marked.Length < training.Trees.Count)
        {
            string problem =
                $"{training.Trees.Count - marked.Length} sentence(s) of more than {NeuralEngine.LongestSentence} words cannot be learned from";
            training.Listener?.Note(marked.Length > 0 ? problem : throw default(Location).Error(problem));
        }

        // A treebank may be named twice to give it more weight; that must not make its rare words look common.
        wordCounts = new(
            training
                .Sentences.DistinctBy(sentence => sentence.ToString())
                .SelectMany(sentence => sentence.Tokens)
                .CountBy(token => WordForms.Fold(token.Word))
        );
        HeadOrderedTree[] trees = training.Map(marked, HeadOrderedTree.Of);
        WordVectors vectors = settings.ValueOrNull(NeuralFamily.Vectors) is { } path
            ? WordVectors.Read(path, settings.Whole(NeuralFamily.VectorLimit), wordCounts.ContainsKey)
            : WordVectors.None;
        shape = new(
            Lexicon.Of(training.Tagset, wordCounts, trees),
            vectors,
            settings.Whole(NeuralFamily.Layers),
            settings.Whole(NeuralFamily.Hidden)
        );
        examples =
        [
            .. marked.Zip(trees, (tree, encoded) => new Example(tree.Sentence, encoded, shape.Lexicon, wordCounts)),
        ];
        (parameters, machine, grafter) = (
            new(shape, Rng.For(training.Seed, 0)),
            new(training.Threads),
            new(() => new Grafter(marked))
        );
    }

    public Engine Run()
    {
        var best = (NeuralEngine)training.KeepBestEpoch(RunEpoch, () => Snapshot(Network.Rounded), this);
        if (training is { Dev.Count: > 0, Failure: null, Listener: { } listener })
        {
            double exact = training.Score(Snapshot(Network.Exact))!.Merit,
                rounded = training.Score(Snapshot(Network.Rounded))!.Merit;
            listener.Note(
                FormattableString.Invariant($"the last epoch has F1 {exact:F2} in floats, {rounded:F2} in eight bits")
            );
        }

        return training.Dev.Count > 0 ? best.CalibratedOn(training.Dev) : best;
    }

    public void Save(ModelWriter writer)
    {
        writer.Write(steps);
        writer.Write(firstLoss);
        foreach (AlignedBuffer<float> block in parameters.State)
        {
            writer.WriteArray<float>(block.Span);
        }
    }

    public void Restore(ModelReader reader)
    {
        (steps, firstLoss) = (reader.ReadInt(0, int.MaxValue), reader.ReadDouble());
        foreach (AlignedBuffer<float> block in parameters.State)
        {
            ReadOnlySpan<float> saved = reader.ReadArray<float>();
            reader.Require(saved.Length == block.Length);
            saved.CopyTo(block.Span);
        }
    }

    public Engine LoadEngine(ModelReader reader) => NeuralEngine.Load(reader);

    private NeuralEngine Snapshot(Func<Shape, Parameters, Kernels, Network> make) =>
        new(make(shape, parameters, machine.Kernels), Calibration.Default);

    private string RunEpoch(int epoch)
    {
        // All that is random in an epoch follows from its number, so a checkpoint need not hold a generator.
        Settings settings = training.Settings;
        Rng rng = Rng.For(training.Seed, epoch);
        Example[] shuffled = training.Map(
            rng.Permutation(examples.Length),
            i => Vary(i, Rng.For(training.Seed, epoch, i))
        );

        // A small treebank gets smaller batches, or an epoch would have too few steps.
        int words = shuffled.Sum(example => example.Words.Length),
            size = Math.Min(settings.Whole(NeuralFamily.BatchWords), Math.Max(50, words / 60));
        List<Example[]> batches =
        [
            .. shuffled
                .Chunk(Math.Max(size / 4, 1))
                .SelectMany(pool => Batch.Group(pool, example => example.Words.Length, size)),
        ];
        (double loss, int done, int epochs) = (0, 0, settings.Whole(Setting.Epochs));
        foreach (int batch in training.Shuffled(batches.Count, epoch, rng))
        {
            double own = new TrainingPass(
                shape,
                parameters.Layers,
                machine,
                settings.Real(NeuralFamily.Dropout),
                batches[batch],
                rng
            ).Run();
            firstLoss = steps == 0 ? own / batches[batch].Sum(example => example.Words.Length) : firstLoss;
            loss += own;
            Step((epoch - 1 + (++done / (batches.Count + 1.0))) / epochs, (double)batches.Count * epochs, size);
        }

        return loss / words <= (1.5 * firstLoss) + 1 && !parameters.HaveRunAway(machine)
            ? FormattableString.Invariant($"loss {loss / words,6:F3}")
            : throw new DivergenceException();
    }

    private Example Vary(int example, Rng rng) =>
        rng.Chance(training.Settings.Real(NeuralFamily.Grafting))
        && grafter.Value.Graft(marked[example], rng) is { Length: <= NeuralEngine.LongestSentence } tree
            ? new Example(tree.Sentence, HeadOrderedTree.Of(tree), shape.Lexicon, wordCounts)
            : examples[example];

    private void Step(double progress, double allSteps, int batchWords)
    {
        steps++;
        double norm = parameters.GradientNorm(machine) / batchWords;
        double rate =
            training.Settings.Real(NeuralFamily.Rate)
            * Math.Min(1, steps / Math.Min(WarmUpSteps, allSteps / 10))
            * Math.Min(1, 2 * (1 - progress));
        double correction = Math.Sqrt(1 - Math.Pow(Beta2, steps)) / (1 - Math.Pow(Beta1, steps));

        // The saved weights average over about the last tenth of the steps so far.
        parameters.Update(
            machine,
            double.IsFinite(norm)
                ? new AdamStep(
                    (float)(rate * correction),
                    Beta1,
                    Beta2,
                    (float)(Math.Min(1, LargestNorm / norm) / batchWords),
                    (float)(rate * training.Settings.Real(NeuralFamily.Decay)),
                    Math.Min(1, 10f / steps)
                )
                : throw new DivergenceException()
        );
    }
}
