using System.Diagnostics;
using System.IO.Hashing;
using Espalier.Formats;
using Espalier.IO;
using Espalier.Parsers;

namespace Espalier.Cli.Experiments;

/// <summary>How one system did on one dataset. Shares are in percent, and the speed is that of one thread.</summary>
internal sealed record Result(
    int Sentences,
    double F1,
    double DiscF1,
    double Exact,
    double Tags,
    double WordsPerSecond,
    int Fallbacks
);

/// <summary>
/// Trains, parses and scores in a folder. Each file there is named after a hash of the data and options that made it,
/// so work is found again however the experiment file is rearranged, and systems that train alike share one model.
/// </summary>
internal sealed class Laboratory(string folder, Dataset data, int threads, Terminal terminal)
{
    /// <summary>
    /// A quick parser goes over the test set again for so many seconds, and its fastest round counts.
    /// </summary>
    private const double LeastSeconds = 2;

    private readonly Dictionary<string, string> hashes = [];
    private readonly Dictionary<Part, Tree[]> loaded = [];

    public Result Run(Contender contender)
    {
        string modelKey = contender.Model is { } given
            ? $"{ModelNames.Read(given).Checksum:x16}"
            : Records.Fingerprint(
                new
                {
                    contender.Parser,
                    Train = Contents(data.Train),
                    Dev = Contents(data.Dev),
                    Settings = contender.Training.Select(pair =>
                        $"{pair.Key}={(Families.NamesFile(pair.Key) ? HashOf(pair.Value) : pair.Value)}"
                    ),
                }
            );
        string key = Records.Fingerprint(
            new
            {
                Model = modelKey,
                Test = Contents(data.Test),
                contender.Parsing,
                Rules = data.Parameters is null ? null : HashOf(data.Parameters),
            }
        );
        string scores = In("runs", $"{key}.json"),
            parses = In("runs", $"{key}.discbracket");
        Result? result = Records.TryRead<Result>(scores);
        terminal.Error.WriteLine(
            $"{string.Join(": ", new[] { data.Name, contender.Name }.Where(name => name.Length > 0))}: {parses}{(result is null ? "" : ", done already")}"
        );
        if (result is null)
        {
            // Better to learn now than after training that the test trees cannot be read.
            TreesOf(data.Test);
            string model = contender.Model ?? Trained(contender, In("models", $"{modelKey}.espalier"));
            Records.Write(scores, result = Test(ModelNames.Load(model), contender, parses));
        }

        return result;
    }

    private string In(string kind, string name)
    {
        Directory.CreateDirectory(Path.Join(folder, kind));
        return Path.Join(folder, kind, name);
    }

    private object? Contents(Part? part) =>
        part is null
            ? null
            : new { Files = InputFiles.Expand(part.Paths).Select(file => HashOf(file.Path)), part.Input };

    private string HashOf(string path)
    {
        if (!hashes.TryGetValue(path, out string? known))
        {
            using FileStream stream = InputText.OpenFile(path);
            XxHash3 hash = new();
            hash.Append(stream);
            hashes[path] = known = Convert.ToHexStringLower(hash.GetCurrentHash());
        }

        return known;
    }

    private Tree[] TreesOf(Part part) =>
        loaded[part] =
            loaded.GetValueOrDefault(part)
            ?? new Corpus(part.Paths, part.Input.ToOptions(terminal))
            {
                Selection = part.Input.ToSelection(),
            }.AllTrees();

    private string Trained(Contender contender, string path)
    {
        if (!File.Exists(path))
        {
            Family family = Families.Named(contender.Parser!);
            string checkpoint = path + Checkpoint.Extension;
            Training training = new(TreesOf(data.Train!), family.Resolve(contender.Training))
            {
                Dev = data.Dev is null ? [] : TreesOf(data.Dev),
                Threads = threads,
                Listener = new TrainingDisplay(terminal),
                CheckpointPath = checkpoint,
                Resumes = File.Exists(checkpoint),
            };
            Parser parser = Parser.Train(family, training);
            (training.Failure is null ? parser : throw new Location(contender.Name).Error(training.Failure)).Save(path);
            File.Delete(checkpoint);
        }

        return path;
    }

    private Result Test(Parser parser, Contender contender, string path)
    {
        Tree[] gold = TreesOf(data.Test),
            parses;
        Sentence[] sentences =
        [
            .. gold.Select(tree =>
                contender.GetsMorphology ? tree.Sentence : tree.Sentence.WithoutMorphology().WithoutLemmas()
            ),
        ];
        (Stopwatch clock, double fastest, int rounds) = (Stopwatch.StartNew(), double.PositiveInfinity, 0);
        do
        {
            double start = clock.Elapsed.TotalSeconds;
            parses = [.. parser.ParseMany(sentences, contender.Options with { Threads = 1 })];
            fastest = Math.Min(fastest, clock.Elapsed.TotalSeconds - start);
        } while (clock.Elapsed.TotalSeconds < LeastSeconds && ++rounds < 20);

        Treebank.Write(parses, path);
        Accuracy accuracy = Accuracy.Of(gold, parses, data.Parameters);
        return new(
            accuracy.Sentences,
            accuracy.F1,
            accuracy.DiscontinuousF1,
            accuracy.ExactMatch,
            accuracy.Tags,
            gold.Sum(tree => tree.Length) / fastest,
            parses.Count(tree => tree.IsFallback)
        );
    }
}
