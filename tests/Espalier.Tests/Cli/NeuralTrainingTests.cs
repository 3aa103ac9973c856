using Espalier.Formats;
using Espalier.Parsers;
using Espalier.Serialization;

namespace Espalier.Tests;

public sealed class NeuralTrainingTests : IDisposable
{
    private const string Train = "train @train.export --dev @dev.export --layers 1 --hidden 64 --epochs 4";

    private readonly Sandbox box = new()
    {
        ["train.export"] = Samples.Write(Format.Export.Writer, ToyTreebank.Make(20)),
        ["dev.export"] = Samples.Write(Format.Export.Writer, ToyTreebank.Make(5, seed: 2)),
    };

    public void Dispose() => box.Dispose();

    [Fact]
    public void AResumedRunGivesTheModelOfAnUnbrokenOne()
    {
        box.Ok($"{Train} -o @whole");
        Interrupter.TrainTwoEpochs(box, "layers=1", "hidden=64", "epochs=4");

        Assert.Contains(
            "is a checkpoint, not a model",
            box.Run("info @broken.checkpoint").Error,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "is not the checkpoint of a run with these",
            box.Run($"{Train} --seed 2 -o @broken --resume").Error,
            StringComparison.Ordinal
        );
        Assert.Matches("resuming after epoch 2\nepoch  3/4", box.Ok($"{Train} -o @broken --resume --threads 3").Error);
        Assert.Equal(File.ReadAllBytes(box.PathOf("whole")), File.ReadAllBytes(box.PathOf("broken")));
        Assert.Equal(["broken", "dev.export", "train.export", "whole"], box.Files);
    }

    [Fact]
    public void TrainingInEightBitsGivesAnotherModelThatDoesNotDependOnTheThreads()
    {
        box.Ok($"{Train} -o @floats");
        box.Ok($"{Train} --precision 8 --threads 1 -o @one");
        box.Ok($"{Train} --precision 8 --threads 5 -o @five");
        string Parse(string model) => box.Ok($"parse @dev.export --to json --model @{model}").Output;

        Assert.Equal(File.ReadAllBytes(box.PathOf("one")), File.ReadAllBytes(box.PathOf("five")));
        Assert.NotEqual(Parse("floats"), Parse("one"));
    }

    /// <summary>The fingerprint is the one that the release with format version 2 wrote for this run.</summary>
    [Fact]
    public void ACheckpointFromBeforeTypingNoiseIsResumedWithoutIt()
    {
        const string FingerprintInVersion2 = "9FDF9AE5255AED7E";
        box.Ok($"{Train} --typing-noise 0 -o @whole");
        Interrupter.TrainTwoEpochs(box, "layers=1", "hidden=64", "epochs=4", "typing-noise=0");

        Checkpoint.Open(box.PathOf("broken.checkpoint"), FingerprintInVersion2);
        box.Ok($"{Train} -o @broken --resume");

        Assert.Equal(File.ReadAllBytes(box.PathOf("whole")), File.ReadAllBytes(box.PathOf("broken")));
    }

    [Theory]
    [InlineData("--rate 1000")]
    [InlineData("--rate 1000000 --range 1")]
    public void DivergingAtOnceLeavesTheEarlierFile(string options)
    {
        box["model"] = "earlier";
        CommandOutcome outcome = box.Run($"{Train} {options} -o @model");

        Assert.Equal((1, "earlier"), (outcome.Code, box["model"]));
        Assert.EndsWith("training diverged in epoch 1; try a lower --rate\n", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void DivergingLaterKeepsTheLastGoodEpoch()
    {
        TrainingRun training = new(
            ToyTreebank.Make(5),
            ParserFamilies.FromName("neural").ResolveSettings(new Dictionary<string, string>())
        );
        Queue<ParserEngine> epochs = new([ToyParsers.GetTrained("gap").Engine, ToyParsers.GetTrained("cgap").Engine]);
        ParserEngine kept = training.RunEpochsAndKeepBest(
            epoch => epoch < 3 ? "" : throw new DivergenceException(),
            epochs.Dequeue,
            new StatelessTrainer()
        );

        Assert.Same(ToyParsers.GetTrained("cgap").Engine, kept);
        Assert.StartsWith("training diverged in epoch 3", training.FailureMessage, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("3 2\n")]
    public void VectorsBecomePartOfTheModelAndReachWordsOutsideTheTreebank(string header)
    {
        box["words.vec"] = header + "Kater 0.5 -1\nunwanted 1 1\nhund 0.5 -1e0 \n";
        box.Ok($"{Train} --vectors @words.vec --vector-limit 1 -o @model");
        box["words.vec"] = header + "hund 0.5 -1\n";
        box.Ok($"{Train} --vectors @words.vec -o @without");
        File.Delete(box.PathOf("words.vec"));
        string Score(string model, string text) =>
            box.Ok($"parse --model @{model} --kbest 1", text).Output.Split("score=")[1];

        Assert.Matches(@"word vectors +2\n", box.Ok("info @model").Output);
        Assert.Equal(Score("model", "der Hund sieht"), Score("without", "der Hund sieht"));
        Assert.NotEqual(Score("model", "der Kater sieht"), Score("without", "der Kater sieht"));
    }

    [Theory]
    [InlineData("a 1 2\nb 1\n", "words.vec:2: every vector must have the same length")]
    [InlineData("a 1 x\n", "words.vec:1: expected a word and then numbers, but found 'x'")]
    [InlineData("\n", "words.vec: holds no word vectors")]
    public void BadVectorsAreLocated(string vectors, string message)
    {
        box["words.vec"] = vectors;
        Assert.Contains(message, box.Run($"{Train} --vectors @words.vec -o @model").Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        "--beam 4",
        "--beam is not an option of the parser neural; it belongs to gap, cgap, swap, skipshift, adg"
    )]
    [InlineData("--parser gap --layers 2", "--layers is not an option of the parser gap; it belongs to neural")]
    [InlineData("--parser gap --resume", "--resume is not an option of the parser gap; it belongs to neural")]
    public void AnotherParsersOptionIsAUsageError(string options, string message)
    {
        CommandOutcome outcome = box.Run($"train @train.export -o @model {options}");

        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    private sealed class StatelessTrainer : IResumable
    {
        public void Save(ModelWriter writer) { }

        public void Restore(ModelReader reader) { }

        public ParserEngine LoadEngine(ModelReader reader) => throw new NotSupportedException();
    }
}
