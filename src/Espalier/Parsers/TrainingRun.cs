using Espalier.Evaluation;
using Espalier.Learning.Clustering;
using Espalier.Learning.Linear;
using Espalier.Learning.Segmentation.Training;
using Espalier.Learning.Tagging;
using Espalier.Numerics;
using Espalier.Text;
using Espalier.Transforms;
using Espalier.Transforms.Heads;

namespace Espalier.Parsers;

/// <summary>
/// One run of training. It holds the trees and settings, makes what several families need (heads, a tagset, a tagger)
/// when that is first asked for, and runs the loop that keeps the best epoch.
/// </summary>
internal sealed class TrainingRun(IReadOnlyList<Tree> trees, SettingValues settings)
{
    // The values of Setting.Tags.
    private const string GoldTags = "gold";
    private const string OwnTags = "own";
    private const string BothTags = "both";

    private const int ProgressReportsPerEpoch = 100;

    /// <summary>A typical length of a sentence, which turns a batch size in words into one in sentences.</summary>
    private const int TypicalSentenceLength = 16;

    public IReadOnlyList<Tree> Trees => trees;

    public SettingValues Settings { get; private set; } = settings;

    /// <summary>How often an epoch should show each tree, or null for once.</summary>
    public IReadOnlyList<double>? TreeWeights { get; init; }

    /// <summary>How to read the further treebanks and texts that settings name.</summary>
    public ReadOptions ReadOptions { get; init; } = new();

    /// <summary>Loads a model that a setting names.</summary>
    public Func<string, Parser> LoadModel { get; init; } = Parser.Load;

    /// <summary>The conventions of the model that is being adapted, if there is one.</summary>
    public TokenizationConventions? InheritedConventions { get; set; }

    /// <summary>Files and folders of CoNLL-U or raw text, which the segmenter learns from beside the trees.</summary>
    public IReadOnlyList<string> SegmenterTexts { get; init; } = [];

    /// <summary>The trees on which each epoch is scored. There may be none.</summary>
    public IReadOnlyList<Tree> Dev { get; init; } = [];

    public int Threads { get; init; } = Environment.ProcessorCount;

