using Espalier.Formats;

namespace Espalier.Benchmarks;

/// <summary>Espalier's side of a comparison, run through the command line as a user would run it.</summary>
internal sealed class ComparedEspalier : ComparedParser
{
    private readonly string[] trainingOptions;
    private readonly string? builtInModel;

    private ComparedEspalier(string name, string[] trainingOptions, string? builtInModel)
    {
        Name = name;
        this.trainingOptions = trainingOptions;
        this.builtInModel = builtInModel;
    }

    public override string Name { get; }

    public override string TrainingNote =>
        "Espalier reads the trees as published and attaches punctuation itself. Its time includes that, writing the "
        + "model, and training a tagger where the parser has one. Heads come from the table that `--head-rules` names; "
        + "a command without that option takes them from edge labels, or needs none.";

    public override string ClockNote =>
        "Espalier's own clock includes reading and writing, but not starting or loading.";

    public override string TrainingCommand =>
        builtInModel is null ? TimedProcess.Describe(["espalier", .. TrainingArguments]) : "built in";

    public override bool IsTrained => builtInModel is not null || base.IsTrained;

    public override string ModelPath => builtInModel ?? EspalierTool.Current.LocateModel(trainingOptions);

    private Format InputFormat { get; init; } = Format.Tagged;

    private string[] ParsingOptions { get; init; } = [];

    private int ParsingThreads { get; init; } = 1;

    private string[] Variables { get; init; } = [];

    private string[] TrainingArguments =>
        ["train", BenchmarkData.AlpinoTrainFile, .. trainingOptions, "--threads", "1", "-o", ModelPath];

    /// <summary>A parser that learns with the peers' head table, and is given gold tags in parsing.</summary>
    public static ComparedEspalier WithPeerHeads(string name, string trainingOptions, string parsingOptions = "")
    {
        string[] options = [.. EspalierTool.SplitOptions(trainingOptions), "--head-rules", BenchmarkSettings.HeadRules];
        return new ComparedEspalier(name, options, builtInModel: null)
        {
            ParsingOptions = EspalierTool.SplitOptions(parsingOptions),
        };
    }

    /// <summary>A parser that is given no head table in training, and only words in parsing.</summary>
    public static ComparedEspalier FromWords(string name, string trainingOptions) =>
        new(name, EspalierTool.SplitOptions(trainingOptions), builtInModel: null) { InputFormat = Format.Tokens };

    /// <summary>
    /// A built-in model, which is given only words, and writes a format that holds all that it predicts.
    /// </summary>
    public static ComparedEspalier BuiltIn(string name, string model) =>
        new(name, [], model) { InputFormat = Format.Tokens, ParsingOptions = ["--to", "export"] };

    public ComparedEspalier OnTwoThreads() => Vary("two threads", threads: 2, variables: []);

    public ComparedEspalier WithoutAvx512() => Vary("without AVX-512", threads: 1, ["DOTNET_EnableAVX512=0"]);

    public override TimedProcess Train() => EspalierTool.Current.Run(TrainingArguments);

    public override TimedParse Parse(Tree[] text)
    {
        string input = WorkFiles.WriteTrees($"text.{InputFormat.Name}", InputFormat, text);
        EspalierTool tool = new(BenchmarkSettings.Tool) { Variables = Variables };
        return tool.Parse(input, ["--model", ModelPath, .. ParsingOptions, "--threads", $"{ParsingThreads}"]);
    }

    /// <summary>Returns a row that parses with the same model in another way.</summary>
    private ComparedEspalier Vary(string difference, int threads, string[] variables) =>
        new($"{Name}, {difference}", trainingOptions, builtInModel)
        {
            InputFormat = InputFormat,
            ParsingOptions = ParsingOptions,
            ParsingThreads = threads,
            Variables = variables,
        };
}
