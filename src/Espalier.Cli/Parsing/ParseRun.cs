using System.Diagnostics;
using System.Text;
using Espalier.Drawing;
using Espalier.Formats;
using Espalier.IO;
using Espalier.Models;

namespace Espalier.Cli.Parsing;

/// <summary>A job with its model loaded, which parses all of its input or one shard.</summary>
internal sealed class ParseRun
{
    private readonly ParseJob job;
    private readonly Terminal terminal;
    private readonly Format? format;
    private readonly ReadOptions reading;
    private readonly ulong checksum;
    private readonly Parser parser;
    private readonly ParseOptions options;
    private readonly Presentation presentation;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly double loadSeconds;
    private long sentences;
    private long tokens;
    private long fallbacks;
    private long givenTags;
    private long unknownTags;

    public ParseRun(ParseJob job, Terminal terminal)
    {
        (this.job, this.terminal, format, reading) = (
            job,
            terminal,
            job.To == Presentation.Drawing ? null : Format.Named(job.To),
            job.Input.ToOptions(terminal)
        );
        ModelFile file = ModelNames.Read(job.Model);
        (checksum, parser, loadSeconds) = (file.Checksum, Parser.Load(file, job.Model), clock.Elapsed.TotalSeconds);
        (presentation, reading) = (
            Presentation.For(parser, format, job.KBest),
            reading with
            {
                Conventions = parser.Info.Conventions,
            }
        );
        options = presentation.Complete(
            parser,
            new()
            {
                Beam = job.Beam,
                Retag = job.Retag,
                Settings = job.Settings,
            }
        );
    }

    /// <summary>Whether a shard has to know what comes before it.</summary>
    public bool NeedsStarts => presentation.ShowsPlaces;

    /// <summary>Stands for the job as it can be done in shards.</summary>
    public string Fingerprint =>
        job.Input is { Split: null, Range: null }
            ? field ??= job.Fingerprint(checksum)
            : throw new UsageException(
                "--split and --range count sentences from the start, so they do not go with shards"
            );

    /// <summary>
    /// The start of each shard in turn, found by reading the one before, which is far faster than parsing.
    /// </summary>
    public IEnumerable<ShardStart> Starts(int shards)
    {
        (Corpus corpus, ShardStart start) = (Open(reading.Quiet), default);
        for (int number = 1; number < shards; number++)
        {
            yield return start;
            corpus.Shard = new Shard(number, shards);
            start = new(start.Sentences + corpus.Entries().WithoutTraces().LongCount(), corpus.Offset);
        }

        yield return start;
    }

    /// <summary>Parses all of the input, to a file or else to standard output.</summary>
    public void Write(string? output, int threads)
    {
        if (terminal.InputIsTerminal && job.Paths is [InputFiles.StandardInput])
        {
            terminal.Error.WriteLine("Type a sentence and press Enter; end with Ctrl-D.");
            Write(Open(reading with { Format = reading.Format ?? Format.Text.Name }), output, threads);
            return;
        }

        Write(Open(reading), output, threads);
    }

    /// <summary>Parses a shard, unless the file is its finished part already.</summary>
    public void WritePart(Shard shard, string? output, int threads, ShardStart? known = null)
    {
        (string fingerprint, string? part) = (
            Fingerprint,
            output is null or "" or "-" || AtomicFile.IsDevice(output) ? null : Destination.Outside(output, job.Paths)
        );
        if (part is not null && Receipt.Of(part, fingerprint, shard) is not null)
        {
            terminal.Error.WriteLine($"{part} is finished already");
            return;
        }

        if (part is not null && File.Exists(Receipt.PathOf(part)))
        {
            File.Delete(Receipt.PathOf(part));
        }

        ShardStart start = known ?? (NeedsStarts ? Starts(shard.Count).ElementAt(shard.Number - 1) : default);
        (int head, int tail) = Write(Open(reading, shard, start), output, threads, start.Sentences);
        if (part is not null)
        {
            Records.Write(
                Receipt.PathOf(part),
                new Receipt(fingerprint, shard, Shard.SizeOf(part), head, tail, sentences, tokens, fallbacks)
            );
        }
    }

