using Espalier.Evaluation;
using Espalier.Learning;
using Espalier.Numerics;
using Espalier.Transforms;

namespace Espalier.Parsers;

/// <summary>One run of training: what every family needs, made when it is first asked for.</summary>
internal sealed class Training(IReadOnlyList<Tree> trees, Settings settings)
{
    public IReadOnlyList<Tree> Trees => trees;

    public Settings Settings => settings;

    public IReadOnlyList<Tree> Dev { get; init; } = [];

    public int Threads { get; init; } = Environment.ProcessorCount;

    public ITrainingListener? Listener { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Where a trainer that can be resumed keeps its state.</summary>
    public string? CheckpointPath { get; init; }

    /// <summary>Whether to go on from the checkpoint.</summary>
    public bool Resumes { get; init; }

    /// <summary>Why training ended before its last epoch, if it did.</summary>
    public string? Failure { get; private set; }

    /// <summary>The epoch that was kept, or 0 where there are none, and its scores.</summary>
    public (int Epoch, DevScores? Scores)? Kept { get; set; }

    public int Seed => settings.Whole(Setting.Seed);

    public ParallelOptions Parallelism => new() { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation };

    public IReadOnlyList<Sentence> Sentences => field ??= [.. trees.Select(tree => tree.Sentence)];

    public Tagset Tagset => field ??= new Tagset(Sentences);

    public HeadFinder Heads =>
        field ??= new HeadFinder(
            trees,
            settings.ValueOrNull(Setting.HeadRules) is { } path ? HeadRules.Load(path) : null
        );

    public WordClusters Clusters =>
        field ??= settings.ValueOrNull(Setting.Clusters) is { } path ? WordClusters.Read(path) : WordClusters.None;

    public Preparation Preparation => field ??= Preparation.For(trees);

    /// <summary>A remark on an epoch, from whether each example went right.</summary>
    public static string ShareRight(IEnumerable<bool> outcomes) =>
        FormattableString.Invariant($"{outcomes.Average(isRight => isRight ? 100.0 : 0),5:F1}% right");

    /// <summary>Some templates, and if there are clusters, those about words once more with their clusters.</summary>
    public string[] WithClusters(string[] templates) =>
        Clusters.Count == 0 ? templates : [.. templates.Union(templates.Select(Templates.OverClusters))];

    /// <summary>Applies a function to all items on all threads; the results keep their order.</summary>
    public TOut[] Map<TIn, TOut>(IReadOnlyList<TIn> items, Func<TIn, TOut> function)
    {
        var results = new TOut[items.Count];
        Parallel.For(0, items.Count, Parallelism, i => results[i] = function(items[i]));
        return results;
    }

    /// <summary>
    /// The tagger, and for each sentence the analyses that <see cref="Setting.Tags"/> says a parser learns from.
    /// </summary>
    public (Tagger Tagger, Sentence[][] Analyses) TrainTagger()
    {
        Listener?.Progress("tagger", 0, 1);
        Tagger tagger = Tagger.Train(Sentences, Tagset, Rng.For(Seed), Cancellation);
        if (settings[Setting.Tags] == "gold")
        {
            return (tagger, [.. Sentences.Select(sentence => new[] { sentence })]);
        }

        Listener?.Progress("jack-knifing", 0, 1);
        bool both = settings[Setting.Tags] == "both";
        return (
            tagger,
            [
                .. Tagger
                    .JackKnife(Sentences, Tagset, Seed, Parallelism)
                    .Select(pair => both ? new[] { pair.FromWords, pair.FromTags } : [pair.FromWords]),
            ]
        );
    }

    /// <summary>
    /// Runs epochs, and returns the parser of the one that is best on the dev set, or without one of the last.
    /// </summary>
    /// <param name="runEpoch">Trains one epoch, given its number from one, and remarks on how it went.</param>
    /// <param name="snapshot">The parser as it is now.</param>
    /// <param name="resumable">The trainer, if it can be stored between epochs.</param>
    public Engine KeepBestEpoch(Func<int, string> runEpoch, Func<Engine> snapshot, IResumable? resumable = null)
    {
        (int epochs, int done, Engine? best) = (settings.Whole(Setting.Epochs), 0, null);
        Checkpoint? checkpoint = resumable is null || CheckpointPath is null ? null : new(CheckpointPath, this);
        if (checkpoint is not null && Resumes)
        {
            (done, int kept, best) = checkpoint.Restore(resumable!);
            Kept = (kept, Score(best));
            Listener?.Note($"resuming after epoch {done}");
        }

        for (int epoch = done + 1; epoch <= epochs && TryEpoch(runEpoch, epoch, best) is { } remark; epoch++)
        {
            // Where nothing can go wrong and nothing is scored, only the last epoch needs a parser made of it.
            Engine? current = Dev.Count > 0 || resumable is not null || epoch == epochs ? snapshot() : null;
            DevScores? scores = current is null ? null : Score(current);
            bool isBest = scores?.Merit > (Kept?.Scores?.Merit ?? -1);
            if (isBest || scores is null)
            {
                (best, Kept) = (current, (epoch, scores));
            }

            checkpoint?.Save(epoch, Kept!.Value.Epoch, best!, resumable!);
            Listener?.Epoch(epoch, epochs, remark, scores, isBest);

            // An epoch leaves a few huge arrays behind and little else, which the collector would be slow to notice.
            GC.Collect();
        }

        return best!;
    }

    /// <summary>Scores a parser that is made in one go, as if that were its one epoch.</summary>
    public Engine Scored(Engine engine)
    {
        Listener?.Progress("scoring", 0, 1);
        if (Score(engine, "both") is { } scores)
        {
            Kept = (0, scores);
            Listener?.Scored(scores);
        }

        return engine;
    }

    /// <summary>Visits the training examples in a new order each epoch, and shows the progress.</summary>
    public IEnumerable<int> Shuffled(int count, int epoch, Rng rng)
    {
        foreach ((int done, int example) in rng.Permutation(count).Index())
        {
            if (done % Math.Max(1, count / 100) == 0)
            {
                Cancellation.ThrowIfCancellationRequested();
                Listener?.Progress($"epoch {epoch}", done, count);
            }

            yield return example;
        }
    }

    /// <summary>
    /// Scores on the dev set. Given tags are the tags alone, without morphology or lemmas, as in the field's gold-tag
    /// set-up.
    /// </summary>
    public DevScores? Score(Engine engine, string? tags = null)
    {
        tags ??= settings.ValueOrNull(Setting.Tags) ?? "own";
        (bool given, bool own) = (tags != "own", tags != "gold");
        Scores Run(Func<Sentence, Sentence> input) =>
            Map(
                    [.. Dev.Chunk(Math.Max(1, engine.WordsPerCall / 16))],
                    gold =>
                        Scores.Of(
                            gold,
                            engine
                                .Parse(
                                    [.. gold.Select(tree => input(tree.Sentence))],
                                    new() { WantsMorphology = false, WantsConfidence = false }
                                )
                                .Select(parses => parses[0])
                        )
                )
                .Aggregate((a, b) => a + b);
        return Dev.Count == 0
            ? null
            : new DevScores(
                given ? Run(sentence => sentence.WithoutMorphology().WithoutLemmas()) : null,
                own ? Run(sentence => sentence.WithoutTags().WithoutLemmas()) : null
            );
    }

    private string? TryEpoch(Func<int, string> runEpoch, int epoch, Engine? best)
    {
        try
        {
            return runEpoch(epoch);
        }
        catch (DivergenceException)
        {
            Failure = $"training diverged in epoch {epoch}; try a lower --rate";
            return best is null ? throw default(Location).Error(Failure) : null;
        }
    }
}
