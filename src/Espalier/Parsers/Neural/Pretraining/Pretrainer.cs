using System.Diagnostics;
using System.IO.Hashing;
using System.Text;
using Espalier.Corpora;
using Espalier.Numerics;
using Espalier.Parsers.Neural.Encoders;
using Espalier.Parsers.Neural.Training;
using Espalier.Parsers.Neural.Training.Data;
using Espalier.Serialization;

namespace Espalier.Parsers.Neural.Pretraining;

/// <summary>
/// Pretrains an encoder on raw text, in three stages that each stream it: words are counted, the frequent ones get
/// vectors from the <see cref="SkipGramTrainer"/>, and the <see cref="LanguageModel"/> learns on top of those. The last
/// stage takes nearly all the time. It goes in rounds, each of which ends with a checkpoint.
/// </summary>
/// <param name="paths">The files and folders of the text.</param>
/// <param name="readOptions">How to read them.</param>
/// <param name="options">The sizes, and how long to train.</param>
internal sealed class Pretrainer(IReadOnlyList<string> paths, ReadOptions readOptions, PretrainingOptions options)
{
    private const int VectorPasses = 3;

    /// <summary>So many of the most frequent words get a learned embedding as well as a vector.</summary>
    private const int EmbeddedWords = 10_000;

    /// <summary>Word dropout treats every word as if it had this count, and so hides one in twenty.</summary>
    private const int NominalCount = 15;

    private const double LowerCaseShare = 0.1;
    private const double LearningRate = 0.003;
    private const double WeightDecay = 0.01;
    private const int WordsPerBatch = 1000;

    /// <summary>Sentences are sorted by length within a pool of so many words, and then cut into batches.</summary>
    private const int WordsPerPool = 20_000;

    private const int PoolsPerRound = 25;
    private const int SentencesPerReport = 5000;

    private readonly RawText text = new(paths, readOptions);

    public int Threads { get; init; } = Environment.ProcessorCount;

    public ITrainingListener? Listener { get; init; }

    /// <summary>Where the state is kept between rounds, if anywhere.</summary>
    public string? CheckpointPath { get; init; }

    /// <summary>Whether to go on from the checkpoint.</summary>
    public bool Resumes { get; init; }

    private string Fingerprint => field ??= ComputeFingerprint();

    /// <exception cref="InputException">The text is empty or malformed, or the checkpoint is another run's.</exception>
    public PretrainedEncoder Run()
    {
        ModelReader? checkpoint =
            Resumes && CheckpointPath is not null ? Checkpoint.Open(CheckpointPath, Fingerprint) : null;
        Plan plan = checkpoint is null ? LearnVocabulary() : Plan.Load(checkpoint);
        LanguageModel model = new(plan.Shape, Rng.Derive(options.Seed, 0));
        if (!model.Parameters.FitsInCheckpoint)
        {
            Listener?.OnNote(Checkpoint.TooLargeNote);
        }

        ComputeContext context = new(Threads) { MultipliesBytes = options.MultipliesBytes };
        AdamOptimizer optimizer = new(model.Parameters, context, LearningRate, WeightDecay);
        int poolsDone = 0;
        if (checkpoint is not null)
        {
            poolsDone = checkpoint.ReadInt(0, plan.PoolCount);
            optimizer.StepCount = checkpoint.ReadInt(0, int.MaxValue);
            model.Parameters.RestoreState(checkpoint);
            Listener?.OnNote($"resuming after round {CountRounds(poolsDone)}");
        }
        else
        {
            SaveCheckpoint(plan, poolsDone, optimizer, model);
        }

        TrainLanguageModel(plan, poolsDone, model, optimizer, context);
        return PretrainedEncoder.Quantize(options.ToString(), plan.Shape, model.Parameters.AveragedMatrices);
    }

    private static int CountRounds(int pools) => (pools + PoolsPerRound - 1) / PoolsPerRound;

    /// <summary>Counts the words, and learns their vectors.</summary>
    private Plan LearnVocabulary()
    {
        Listener?.OnProgress("counting words", done: 0, total: 1);
        WordFrequencies frequencies = WordFrequencies.Count(text.ReadOnce(reportsFaults: true), options.VectorLimit);
        if (frequencies.Words.Count == 0)
        {
            throw new InputLocation(paths[0]).Error("is too short to learn from: no word is repeated often enough");
        }

        Listener?.OnNote(
            $"learning vectors for {frequencies.Words.Count} words from a text of {frequencies.TextLength}"
        );
        WordVectors vectors = LearnVectors(frequencies);

        // A word with a count of one lends its characters, and gets no embedding.
        Dictionary<string, int> counts = frequencies
            .Words.Names.Index()
            .ToDictionary(word => word.Item, word => word.Index < EmbeddedWords ? NominalCount : 1);
        InputVocabulary inputs = InputVocabulary.Collect(counts);
        BiLstmShape shape = new(inputs, Tags: new SymbolTable(), vectors, options.LayerCount, options.HiddenSize);
        long words = options.Words ?? frequencies.TextLength;
        int poolCount = (int)((words + WordsPerPool - 1) / WordsPerPool);
        return new Plan(shape, poolCount, PoolSize: (int)Math.Max(1, words / Math.Max(1, poolCount)));
    }

