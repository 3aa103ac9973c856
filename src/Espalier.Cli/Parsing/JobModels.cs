using System.Diagnostics;
using Espalier.Cli.Options;
using Espalier.Formats;
using Espalier.Serialization;
using Espalier.Text;

namespace Espalier.Cli.Parsing;

/// <summary>The models of a <see cref="ParseJob"/>. Each is loaded when it is first needed. Thread-safe.</summary>
/// <param name="job">The job.</param>
/// <param name="format">The output format, or null for drawings.</param>
internal sealed class JobModels(ParseJob job, Format? format)
{
    private readonly Dictionary<string, JobModel> models = [];

    /// <summary>How long loading has taken so far.</summary>
    public TimeSpan LoadTime { get; private set; }

    /// <summary>The number of trees that have lost their crossing branches. It is read when parsing is done.</summary>
    public long UncrossedTrees => models.Values.Sum(model => model.Adapter.UncrossedTrees);

    /// <summary>Returns a model by its name or path, or the job's own for null.</summary>
    public JobModel Get(string? name = null)
    {
        name ??= job.Model;
        lock (models)
        {
            if (!models.TryGetValue(name, out JobModel? model))
            {
                model = Load(name);
                models.Add(name, model);
            }

            return model;
        }
    }

    /// <summary>Returns what gives each document its model, and warns if the language does not suit that.</summary>
    public ModelChooser CreateChooser(Action<string>? warn)
    {
        LanguageChooser chooser = new(name => Get(name).Parser, "--model {0}, or no --model", warn);
        return job.ChoosesByLanguage ? chooser.ChooseBuiltIn : chooser.KeepTo(job.Model);
    }

    /// <summary>Has each sentence parsed by the model of its document, and returns their trees in order.</summary>
    public Tree[][] ParseByModel(Sentence[] sentences, Func<Sentence[], JobModel, Tree[][]> parse)
    {
        var parses = new Tree[sentences.Length][];
        IEnumerable<int> indices = Enumerable.Range(0, sentences.Length);
        foreach (IGrouping<string?, int> group in indices.GroupBy(i => sentences[i].Origin?.Model))
        {
            Tree[][] ofGroup = parse([.. group.Select(i => sentences[i])], Get(group.Key));
            foreach ((int place, int i) in group.Index())
            {
                parses[i] = ofGroup[place];
            }
        }

        return parses;
    }

    /// <summary>Computes a hash of the contents of all the models that the job may use.</summary>
    public ulong ComputeChecksum() =>
        job.ChoosesByLanguage
            ? BuiltInModels.Languages.Aggregate(0UL, (sum, name) => sum ^ ModelResolver.ReadModelFile(name).Checksum)
            : Get().Checksum;

    private JobModel Load(string name)
    {
        long start = Stopwatch.GetTimestamp();
        ModelFile file = ModelResolver.ReadModelFile(name);
        Parser parser = Parser.Load(file, name);
        LoadTime += Stopwatch.GetElapsedTime(start);

        OutputAdapter adapter = OutputAdapter.CreateForParser(parser, format, job.KBest, job.Root);
        ParseOptions givenOptions = new()
        {
            Beam = job.Beam,
            Retag = job.Retag,
            Settings = job.Settings,
        };
        return new JobModel(parser, file.Checksum, adapter, adapter.CompleteOptions(parser, givenOptions));
    }
}

/// <summary>A model, with how a job parses with it and adapts its trees to the output.</summary>
internal sealed record JobModel(Parser Parser, ulong Checksum, OutputAdapter Adapter, ParseOptions Options);
