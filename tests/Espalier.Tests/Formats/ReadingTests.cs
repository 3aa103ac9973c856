using Espalier.Formats;

namespace Espalier.Tests;

public class ReadingTests
{
    private const string GoodExport = "#BOS 9\nJa\tITJ\t--\t--\t0\n#EOS 9\n";
    private const string GoodDiscbracket = "(ROOT (ITJ 0=Ja))\n";

    /// <summary>A format, a bad sentence, its message, and a good sentence.</summary>
    public static TheoryData<string, string, string, string> Faults => new()
    {
        { "export", "#BOS 4\na\tX\t--\t--\t500\n#500\tS\t--\t--\t501\n#501\tS\t--\t--\t500\n#EOS 4\n", ":1: sentence 4: the phrases form a cycle: #501 -> #500 -> #501", GoodExport },
        { "export", "#BOS 4\na\tX\t--\t--\t507\n#EOS 4\n", ":2: sentence 4: the parent #507 is not defined", GoodExport },
        { "export", "#BOS 4\na\tX\t--\n#EOS 4\n", ":2: sentence 4: expected the 5 columns", GoodExport },
        { "export", "#BOS 4\na\tX\t--\t--\tup\n#EOS 4\n", ":2: sentence 4: the parent must be a number, not 'up'", GoodExport },
        { "export", "#BOS 4\na\tX\t--\t--\t0\n", ":3: sentence 4: the next #BOS comes before its #EOS", GoodExport },
        { "export", "#BOS 4\na\tX\t--\t--\t0\n#EOS 5\n", ":3: sentence 4: ends with #EOS 5", GoodExport },
        { "export", "#BOS 4\n#EOS 4\n", ":1: sentence 4: has no words", GoodExport },
        { "export", "#BOS 4\na\tX\t--\t--\t500\n#500\tS\t--\t--\t0\n#500\tS\t--\t--\t0\n#EOS 4\n", ":3: sentence 4: #500 is defined twice", GoodExport },
        { "export", "a\tX\t--\t--\t0\n", ":1: expected #BOS", GoodExport },
        { "discbracket", "(S (A 0=a) (B 2=b))\n", ":1: no word has position 1", GoodDiscbracket },
        { "discbracket", "(S (A 0=a) (B 0=b))\n", ":1: two words have position 0", GoodDiscbracket },
        { "discbracket", "(S (A 0=a) (B b))\n", ":1: expected a leaf like 0=word, but found 'b'", GoodDiscbracket },
        { "discbracket", "(S (A 0=a) (B 1=b)\n", ":1: the tree lacks 1 closing bracket(s)", GoodDiscbracket },
        { "discbracket", "(S (A 0=a) (B 1=b\n", ":1: expected ')' after the word 'b'", GoodDiscbracket },
        { "discbracket", "(S (A 0) (B 1))\ta\n", ":1: leaves without =word need the whole sentence", GoodDiscbracket },
        { "tagged", "a/X b\n", ":1: expected word/TAG, but found 'b'", "Ja/ITJ\n" },
        { "tokens", string.Concat(Enumerable.Repeat("a ", 10_001)) + "\n", ":1: more than 10000 words", "Ja\n" },
    };

    [Theory]
    [MemberData(nameof(Faults))]
    public void AFaultIsLocatedAndCanBeSkipped(string format, string bad, string message, string good)
    {
        Assert.StartsWith("<stdin>" + message, Assert.Throws<InputException>(() => Samples.Trees(bad + good, format)).Message, StringComparison.Ordinal);

        List<InputException> skipped = [];
        List<Entry> read = Samples.Read(good + bad + good, new() { Format = format, OnBadSentence = skipped.Add });
        Assert.Equal(["Ja", "Ja"], read.Select(entry => entry.Sentence.ToString()));
        Assert.Single(skipped);
    }

    [Theory]
    [InlineData("%% note\n\n#BOS 1\nJa\tITJ\t--\t--\t0\n#EOS 1", "export")]
    [InlineData("(ROOT (ITJ 0=Ja))", "discbracket")]
    [InlineData("(S (A 1) (B 0))\tb a", "discbracket")]
    [InlineData("Ja/ITJ 1/2/CARD ./$.", "tagged")]
    [InlineData("Ja , zei hij .\nEn/of niet .", "tokens")]
    [InlineData("( 34 ) vertrok .", "tokens")]
    [InlineData("Ja\nNee", "tokens")]
    [InlineData("Ja, zei hij. Nee.", "text")]
    [InlineData("(Dat (dacht ik) wel.) Ja.", "text")]
    public void TheFormatIsToldFromTheContent(string text, string format) => Assert.Equal(format, FormatDetector.Detect(IO.InputText.Of(text)).Name);

    [Fact]
    public void TheOlderDiscbracketHasItsWordsAfterATab() =>
        Assert.Equal("(ROOT (S (VP (A 0=#LRB#) (C 2=c)) (B 1=b)))", Samples.Show(Samples.Tree("(S (VP (A 0) (C 2)) (B 1))\t-LRB- b c")));

    [Fact]
    public void ATagIsWhatFollowsTheLastSlash() => Assert.Equal(new Token("1/2") { Tag = "CARD" }, Samples.Sentence("1/2/CARD").Tokens[0]);
}
