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

    /// <exception cref="UsageException">An option is not one of this parser, or its value is wrong.</exception>
    internal void Check(ParseOptions options)
    {
        Family family = Families.Named(Info.Family);
        family.Resolve(options.Overrides);
        if (options.Beam is not null && !family.Takes(Setting.Beam.Name))
        {
            throw family.Foreign(Setting.Beam.Name);
        }
    }

    internal Tree[][] Parse(IReadOnlyList<Sentence> sentences, ParseOptions options) =>
        Engine.Parse(options.Retag ? [.. sentences.Select(sentence => sentence.WithoutTags())] : sentences, options);

    internal void Save(Stream stream)
    {
        ModelWriter writer = new();
        Info.Save(writer);
        Engine.Save(writer);
        ModelFile.Write(stream, writer.Bytes);
    }
}
