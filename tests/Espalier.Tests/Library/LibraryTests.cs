using System.Collections.Concurrent;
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
        Assert.Equal(
            "(ROOT (S (VP (VP (PROAV 0=Darüber) (VVPP 2=nachgedacht)) (VAINF 3=werden)) (VMFIN 1=muss)) ($. 4=.))",
            Samples.Show(BuiltInModels.German.Parse("Darüber muss nachgedacht werden.").Single())
        );
        Assert.Equal("SBARQ", BuiltInModels.English.Parse("What did she buy?").Single().Root.Children[0].Label);
    }

    [Fact]
    public void ManySentencesComeBackInOrder() =>
        Assert.Equal(
            Gold.Select(tree => Samples.Show(ToyParsers.GetTrained("gap").Parse(tree.Sentence))),
            ToyParsers
                .GetTrained("gap")
                .ParseMany(Gold.Select(tree => tree.Sentence), new() { Threads = 3 }, Token)
                .Select(Samples.Show)
        );

    [Fact]
    public void AnEndlessInputIsReadOnlyALittleAheadAndCanBeCancelled()
    {
        using CancellationTokenSource source = new();
        int read = 0;
        using IEnumerator<Tree> trees = ToyParsers
            .GetTrained("gap")
            .ParseMany(RepeatForever(() => read++), new() { Threads = 2 }, source.Token)
            .GetEnumerator();

        Assert.True(trees.MoveNext());
        source.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => trees.MoveNext());
        Assert.InRange(read, 1, 1000);
    }

    [Fact]
    public void TheInputIsReadLazilyOnTheCallersThreadAndDisposedOfWithTheTrees()
    {
        List<int> readingThreads = [];
        bool isDisposed = false;
        IEnumerable<Sentence> sentences = RepeatForever(
            onRead: () => readingThreads.Add(Environment.CurrentManagedThreadId),
            onDispose: () => isDisposed = true
        );

        IEnumerable<Tree> trees = ToyParsers.GetTrained("gap").ParseMany(sentences, new() { Threads = 3 }, Token);
        Assert.Empty(readingThreads);

        Assert.Equal(200, trees.Take(200).ToList().Count);
        Assert.True(isDisposed);
        Assert.Equal([Environment.CurrentManagedThreadId], readingThreads.Distinct());
    }

    [Fact]
    public void AStreamIsClosedWhenItsTreesAreAbandoned()
    {
        MemoryStream stream = new(Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("Der Hund sieht. ", 20_000))));

        Assert.NotNull(ToyParsers.GetTrained("gap").ParseStream(stream, cancellation: Token).First());
        Assert.False(stream.CanRead);
    }

    [Fact]
    public void AStreamIsAnsweredBeforeItEnds()
    {
        using AnonymousPipeServerStream sender = new();
        sender.Write(Encoding.UTF8.GetBytes("Der Hund sieht den grünen Baum.\n\n"));

        Assert.Equal(
            "Der Hund sieht den grünen Baum .",
            ToyParsers
                .GetTrained("gap")
                .ParseStream(
                    new AnonymousPipeClientStream(PipeDirection.In, sender.ClientSafePipeHandle),
                    cancellation: Token
                )
                .First()
                .Sentence.ToString()
        );
    }

    [Fact]
    public async Task AStreamThatPausesAfterAFullBatchIsAnsweredToo()
    {
        Parser parser = ToyParsers.GetTrained("gap");
        int wordCount = parser.Engine.WordsPerBatch;
        using AnonymousPipeServerStream sender = new();
        sender.Write(Encoding.UTF8.GetBytes(string.Join(' ', Enumerable.Repeat("Hund", wordCount)) + "\n\n"));
        AnonymousPipeClientStream receiver = new(PipeDirection.In, sender.ClientSafePipeHandle);

        // The limit only keeps a broken test from hanging.
        Tree tree = await Task.Run(() => parser.ParseStream(receiver, new() { Threads = 2 }, Token).First(), Token)
            .WaitAsync(TimeSpan.FromMinutes(1), Token);

        Assert.Equal(wordCount, tree.Length);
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
            listener.Reports.Where(step => step.DevF1 is not null).Select(step => step.Stage)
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
            ToyParsers.GetTrained("gap").Parse(Gold[0].Sentence, new() { Settings = wrong })
        );
    }

    [Fact]
    public void ABadArgumentIsRefusedAtTheCallAndByName()
    {
        static void AssertNull(string name, Action call) => Assert.Throws<ArgumentNullException>(name, call);
        Parser parser = ToyParsers.GetTrained("gap");
        MemoryStream closed = new();
        closed.Dispose();

        AssertNull("path", () => Parser.Load((string)null));
        AssertNull("stream", () => Parser.Load((Stream)null));
        AssertNull("trees", () => Parser.Train(null, cancellation: Token));
        AssertNull("path", () => parser.Save((string)null));
        AssertNull("text", () => parser.Parse((string)null));
        AssertNull("sentence", () => parser.Parse((Sentence)null));
        AssertNull("sentence", () => parser.ParseKBest(null, 2));
        AssertNull("sentences", () => parser.ParseMany(null, cancellation: Token));
        AssertNull("text", () => parser.ParseStream(null, cancellation: Token));
        AssertNull("tokens", () => _ = new Sentence(null));
        AssertNull("value", () => _ = new ParseOptions { Settings = null });
        AssertNull("value", () => _ = new TrainOptions { Settings = null });
        AssertNull("value", () => _ = new TrainOptions { Dev = null });
        Assert.Throws<ArgumentException>("stream", () => Parser.Load(closed));
        Assert.Throws<ArgumentException>("text", () => parser.ParseStream(closed, cancellation: Token));
        Assert.Throws<ArgumentException>("trees", () => Parser.Train([null], cancellation: Token));
        Assert.Throws<ArgumentException>("sentences", () => parser.ParseMany([null], cancellation: Token).ToList());
        Assert.ThrowsAny<ArgumentException>(() => parser.ParseKBest(Gold[0].Sentence, 0));
    }

    private static IEnumerable<Sentence> RepeatForever(Action onRead, Action onDispose = null)
    {
        try
        {
            for (int i = 0; ; i++)
            {
                onRead();
                yield return Gold[i % Gold.Length].Sentence;
            }
        }
        finally
        {
            onDispose?.Invoke();
        }
    }

    private sealed class Listener(Action onReport = null) : IProgress<TrainingProgress>
    {
        public ConcurrentQueue<TrainingProgress> Reports { get; } = [];

        public void Report(TrainingProgress value)
        {
            Reports.Enqueue(value);
            onReport?.Invoke();
        }
    }
}