    private WordVectors LearnVectors(WordFrequencies frequencies)
    {
        const int PerMille = 1000;
        SkipGramTrainer trainer = new(frequencies, options.VectorSize, Rng.Derive(options.Seed));
        IEnumerable<Sentence> passes = Enumerable.Range(0, VectorPasses).SelectMany(_ => text.ReadOnce());
        long wordsDone = 0;
        long sentencesDone = 0;
        foreach (Sentence sentence in passes)
        {
            double progress = (double)wordsDone / (VectorPasses * frequencies.TextLength);
            if (sentencesDone % SentencesPerReport == 0)
            {
                Listener?.OnProgress("word vectors", (int)(Math.Min(1, progress) * PerMille), PerMille);
            }

            trainer.Learn(sentence, progress);
            wordsDone += sentence.Length;
            sentencesDone++;
        }

        return trainer.ToVectors();
    }

    private void TrainLanguageModel(
        Plan plan,
        int poolsDone,
        LanguageModel model,
        AdamOptimizer optimizer,
        ComputeContext context
    )
    {
        Dictionary<string, int> counts = plan.Shape.Inputs.KnownWords.ToDictionary(word => word, _ => NominalCount);
        double plannedSteps = (double)plan.PoolCount * plan.PoolSize / WordsPerBatch;
        Stopwatch clock = Stopwatch.StartNew();
        double roundLoss = 0;
        long roundWords = 0;
        foreach (List<Sentence> pool in text.ReadEndlessly(plan.PoolSize).Take(plan.PoolCount).Skip(poolsDone))
        {
            // All that is random in a pool follows from its number, so a checkpoint need not hold a generator.
            Listener?.OnProgress("language model", poolsDone, plan.PoolCount);
            Rng rng = Rng.Derive(options.Seed, 1 + poolsDone);
            List<EncoderInput[]> batches = DrawBatches(pool, plan.Shape.Inputs, counts, rng);
            foreach ((int index, EncoderInput[] batch) in batches.Index())
            {
                roundLoss += model.ComputeGradient(batch, context, rng);
                double progress = (poolsDone + ((double)index / batches.Count)) / plan.PoolCount;
                TakeStep(optimizer, progress, plannedSteps);
            }

            poolsDone++;
            roundWords += pool.Sum(sentence => sentence.Length);
            if (poolsDone % PoolsPerRound == 0 || poolsDone == plan.PoolCount)
            {
                SaveCheckpoint(plan, poolsDone, optimizer, model);
                string round = $"round {CountRounds(poolsDone)}/{CountRounds(plan.PoolCount)}";
                double speed = roundWords / clock.Elapsed.TotalSeconds;
                Listener?.OnNote(
                    FormattableString.Invariant($"{round}  {speed:F0} words/s  loss {roundLoss / roundWords:F3}")
                );
                clock.Restart();
                roundLoss = 0;
                roundWords = 0;
            }
        }
    }

    private static List<EncoderInput[]> DrawBatches(
        List<Sentence> pool,
        InputVocabulary vocabulary,
        Dictionary<string, int> counts,
        Rng rng
    )
    {
        TypingNoise noise = new(LowerCaseShare);
        IEnumerable<EncoderInput> inputs = pool.Select(sentence => new EncoderInput(
            noise.Apply(sentence, rng),
            vocabulary,
            counts,
            tags: null
        ));
        List<EncoderInput[]> batches = SentenceBatch.GroupByLength(inputs, input => input.Words.Length, WordsPerBatch);
        return [.. rng.NextPermutation(batches.Count).Select(index => batches[index])];
    }

    private void TakeStep(AdamOptimizer optimizer, double progress, double plannedSteps)
    {
        try
        {
            optimizer.TakeStep(progress, plannedSteps, WordsPerBatch);
        }
        catch (DivergenceException e)
        {
            throw new InputLocation(paths[0]).Error("pretraining diverged; try another --seed", e);
        }
    }

    private void SaveCheckpoint(Plan plan, int poolsDone, AdamOptimizer optimizer, LanguageModel model)
    {
        void WriteState(ModelWriter writer)
        {
            plan.Save(writer);
            writer.Write(poolsDone);
            writer.Write(optimizer.StepCount);
            model.Parameters.SaveState(writer);
        }

        if (CheckpointPath is not null && model.Parameters.FitsInCheckpoint)
        {
            Checkpoint.Write(CheckpointPath, Fingerprint, WriteState);
        }
    }

    /// <summary>Hashes the options, the bytes of the text, and how its first sentences are cut into words.</summary>
    private string ComputeFingerprint()
    {
        const int SampleSize = 10_000;
        XxHash3 hash = new();
        hash.Append(Encoding.UTF8.GetBytes($"{PretrainedEncoder.Kind} {options}"));
        Checkpoint.HashFiles(hash, paths);
        foreach (Sentence sentence in text.ReadOnce().Take(SampleSize))
        {
            hash.Append(Encoding.UTF8.GetBytes(sentence.ToString()));
        }

        return Convert.ToHexString(hash.GetCurrentHash());
    }

    /// <summary>What the first two stages settle.</summary>
    /// <param name="Shape">The encoder's vocabulary, vectors and sizes.</param>
    /// <param name="PoolCount">How many pools the language model learns from.</param>
    /// <param name="PoolSize">About how many words each has.</param>
    private sealed record Plan(BiLstmShape Shape, int PoolCount, int PoolSize)
    {
        public static Plan Load(ModelReader reader)
        {
            BiLstmShape shape = PretrainedEncoder.LoadShape(reader);
            int poolCount = reader.ReadInt(0, int.MaxValue);
            return new Plan(shape, poolCount, reader.ReadInt(1, WordsPerPool));
        }

        public void Save(ModelWriter writer)
        {
            PretrainedEncoder.SaveShape(writer, Shape);
            writer.Write(PoolCount);
            writer.Write(PoolSize);
        }
    }
}
