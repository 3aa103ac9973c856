using Espalier.Formats;
using Espalier.IO;
using Espalier.Models;
using Espalier.Parsers;

namespace Espalier;

/// <summary>A trained parser. Immutable: any number of threads may share one.</summary>
public sealed class Parser
{
    internal Parser(ModelInfo info, Engine engine) => (Info, Engine) = (info, engine);

    internal ModelInfo Info { get; }

    internal Engine Engine { get; }

    /// <summary>Loads a model file. Loading runs nothing that is in the file.</summary>
    /// <exception cref="InputException">The file is missing, damaged, no model, or from a later release.</exception>
    public static Parser Load(string path) => Load(ModelFile.Read(path), path);

    /// <summary>Loads a model from the rest of a stream, which stays open.</summary>
    /// <exception cref="InputException">It is damaged, no model, or from a later release.</exception>
    public static Parser Load(Stream stream) => Load(ModelFile.Read(stream, "<stream>"), "<stream>");

    /// <summary>Trains a parser. The same trees and options give the same model on any number of threads.</summary>
    /// <exception cref="ArgumentException">There is no tree, or an option is unknown or has a wrong value.</exception>
    /// <exception cref="InputException">A file that an option names is malformed, or training diverges.</exception>
    /// <exception cref="OperationCanceledException">Training was cancelled.</exception>
    public static Parser Train(
        IEnumerable<Tree> trees,
        TrainOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        Family family = options.Parser is { } name ? Families.Named(name) : Families.All[0];
        Settings settings = family.Resolve(options.Settings);
        Training training = new(
            trees.WithoutTraces().ToArray() is [_, ..] all
                ? all
                : throw new UsageException("there is no tree to learn from"),
            settings
        )
        {
            Dev = [.. options.Dev.WithoutTraces()],
            Threads = options.Threads ?? Environment.ProcessorCount,
            Listener = progress is null ? null : new TrainingProgress.Reporter(progress),
            Cancellation = cancellation,
        };
        try
        {
            Parser parser = Train(family, training);
            return training.Failure is { } failure ? throw default(Location).Error(failure) : parser;
        }
        catch (AggregateException) when (cancellation.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancellation);
        }
    }

    /// <summary>Writes a model file, which appears only when it is whole.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public void Save(string path)
    {
        using AtomicFile file = new(path);
        Save(file.Stream);
        file.Commit();
    }

    /// <summary>
    /// Cuts running text into sentences and words, and parses each sentence as the result is enumerated.
    /// </summary>
    public IEnumerable<Tree> Parse(string text, ParseOptions? options = null)
    {
        using InputText input = InputText.Of(text);
        FormatReader reader = Format.Text.CreateReader(input, new ReadOptions { Conventions = Info.Conventions });
        while (reader.Read() is { } entry)
        {
            yield return Parse(entry.Sentence, options);
        }
    }

    /// <summary>Parses one sentence. Tags that it has are kept and used.</summary>
    public Tree Parse(Sentence sentence, ParseOptions? options = null) =>
        Parse([sentence], options ?? ParseOptions.Default)[0][0];

    /// <summary>Up to <paramref name="count"/> different trees for a sentence, the best first.</summary>
    public IReadOnlyList<Tree> ParseKBest(Sentence sentence, int count, ParseOptions? options = null) =>
        Parse([sentence], (options ?? ParseOptions.Default) with { KBest = count })[0];

    /// <summary>
    /// Parses sentences in batches on several threads, which is much the fastest way. The trees come in order, and the
    /// input is read only a little ahead of them.
    /// </summary>
    /// <exception cref="OperationCanceledException">During enumeration: it was cancelled.</exception>
    public IEnumerable<Tree> ParseMany(
        IEnumerable<Sentence> sentences,
        ParseOptions? options = null,
        CancellationToken cancellation = default
    ) => InOrder(Batches.Of(sentences, sentence => sentence.Length, Engine.WordsPerCall), options, cancellation);

    /// <summary>
    /// The same for the running text in a stream of any length, whose encoding is detected. A sentence is answered
    /// without waiting for a batch to fill. The stream is closed at the end.
    /// </summary>
    /// <exception cref="InputException">During enumeration: the stream is not text.</exception>
    /// <exception cref="OperationCanceledException">During enumeration: it was cancelled.</exception>
    public IEnumerable<Tree> ParseStream(
        Stream text,
        ParseOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        Corpus corpus = Corpus.Of(
            text,
            "<stream>",
            new() { Format = Format.Text.Name, Conventions = Info.Conventions }
        );
        return InOrder(
            corpus
                .InBatches(corpus.Entries(), Engine.WordsPerCall)
                .Select(batch => batch.ConvertAll(entry => entry.Sentence)),
            options,
            cancellation
        );
    }

    internal static Parser Train(Family family, Training training)
    {
        Engine engine = family.Train(training);
        return new Parser(ModelInfo.Of(family, training), engine);
    }

    internal static Parser Load(ModelFile file, string name)
    {
        string kind = file.Body.ReadString();
        Family family =
            Families.All.FirstOrDefault(family => family.Name == kind)
            ?? throw new Location(name).Error(
                kind == Checkpoint.Kind
                    ? "is a checkpoint, not a model; finish its training with --resume"
                    : $"the model is for the parser {Location.Quote(kind)}, which this release does not have"
            );
        ModelInfo info = ModelInfo.Load(kind, file.Body);
        try
        {
            Parser parser = new(info, family.Load(file.Body));
            file.Body.Require(file.Body.Remaining == 0);
            return parser;
        }
        catch (FormatException e)
        {
            throw new Location(name).Error($"the model is damaged: {e.Message}", e);
        }
    }

    internal Tree[][] Parse(IReadOnlyList<Sentence> sentences, ParseOptions options)
    {
        if (options.Settings.Count > 0)
        {
            Families.Named(Info.Family).CheckForParsing(options with { Beam = null });
        }

        return Engine.Parse(
            options.Retag ? [.. sentences.Select(sentence => sentence.WithoutTags())] : sentences,
            options
        );
    }

    internal void Save(Stream stream)
    {
        ModelWriter writer = new();
        Info.Save(writer);
        Engine.Save(writer);
        ModelFile.Write(stream, writer.Bytes);
    }

    private IEnumerable<Tree> InOrder(
        IEnumerable<List<Sentence>> batches,
        ParseOptions? options,
        CancellationToken cancellation
    )
    {
        options ??= ParseOptions.Default;
        Queue<Task<Tree[][]>> running = [];
        IEnumerable<Tree> Finish(int left)
        {
            while (running.Count > left)
            {
                foreach (Tree[] trees in running.Dequeue().WaitAsync(cancellation).GetAwaiter().GetResult())
                {
                    cancellation.ThrowIfCancellationRequested();
                    yield return trees[0];
                }
            }
        }

        // A short batch means that the input has run dry, for now or for good.
        return batches
            .SelectMany(batch =>
            {
                running.Enqueue(Task.Run(() => Parse(batch, options), cancellation));
                return Finish(
                    batch.Sum(sentence => sentence.Length) < Engine.WordsPerCall
                        ? 0
                        : (options.Threads ?? Environment.ProcessorCount) - 1
                );
            })
            .Concat(Finish(0));
    }
}
