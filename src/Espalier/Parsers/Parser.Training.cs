using Espalier.Corpora;
using Espalier.IO;
using Espalier.Parsers;

namespace Espalier;

public sealed partial class Parser
{
    /// <summary>Trains a parser. The same trees and options give the same model on any number of threads.</summary>
    /// <param name="trees">The trees to learn from. Traces in them become crossing branches.</param>
    /// <param name="options">The kind of parser and its settings, or null for the defaults.</param>
    /// <param name="progress">What receives reports of progress, if anything.</param>
    /// <param name="cancellation">A token that ends training.</param>
    /// <exception cref="ArgumentNullException"><paramref name="trees"/> is null.</exception>
    /// <exception cref="ArgumentException">
    /// There is no tree, a tree is null, or an option is unknown or has a wrong value.
    /// </exception>
    /// <exception cref="InputException">A file that an option names is malformed, or training diverges.</exception>
    /// <exception cref="OperationCanceledException">Training was cancelled.</exception>
    public static Parser Train(
        IEnumerable<Tree> trees,
        TrainOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(trees);
        options ??= new();
        return options.Wording.Run(() => TrainWithOptions(trees, options, progress, cancellation));
    }

    internal static Parser Train(ParserFamily family, TrainingRun training)
    {
        training.AdoptSettingsOfOlderCheckpoint();
        ParserEngine engine = family.Train(training);
        return new Parser(ModelInfo.FromTraining(family, training), engine);
    }

    private static Parser TrainWithOptions(
        IEnumerable<Tree> trees,
        TrainOptions options,
        IProgress<TrainingProgress>? progress,
        CancellationToken cancellation
    )
    {
        ParserFamily family = options.ResolveFamily();
        SettingValues settings = family.ResolveSettings(
            TypedSetting.Merge(options.Settings, options.Family?.Settings ?? [], family)
        );
        Tree[] treebank = [.. Arguments.RejectNulls(trees, nameof(trees)).ResolveTraces()];
        if (treebank.Length == 0)
        {
            throw new UsageException("there is no tree to learn from");
        }

        TrainingRun training = new(treebank, settings)
        {
            Dev = [.. Arguments.RejectNulls(options.Dev, nameof(options)).ResolveTraces()],
            Threads = options.Threads ?? Environment.ProcessorCount,
            Listener = progress is null ? null : new TrainingProgressReporter(progress),
            Cancellation = cancellation,
        };
        try
        {
            Parser parser = Train(family, training);
            if (training.FailureMessage is not null)
            {
                throw new InputLocation(File: null).Error(training.FailureMessage);
            }

            return parser;
        }
        catch (AggregateException) when (cancellation.IsCancellationRequested)
        {
            // A parallel loop wraps the cancellation that one of its threads has met.
            throw new OperationCanceledException(cancellation);
        }
    }
}
