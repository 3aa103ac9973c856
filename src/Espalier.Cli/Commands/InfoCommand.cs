using System.CommandLine;
using Espalier.Cli.Options;
using Espalier.Cli.Output;
using Espalier.Learning.Segmentation;
using Espalier.Parsers;
using Espalier.Parsers.Neural.Pretraining;
using Espalier.Serialization;

namespace Espalier.Cli.Commands;

/// <summary><c>espalier info</c>: loads a model, which verifies it, and lists its options, history and sizes.</summary>
internal sealed class InfoCommand : Command
{
    private const int NameColumnWidth = 20;

    private readonly Argument<string?> modelArgument = new("MODEL")
    {
        Description = $"A built-in model or a model file [default: {ModelResolver.DefaultName}]",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> modelOption = FlagFactory.CreateModel("The same as MODEL");
    private readonly Terminal terminal;

    public InfoCommand(Terminal terminal)
        : base("info", "Check a model and describe it")
    {
        this.terminal = terminal;
        Add(modelArgument);
        Add(modelOption);
        SetAction(Run);
    }

    private static IEnumerable<(string Name, string Value)> DescribeFile(ModelFile file) =>
        [
            ("format version", $"{file.Version}"),
            ("size", $"{file.Size} bytes"),
            ("checksum", $"{file.Checksum:x16} (XXH3, verified)"),
        ];

    private static IEnumerable<(string Name, string Value)> DescribeModel(ModelFile file, Parser parser) =>
        [
            ("parser", $"{parser.Info.Family}: {ParserFamilies.FromName(parser.Info.Family).Description}"),
            .. DescribeFile(file),
            ("options", string.Join(' ', parser.Info.Settings.Select(setting => $"--{setting.Key} {setting.Value}"))),
            .. parser.Info.History.Select(fact => (fact.Key, fact.Value)),
            .. parser.Engine.Sizes.Select(size => (size.Name, $"{size.Count}")),
            ("segmenter", DescribeSegmenter(parser.Info)),
            ("tags", string.Join(' ', parser.Engine.Tagset.Tags.Names)),
        ];

    private static string DescribeSegmenter(ModelInfo info) =>
        info.Conventions.Segmenter is LearntSegmenter learnt
            ? $"learnt, with {learnt.WordCount} words and {learnt.WeightCount} weights"
            : "rules";

    private static IEnumerable<(string Name, string Value)> DescribeEncoder(
        ModelFile file,
        PretrainedEncoder encoder
    ) =>
        [
            ("encoder", "a BiLSTM that was pretrained as a language model, for train --encoder"),
            .. DescribeFile(file),
            ("options", encoder.Options),
            ("known words", $"{encoder.Shape.Inputs.KnownWords.Count}"),
            ("word vectors", $"{encoder.Shape.Vectors.Count}"),
        ];

    private void Run(ParseResult commandLine)
    {
        string nameOrPath =
            commandLine.GetValue(modelArgument) ?? commandLine.GetValue(modelOption) ?? ModelResolver.DefaultName;
        ModelFile file = ModelResolver.ReadModelFile(nameOrPath);
        IEnumerable<(string Name, string Value)> facts = PretrainedEncoder.TryLoad(file.Body.Copy()) is { } encoder
            ? DescribeEncoder(file, encoder)
            : DescribeModel(file, Parser.Load(file, nameOrPath));
        terminal.WriteLines(
            facts.Select(fact => InputLocation.MakePrintable(fact.Name.PadRight(NameColumnWidth) + fact.Value))
        );
    }
}
