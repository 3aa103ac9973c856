using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text;
using System.Threading.Channels;

namespace Espalier.Tests;

/// <summary>The library on streams and asynchronous sequences.</summary>
public class AsyncTests
{
    private static readonly Tree[] Gold = ToyTreebank.Make(600, seed: 2);

    private static Parser Gap => ToyParsers.GetTrained("gap");

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task AsynchronousParsingGivesTheSameTreesInOrder()
    {
        Sentence[] sentences = [.. Gold.Select(tree => tree.Sentence)];
        string text = string.Join("\n\n", sentences.Select(sentence => sentence.ToString()));
        using MemoryStream stream = new(Encoding.UTF8.GetBytes(text));

        Assert.Equal(
            Gap.ParseMany(sentences, cancellation: Token).Select(Samples.Show),
            await Show(Gap.ParseManyAsync(sentences.ToAsyncEnumerable(), cancellation: Token))
        );
        Assert.Equal(Gap.Parse(text).Select(Samples.Show), await Show(Gap.ParseAsync(text, cancellation: Token)));
        Assert.Equal(
            Gap.Parse(text).Select(Samples.Show),
            await Show(Gap.ParseStreamAsync(stream, cancellation: Token))
        );
        Assert.True(stream.CanRead);
    }

    [Fact]
    public async Task EachSentenceIsAnsweredBeforeTheNextArrives()
    {
        var input = Channel.CreateUnbounded<Sentence>();
        await using IAsyncEnumerator<Tree> trees = Gap.ParseManyAsync(
                input.Reader.ReadAllAsync(Token),
                cancellation: Token
            )
            .GetAsyncEnumerator(Token);
        foreach (Tree tree in Gold.Take(3))
        {
            await input.Writer.WriteAsync(tree.Sentence, Token);
            Assert.True(await trees.MoveNextAsync());
            Assert.Equal(tree.Sentence.ToString(), trees.Current.Sentence.ToString());
        }
    }

    [Fact]
    public async Task LeavingOrCancellingEndsAnEndlessInput()
    {
        int endings = 0;
        async IAsyncEnumerable<Sentence> Endless([EnumeratorCancellation] CancellationToken cancellation = default)
        {
            try
            {
                while (!cancellation.IsCancellationRequested)
                {
                    await Task.Yield();
                    yield return Gold[0].Sentence;
                }
            }
            finally
            {
                endings++;
            }
        }

        await Gap.ParseManyAsync(Endless(Token), cancellation: Token).FirstAsync(Token);
        Assert.Equal(1, endings);

        using CancellationTokenSource source = new();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
        {
            await foreach (Tree tree in Gap.ParseManyAsync(Endless(Token), cancellation: source.Token))
            {
                await source.CancelAsync();
            }
        });
        Assert.Equal(2, endings);
    }

    [Fact]
    public async Task AnErrorComesAfterTheTreesBeforeIt()
    {
        using MemoryStream stream = new("(S (A a))\n(S (B b))\n(S (C"u8.ToArray());
        List<Tree> trees = [];
        InputException error = await Assert.ThrowsAsync<InputException>(async () =>
        {
            await foreach (Tree tree in Treebank.ReadAsync(stream, cancellation: Token))
            {
                trees.Add(tree);
            }
        });

        Assert.Equal((2, "<stream>", 3), (trees.Count, error.File, error.Line));
    }

    [Fact]
    public async Task TreesGoThroughStreamsWhichStayOpen()
    {
        using MemoryStream plain = new();
        using MemoryStream packed = new();
        Treebank.Write(Gold, plain, TreeFormat.Tiger);
        await using (GZipStream gzip = new(packed, CompressionMode.Compress, leaveOpen: true))
        {
            await Treebank.WriteAsync(Gold.ToAsyncEnumerable(), gzip, TreeFormat.Export, Token);
        }

        foreach (MemoryStream stream in new[] { plain, packed })
        {
            stream.Position = 0;
            Assert.Equal(Gold.Select(Samples.Show), Treebank.Read(stream).Select(Samples.Show));
            stream.Position = 0;
            Assert.Equal(Gold.Select(Samples.Show), await Show(Treebank.ReadAsync(stream, cancellation: Token)));
        }
    }

    private static ValueTask<string[]> Show(IAsyncEnumerable<Tree> trees) =>
        trees.Select(Samples.Show).ToArrayAsync(Token);
}
