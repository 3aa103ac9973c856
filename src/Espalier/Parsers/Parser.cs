using System.Runtime.CompilerServices;
using Espalier.Formats;
using Espalier.IO;
using Espalier.Parsers;
using Espalier.Parsers.Neural.Pretraining;
using Espalier.Serialization;

namespace Espalier;

/// <summary>A trained parser. Immutable: any number of threads may share one.</summary>
public sealed partial class Parser
{
    internal Parser(ModelInfo info, ParserEngine engine)
    {
        Info = info;
        Engine = engine;
    }

    /// <summary>The kind of parser, the options that trained it, and its tags.</summary>
    public ModelDescription Description => field ??= new ModelDescription(this);

    internal ModelInfo Info { get; }

    internal ParserEngine Engine { get; }

    /// <summary>Loads a model file. Loading runs nothing that is in the file.</summary>
    /// <param name="path">The path of the file.</param>
    /// <exception cref="ArgumentNullException"><paramref name="path"/> is null.</exception>
    /// <exception cref="InputException">The file is missing, damaged, no model, or from a later release.</exception>
    public static Parser Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Load(ModelFile.Read(path), path);
    }

    /// <summary>Loads a model from the rest of a stream.</summary>
    /// <param name="stream">The stream, which stays open.</param>
    /// <exception cref="ArgumentNullException"><paramref name="stream"/> is null.</exception>
    /// <exception cref="ArgumentException"><paramref name="stream"/> cannot be read.</exception>
    /// <exception cref="InputException">The content is damaged, no model, or from a later release.</exception>
    public static Parser Load(Stream stream)
    {
        Arguments.ThrowIfUnreadable(stream, nameof(stream));
        return Load(ModelFile.Read(stream, InputLocation.StreamName), InputLocation.StreamName);
    }

    /// <summary>Writes a model file, which appears only when it is whole.</summary>
    /// <param name="path">The path of the file. One that is there is replaced.</param>
    /// <exception cref="ArgumentNullException"><paramref name="path"/> is null.</exception>
    /// <exception cref="ArgumentException"><paramref name="path"/> is empty.</exception>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        using AtomicFile file = new(path);
        Save(file.Stream);
        file.Commit();
    }

    /// <summary>Writes the model to a stream, from which <see cref="Load(Stream)"/> reads it.</summary>
    /// <param name="stream">The stream, which stays open.</param>
    /// <exception cref="ArgumentNullException"><paramref name="stream"/> is null.</exception>
    /// <exception cref="ArgumentException"><paramref name="stream"/> cannot be written.</exception>
    [OverloadResolutionPriority(-1)]
    public void Save(Stream stream)
    {
        Arguments.ThrowIfUnwritable(stream, nameof(stream));
        ModelWriter writer = new();
        Info.Save(writer);
        Engine.Save(writer);
        ModelFile.Write(stream, writer.Bytes);
    }

    /// <summary>Cuts running text into sentences and words as the parser's treebank does, without parsing.</summary>
    /// <param name="text">The text. An empty one has no sentences.</param>
    /// <exception cref="ArgumentNullException"><paramref name="text"/> is null.</exception>
    /// <exception cref="InputException">During enumeration: the text holds a zero character.</exception>
    public IEnumerable<Sentence> Segment(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return SegmentLazily();

        IEnumerable<Sentence> SegmentLazily()
        {
            using InputText input = InputText.FromString(text);
            foreach (Sentence sentence in ReadSentences(CreateTextReader(input)))
            {
                yield return sentence;
            }
        }
    }

    /// <summary>
    /// Cuts running text into sentences and words, and parses each sentence as the result is enumerated.
    /// </summary>
    /// <param name="text">The text. An empty one has no sentences.</param>
    /// <param name="options">How to parse, or null for the defaults.</param>
    /// <exception cref="ArgumentNullException"><paramref name="text"/> is null.</exception>
    /// <exception cref="ArgumentException">During enumeration: a setting is wrong for this parser.</exception>
    /// <exception cref="InputException">During enumeration: the text holds a zero character.</exception>
    public IEnumerable<Tree> Parse(string text, ParseOptions? options = null) =>
        Segment(text).Select(sentence => Parse(sentence, options));

    /// <summary>Parses one sentence.</summary>
    /// <param name="sentence">The sentence. Tags that it has are kept and used.</param>
    /// <param name="options">How to parse, or null for the defaults.</param>
    /// <exception cref="ArgumentNullException"><paramref name="sentence"/> is null.</exception>
    /// <exception cref="ArgumentException">A setting is wrong for this parser.</exception>
    public Tree Parse(Sentence sentence, ParseOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(sentence);
        Tree[] parses = Parse([sentence], options ?? ParseOptions.Default)[0];
        return parses[0];
    }

    /// <summary>Gives a sentence at least one tree and up to a number of different ones, the best first.</summary>
    /// <param name="sentence">The sentence. Tags that it has are kept and used.</param>
    /// <param name="count">The most trees wanted, from 1 to 512. A greedy parser gives only one.</param>
    /// <param name="options">How to parse, or null for the defaults.</param>
    /// <exception cref="ArgumentNullException"><paramref name="sentence"/> is null.</exception>
    /// <exception cref="ArgumentException">
    /// <paramref name="count"/> is out of range, or a setting is wrong for this parser.
    /// </exception>
    public IReadOnlyList<Tree> ParseKBest(Sentence sentence, int count, ParseOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(sentence);
        options ??= ParseOptions.Default;
        return Parse([sentence], options with { KBest = count })[0];
    }

    /// <summary>
    /// Parses sentences in batches on several threads, which is much the fastest way. The trees come in order.
    /// </summary>
    /// <param name="sentences">
    /// The sentences. They are read as the trees are enumerated, only a little ahead of them and on the same thread.
    /// </param>
    /// <param name="options">How to parse, or null for the defaults.</param>
    /// <param name="cancellation">A token that ends the enumeration.</param>
    /// <exception cref="ArgumentNullException"><paramref name="sentences"/> is null.</exception>
    /// <exception cref="ArgumentException">
    /// During enumeration: a sentence is null, or a setting is wrong for this parser.
    /// </exception>
    /// <exception cref="OperationCanceledException">During enumeration: it was cancelled.</exception>
    public IEnumerable<Tree> ParseMany(
        IEnumerable<Sentence> sentences,
        ParseOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        return ParseInParallel(Arguments.RejectNulls(sentences, nameof(sentences)), () => false, options, cancellation);
    }

    /// <summary>
    /// Parses the running text in a stream of any length, as <see cref="ParseMany"/> does sentences. When the stream
    /// pauses, the sentences so far are answered without waiting for a batch to fill.
    /// </summary>
    /// <param name="text">The stream, whose encoding is detected. It is closed when the enumeration ends.</param>
    /// <param name="options">How to parse, or null for the defaults.</param>
    /// <param name="cancellation">A token that ends the enumeration.</param>
    /// <exception cref="ArgumentNullException"><paramref name="text"/> is null.</exception>
    /// <exception cref="ArgumentException">
    /// <paramref name="text"/> cannot be read; or, during enumeration, a setting is wrong for this parser.
    /// </exception>
    /// <exception cref="InputException">During enumeration: the stream is not text.</exception>
    /// <exception cref="OperationCanceledException">During enumeration: it was cancelled.</exception>
    public IEnumerable<Tree> ParseStream(
        Stream text,
        ParseOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        Arguments.ThrowIfUnreadable(text, nameof(text));
        return LibraryWording.ForText.Enumerate(ParseLazily());

        IEnumerable<Tree> ParseLazily()
        {
            using InputText input = new(text, InputLocation.StreamName);
            FormatReader reader = CreateTextReader(input);
            foreach (Tree tree in ParseInParallel(ReadSentences(reader), () => reader.MayBlock, options, cancellation))
            {
                yield return tree;
            }
        }
    }

    /// <param name="file">The model file, whose checksum has been checked.</param>
    /// <param name="name">What messages call it.</param>
    internal static Parser Load(ModelFile file, string name)
    {
        InputLocation location = new(name);
        string familyName = file.Body.ReadString();
        if (familyName == Checkpoint.Kind)
        {
            throw location.Error("is a checkpoint, not a model; finish its training with espalier train --resume");
        }

        if (familyName == PretrainedEncoder.Kind)
        {
            throw location.Error("is a pretrained encoder, not a model; give it to espalier train with --encoder");
        }

        ParserFamily family =
            ParserFamilies.Find(familyName)
            ?? throw location.Error(
                $"the model is for the parser {InputLocation.Quote(familyName)}, which this release does not have"
            );
        ModelInfo info = ModelInfo.Load(familyName, file.Body);
        try
        {
            ParserEngine engine = family.Load(file.Body);
            file.Body.Require(file.Body.RemainingLength == 0);
            return new Parser(info, engine);
        }
        catch (FormatException e)
        {
            throw location.Error($"the model is damaged: {e.Message}", e);
        }
    }

    /// <summary>Parses one batch on this thread, and returns the k-best list of each sentence.</summary>
    internal Tree[][] Parse(IReadOnlyList<Sentence> sentences, ParseOptions options)
    {
        options = options.ResolveFor(Info.Family);
        if (options.Retag)
        {
            sentences = [.. sentences.Select(sentence => sentence.WithoutTags())];
        }

        if (options.Retag && Engine.PredictsLemmas)
        {
            sentences = [.. sentences.Select(sentence => sentence.WithoutLemmas())];
        }

        return Engine.Parse(sentences, options);
    }

    private static IEnumerable<Sentence> ReadSentences(FormatReader reader)
    {
        while (reader.Read() is { } entry)
        {
            yield return entry.Sentence;
        }
    }

    /// <summary>Makes a reader that cuts running text into words as this parser's treebank does.</summary>
    private FormatReader CreateTextReader(InputText input) =>
        Format.Text.CreateReader(input, new ReadOptions { Conventions = Info.Conventions });

    /// <param name="sentences">The input.</param>
    /// <param name="mayBlock">Whether the next sentence may have to be waited for.</param>
    /// <param name="options">How to parse, or null for the defaults.</param>
    /// <param name="cancellation">A token that ends the enumeration.</param>
    private IEnumerable<Tree> ParseInParallel(
        IEnumerable<Sentence> sentences,
        Func<bool> mayBlock,
        ParseOptions? options,
        CancellationToken cancellation
    )
    {
        options ??= ParseOptions.Default;
        IEnumerable<Tree[][]> parsedBatches = OrderedPipeline<List<Sentence>, Tree[][]>.Enumerate(
            Batches.Group(sentences, sentence => sentence.Length, Engine.WordsPerBatch, mayBlock),
            options.Threads ?? Environment.ProcessorCount,
            batch => Parse(batch, options),
            mayBlock,
            cancellation
        );
        foreach (Tree[] parses in parsedBatches.SelectMany(batch => batch))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return parses[0];
        }
    }
}
