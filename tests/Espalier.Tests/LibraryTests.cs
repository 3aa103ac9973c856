using System.IO.Pipes;
using System.Text;

namespace Espalier.Tests;

/// <summary>The public surface, as a program uses it.</summary>
public class LibraryTests
{
    private static readonly Tree[] Gold = ToyTreebank.Make(600, seed: 2);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void ABuiltInModelParsesTextIntoTreesThatCanBeQueriedAndDrawn()
    {
        Tree tree = Assert.Single(BuiltInModels.Dutch.Parse("Daar heeft hij lang over nagedacht."));
        Node phrase = tree.Constituents.First(node => node.IsDiscontinuous);

        Assert.Equal(["Daar", "over"], phrase.Tokens.Select(token => token.Word));
        Assert.Equal(["PPART", "SMAIN", "ROOT"], phrase.Ancestors.Select(node => node.Label));
        Assert.Equal(["vnw", "vz"], phrase.Descendants.Select(node => node.Label));
        Assert.Contains("Daar  heeft", tree.Draw(), StringComparison.Ordinal);
        Assert.StartsWith("<svg", tree.Draw("svg"), StringComparison.Ordinal);
        Assert.ThrowsAny<ArgumentException>(() => tree.Draw("pdf"));
        Assert.Equal("SBARQ", BuiltInModels.English.Parse("What did she buy?").Single().Root.Children[0].Label);
    }

    [Fact]
    public void ManySentencesComeBackInOrder() =>
        Assert.Equal(
            Gold.Select(tree => Samples.Show(ToyParsers.Of("gap").Parse(tree.Sentence))),
            ToyParsers
                .Of("gap")
                .ParseMany(Gold.Select(tree => tree.Sentence), new() { Threads = 3 }, Token)
                .Select(Samples.Show)
        );

    [Fact]
    public void AnEndlessInputIsReadOnlyALittleAheadAndCanBeCancelled()
    {
        using CancellationTokenSource source = new();
        int read = 0;
        using IEnumerator<Tree> trees = ToyParsers
            .Of("gap")
            .ParseMany(
                Enumerable.InfiniteSequence(0, 1).Select(i => Gold[read++ % Gold.Length].Sentence),
                new() { Threads = 2 },
                source.Token
            )
            .GetEnumerator();

        Assert.True(trees.MoveNext());
        source.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => trees.MoveNext());
        Assert.InRange(read, 1, 1000);
    }

    [Fact]
    public void AStreamIsAnsweredBeforeItEnds()
    {
        using AnonymousPipeServerStream sender = new();
        sender.Write(Encoding.UTF8.GetBytes("Der Hund sieht den grünen Baum.\n\n"));

        Assert.Equal(
            "Der Hund sieht den grünen Baum .",
            ToyParsers
                .Of("gap")
                .ParseStream(
                    new AnonymousPipeClientStream(PipeDirection.In, sender.ClientSafePipeHandle),
                    cancellation: Token
                )
                .First()
                .Sentence.ToString()
        );
    }

    [Fact]
    public void AParserIsTrainedWithProgressSavedAndScored()
    {
        using Sandbox box = new();
        Listener listener = new();
        TrainOptions options = new()
        {
            Parser = "gap",
            Dev = Gold[..20],
            Settings = new Dictionary<string, string> { ["epochs"] = "3" },
        };
        Parser.Train(ToyTreebank.Make(100), options, listener, Token).Save(box.PathOf("model"));
        Accuracy accuracy = Accuracy.Of(
            Gold[..20],
            Parser.Load(box.PathOf("model")).ParseMany(Gold[..20].Select(tree => tree.Sentence), cancellation: Token)
        );

        Assert.Equal(
            ["epoch 1", "epoch 2", "epoch 3"],
            listener.Heard.Where(step => step.DevF1 is not null).Select(step => step.Stage)
        );
        Assert.Equal(20, accuracy.Sentences);
        Assert.InRange(accuracy.F1, 90, 100);
        Assert.Equal(0, Accuracy.Of(Gold, Treebank.Transform(Gold, "raise-nodes")).DiscontinuousF1);
        Assert.Throws<InputException>(() => Accuracy.Of(Gold, Gold[1..]));
    }

    [Theory]
    [MemberData(nameof(ToyParsers.Names), MemberType = typeof(ToyParsers))]
    public void TrainingCanBeCancelled(string name)
    {
        using CancellationTokenSource source = new();

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Parser.Train(
                Gold[..50],
                new() { Parser = name, Dev = Gold[..5] },
                new Listener(source.Cancel),
                source.Token
            )
        );
    }

    [Fact]
    public void AWrongOptionIsAnArgumentException()
    {
        Dictionary<string, string> wrong = new() { ["threshold"] = "0.1" };

        Assert.ThrowsAny<ArgumentException>(() => Parser.Train(Gold, new() { Settings = wrong }, cancellation: Token));
        Assert.ThrowsAny<ArgumentException>(() => Parser.Train([], cancellation: Token));
        Assert.ThrowsAny<ArgumentException>(() =>
            ToyParsers.Of("gap").Parse(Gold[0].Sentence, new() { Settings = wrong })
        );
    }

    private sealed class Listener(Action onReport = null) : IProgress<TrainingProgress>
    {
        public System.Collections.Concurrent.ConcurrentQueue<TrainingProgress> Heard { get; } = [];

        public void Report(TrainingProgress value)
        {
            Heard.Enqueue(value);
            onReport?.Invoke();
        }
    }
}