    public ITrainingListener? Listener { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Where a trainer that can be resumed keeps its state.</summary>
    public string? CheckpointPath { get; init; }

    /// <summary>Whether to go on from the checkpoint.</summary>
    public bool ResumesFromCheckpoint { get; init; }

    /// <summary>Why training ended before its last epoch, if it did.</summary>
    public string? FailureMessage { get; private set; }

    /// <summary>The epoch that is kept so far, with its scores. A parser without epochs has the number 0.</summary>
    public (int Epoch, DevScores? Scores)? KeptEpoch { get; set; }

    public int Seed => Settings.GetInt(Setting.Seed);

    public ParallelOptions Parallelism => new() { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation };

    public IReadOnlyList<Sentence> Sentences => field ??= [.. trees.Select(tree => tree.Sentence)];

    public Tagset Tagset => field ??= new Tagset(Sentences);

    public HeadFinder Heads => field ??= new HeadFinder(trees, LoadHeadRules());

    public WordClusters Clusters => field ??= LoadClusters();

    public TreePreparation Preparation => field ??= TreePreparation.ForTreebank(trees);

    /// <summary>Makes the remark on an epoch, such as "93.1% right", from whether each example went right.</summary>
    public static string DescribeShareRight(IEnumerable<bool> outcomes)
    {
        double percentage = outcomes.Average(isRight => isRight ? 100.0 : 0);
        return FormattableString.Invariant($"{percentage,5:F1}% right");
    }

    /// <summary>
    /// Returns how the treebank, and any model that is being adapted, cut text into words. The result has no segmenter,
    /// so that raw text is cut by rule, and a checkpoint of any release resumes on the same sentences.
    /// </summary>
    public TokenizationConventions LearnConventions()
    {
        TokenizationConventions learned = TokenizationConventions.Learn(Sentences);
        return InheritedConventions is null ? learned : InheritedConventions.Extend(learned) with { Segmenter = null };
    }

    /// <summary>
    /// Trains the segmenter. A model that is being adapted keeps its own, unless there is text for one.
    /// </summary>
    public Segmenter TrainSegmenter()
    {
        if (InheritedConventions?.Segmenter is { } inherited && SegmenterTexts.Count == 0)
        {
            return inherited;
        }

        SegmenterTrainer trainer = new(LearnConventions(), Settings.GetOrNull(Setting.Seed) is null ? 0 : Seed);
        trainer.AddTreebank(Sentences);
        trainer.AddTextFiles(SegmenterTexts);
        return trainer.Train(Cancellation);
    }

    /// <summary>
    /// If the run resumes a checkpoint from before some settings existed, gives those the values that keep training as
    /// it was.
    /// </summary>
    public void AdoptSettingsOfOlderCheckpoint()
    {
        SettingValues older = Settings.WithOverrides(SettingValues.ValuesInEarlierReleases);
        if (ResumesFromCheckpoint && CheckpointPath is not null && Checkpoint.BelongsTo(CheckpointPath, this, older))
        {
            Settings = older;
        }
    }

    /// <summary>
    /// Returns the feature templates, and if there are word clusters, also a copy of each template about words in
    /// which clusters stand for the words.
    /// </summary>
    public string[] AddClusterTemplates(string[] templates) =>
        Clusters.Count == 0
            ? templates
            : [.. templates.Union(templates.Select(FeatureTemplates.ReplaceWordsWithClusters))];

    /// <summary>Applies a function to all items on all threads. The results keep the order of the items.</summary>
    public TOut[] MapInParallel<TIn, TOut>(IReadOnlyList<TIn> items, Func<TIn, TOut> function)
    {
        var results = new TOut[items.Count];
        Parallel.For(0, items.Count, Parallelism, i => results[i] = function(items[i]));
        return results;
    }

    /// <summary>
    /// Trains the tagger. Also returns, for each sentence, the one or two tagged versions of it that the parser learns
    /// from, as <see cref="Setting.Tags"/> says. Predicted tags come from jack-knifing: each sentence is tagged by a
    /// tagger that has not seen it, and so has the errors that new text will have.
    /// </summary>
    public (Tagger Tagger, Sentence[][] Analyses) TrainTagger()
    {
        Listener?.OnProgress("tagger", done: 0, total: 1);
        Tagger tagger = Tagger.Train(Sentences, Tagset, Rng.Derive(Seed), Cancellation);
        string tags = Settings[Setting.Tags];
        if (tags == GoldTags)
        {
            return (tagger, [.. Sentences.Select(sentence => new[] { sentence })]);
        }

        Listener?.OnProgress("jack-knifing", done: 0, total: 1);
        IEnumerable<Sentence[]> analyses = Tagger
            .JackKnife(Sentences, Tagset, Seed, Parallelism)
            .Select(tagged => tags == BothTags ? new[] { tagged.FromWords, tagged.FromTags } : [tagged.FromWords]);
        return (tagger, [.. analyses]);
    }

    /// <summary>
    /// Runs the epochs, and returns the parser of the one that scores best on the dev set. Without a dev set it returns
    /// that of the last. If an epoch diverges, it sets <see cref="FailureMessage"/> and returns the best parser before.
    /// </summary>
    /// <param name="runEpoch">Trains one epoch, given its number from one, and returns a remark on how it went.</param>
    /// <param name="snapshot">Makes a parser of the weights as they are now.</param>
    /// <param name="resumable">The trainer, if it can be stored between epochs.</param>
    /// <exception cref="InputException">Training diverges before there is any parser.</exception>
    public ParserEngine RunEpochsAndKeepBest(
        Func<int, string> runEpoch,
        Func<ParserEngine> snapshot,
        IResumable? resumable = null
    )
    {
        int epochs = Settings.GetInt(Setting.Epochs);
        int firstEpoch = 1;
        ParserEngine? best = null;
        Checkpoint? checkpoint = resumable is null || CheckpointPath is null ? null : new(CheckpointPath, this);
        if (checkpoint is not null && ResumesFromCheckpoint)
        {
            CheckpointState state = checkpoint.Restore(resumable!);
            firstEpoch = state.EpochsDone + 1;
            best = state.BestEngine;
            KeptEpoch = (state.BestEpoch, ScoreOnDev(best));
            Listener?.OnNote($"resuming after epoch {state.EpochsDone}");
        }

        for (int epoch = firstEpoch; epoch <= epochs; epoch++)
        {
            string remark;
            try
            {
                remark = runEpoch(epoch);
            }
            catch (DivergenceException)
            {
                FailureMessage = $"training diverged in epoch {epoch}; try a lower --rate";
                return best ?? throw new InputLocation(File: null).Error(FailureMessage);
            }

            // A snapshot is costly, so it is made only to be scored, to be stored, or to be the result.
            bool needsSnapshot = Dev.Count > 0 || resumable is not null || epoch == epochs;
            ParserEngine? current = needsSnapshot ? snapshot() : null;
            DevScores? scores = current is null ? null : ScoreOnDev(current);
            bool isBest = scores is not null && IsBestSoFar(scores);
            if (isBest || scores is null)
            {
                best = current;
                KeptEpoch = (epoch, scores);
            }

            checkpoint?.Save(new CheckpointState(epoch, KeptEpoch!.Value.Epoch, best!), resumable!);
            Listener?.OnEpochEnded(epoch, epochs, remark, scores, isBest);

            // An epoch leaves a few huge arrays behind and little else, which the collector would be slow to notice.
            GC.Collect();
        }

        return best!;
    }

    /// <summary>Scores a parser that is trained without epochs, reports the scores, and returns the parser.</summary>
    public ParserEngine ScoreAndReport(ParserEngine engine)
    {
        Listener?.OnProgress("scoring", done: 0, total: 1);
        if (ScoreOnDev(engine, BothTags) is { } scores)
        {
            KeptEpoch = (Epoch: 0, scores);
            Listener?.OnScored(scores);
        }

        return engine;
    }

    /// <summary>
    /// Gives the indices of the training examples in a random order. As they are enumerated, it reports the epoch's
    /// progress and checks for cancellation.
    /// </summary>
    public IEnumerable<int> ShuffleExamples(int count, int epoch, Rng rng)
    {
        int examplesPerReport = Math.Max(1, count / ProgressReportsPerEpoch);
        foreach ((int done, int example) in rng.NextPermutation(count).Index())
        {
            if (done % examplesPerReport == 0)
            {
                Cancellation.ThrowIfCancellationRequested();
                Listener?.OnProgress($"epoch {epoch}", done, count);
            }

            yield return example;
        }
    }

    /// <summary>
    /// Scores a parser on the dev set, or returns null if there is none. Gold tags are given alone, without morphology
    /// or lemmas, as in the field's gold-tag set-up.
    /// </summary>
    /// <param name="engine">The parser.</param>
    /// <param name="tags">The tags to parse with: a value of <see cref="Setting.Tags"/>, or the run's.</param>
    public DevScores? ScoreOnDev(ParserEngine engine, string? tags = null)
    {
        if (Dev.Count == 0)
        {
            return null;
        }

        static Sentence KeepWordsAndTags(Sentence sentence) => sentence.WithoutMorphology().WithoutLemmas();
        static Sentence KeepWords(Sentence sentence) => sentence.WithoutTags().WithoutLemmas();

        tags ??= Settings.GetOrNull(Setting.Tags) ?? OwnTags;
        EvaluationScores? withGivenTags = tags == OwnTags ? null : ParseAndScoreDev(engine, KeepWordsAndTags);
        EvaluationScores? withOwnTags = tags == GoldTags ? null : ParseAndScoreDev(engine, KeepWords);
        return new DevScores(withGivenTags, withOwnTags);
    }

    /// <summary>Returns unused memory to the system, if the treebank is so large that this is worth a pause.</summary>
    public void ReleaseMemoryIfLarge()
    {
        const int LargeTreebankWords = 100_000;
        if (trees.Sum(tree => (long)tree.Length) >= LargeTreebankWords)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private EvaluationScores ParseAndScoreDev(ParserEngine engine, Func<Sentence, Sentence> toInput)
    {
        ParseOptions options = new()
        {
            WantsMorphology = false,
            WantsLemmas = false,
            WantsSecondaryEdges = false,
            WantsConfidence = false,
        };
        EvaluationScores ScoreBatch(Tree[] gold)
        {
            Sentence[] input = [.. gold.Select(tree => toInput(tree.Sentence))];
            return EvaluationScores.Compute(gold, engine.Parse(input, options).Select(parses => parses[0]));
        }

        int sentencesPerBatch = Math.Max(1, engine.WordsPerBatch / TypicalSentenceLength);
        Tree[][] batches = [.. Dev.Chunk(sentencesPerBatch)];
        return MapInParallel(batches, ScoreBatch).Aggregate((total, scores) => total + scores);
    }

    private bool IsBestSoFar(DevScores scores) => KeptEpoch?.Scores is not { } kept || scores.MeanF1 > kept.MeanF1;

    private HeadRules? LoadHeadRules() =>
        Settings.GetOrNull(Setting.HeadRules) is { } path ? HeadRules.Load(path) : null;

    private WordClusters LoadClusters() =>
        Settings.GetOrNull(Setting.Clusters) is { } path ? WordClusters.Read(path) : WordClusters.None;
}