    /// <summary>Warns of what went wrong, and if asked ends with the counts and times.</summary>
    public void Report(bool withStatistics)
    {
        terminal.ReportSkipped();
        if (unknownTags * 2 > givenTags)
        {
            terminal.Warn(
                $"the model does not know {unknownTags} of the {givenTags} given tags; they are kept, but it parsed with its own (--retag shows them)"
            );
        }

        if (presentation.Uncrossed > 0)
        {
            terminal.Warn(
                $"the bracket format cannot hold crossing branches, so nodes were raised in {presentation.Uncrossed} tree(s); discbracket holds them"
            );
        }

        if (fallbacks > 0)
        {
            terminal.Warn(
                $"{fallbacks} of {sentences} sentences had no parse within the parser's limits, and got a fallback tree"
            );
        }

        double parseSeconds = clock.Elapsed.TotalSeconds - loadSeconds;
        terminal.Error.Write(
            !withStatistics
                ? ""
                : JsonLine.Of(json =>
                {
                    json.WriteNumber("sentences", sentences);
                    json.WriteNumber("tokens", tokens);
                    json.WriteNumber("load_seconds", Math.Round(loadSeconds, 4));
                    json.WriteNumber("parse_seconds", Math.Round(parseSeconds, 4));
                    json.WriteNumber("fallbacks", fallbacks);
                })
        );
    }

    private Corpus Open(ReadOptions how, Shard? shard = null, ShardStart start = default) =>
        new(job.Paths, how)
        {
            Selection = job.Input.ToSelection(),
            Shard = shard,
            Offset = start.Characters,
        };

    /// <summary>
    /// Returns the bytes before and after the trees, which are the first and the last piece of the output.
    /// </summary>
    private (int Head, int Tail) Write(Corpus corpus, string? output, int threads, long before = 0)
    {
        using OutputText destination = Destination.Open(output, [.. job.Paths, ModelNames.FileOf(job.Model)], terminal);
        bool isTerminal = output is null or "-" && terminal.OutputIsTerminal;
        FormatWriter writer =
            format?.Writer ?? (isTerminal ? new TextDocument(terminal.UsesColour, terminal.Width) : new TextDocument());
        (StringBuilder? first, StringBuilder? last) = (null, null);
        new TreeOutput(writer, text => destination.Write(last = first is null ? first = text : text))
        {
            Before = before,
        }.Run(
            corpus.InBatches(corpus.Entries().WithoutTraces(), parser.Engine.WordsPerCall),
            threads,
            batch => [.. Parse(batch).Select(presentation.Finish)]
        );
        destination.Commit();
        return (Terminal.Utf8.GetByteCount($"{first}"), Terminal.Utf8.GetByteCount($"{last}"));
    }

    private Tree[][] Parse(List<Entry> batch)
    {
        Sentence[] all = [.. batch.Select(entry => entry.Sentence)];
        Tree[][] trees = parser.Parse(all, options);
        (int given, int unknown) = (0, 0);
        foreach (Sentence sentence in options.Retag ? [] : all)
        {
            foreach (Token token in sentence.Tokens)
            {
                given += token.Tag is null ? 0 : 1;
                unknown += token.Tag is null || parser.Engine.Tagset.Knows(token.Tag) ? 0 : 1;
            }
        }

        Interlocked.Add(ref sentences, all.Length);
        Interlocked.Add(ref tokens, all.Sum(sentence => sentence.Length));
        Interlocked.Add(ref fallbacks, trees.Count(parses => parses[0].IsFallback));
        Interlocked.Add(ref givenTags, given);
        Interlocked.Add(ref unknownTags, unknown);
        return trees;
    }
}
