using System.Reflection;
using Espalier.Formats;
using Espalier.Parsers;

namespace Espalier.Tests;

/// <summary>Typed options, formats and transforms do what their names do, and errors speak of them.</summary>
public class TypedOptionTests
{
    private static readonly Tree[] Gold = ToyTreebank.Make(40, seed: 2);

    private static readonly FamilyOptions[] AllOptions =
    [
        .. typeof(FamilyOptions)
            .Assembly.GetExportedTypes()
            .Where(type => type.IsSealed && type.IsSubclassOf(typeof(FamilyOptions)))
            .Select(type => (FamilyOptions)Activator.CreateInstance(type)!),
        new GapOptions { HasCompoundActions = true },
    ];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void EveryParserHasTypedOptionsAndTakesEachOfThem()
    {
        Assert.Equal(
            ParserFamilies.All.Select(family => family.Name).Order(),
            AllOptions.Select(options => options.FamilyName).Order()
        );
        Assert.Equal(
            ["lexicalized Seed"],
            from options in AllOptions
            from typed in options.Settings
            where !ParserFamilies.FromName(options.FamilyName).TakesSetting(typed.Setting.Name)
            select $"{options.FamilyName} {typed.PropertyName}"
        );
    }

    [Fact]
    public void TypedAndNamedOptionsTrainTheSameModel()
    {
        GapOptions gap = new()
        {
            Epochs = 2,
            Beam = 2,
            Prune = 0.25,
            FollowsPaper = true,
            HasCompoundActions = true,
        };
        Dictionary<string, string> named = new()
        {
            ["epochs"] = "2",
            ["beam"] = "2",
            ["prune"] = "0.25",
            ["preset"] = "paper",
        };
        Parser typed = Train(new() { Family = gap });

        Assert.Equal(ToBytes(Train(new() { Parser = "cgap", Settings = named })), ToBytes(typed));
        ModelDescription description = Parser.Load(new MemoryStream(ToBytes(typed))).Description;
        Assert.Equal(
            ("cgap", "0.25", "40"),
            (description.Family, description.Settings["prune"], description.History["training sentences"])
        );
        Assert.Equal(
            Gold.SelectMany(tree => tree.Sentence.Tokens).Select(token => token.Tag).ToHashSet(),
            description.Tags.ToHashSet()
        );
        Assert.False(description.PredictsLemmas);
    }

    [Fact]
    public void AValueOutOfRangeIsRefusedWhereItIsSet()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new GapOptions { Epochs = 0 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new NeuralOptions { HiddenSize = 100 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new NeuralOptions { Dropout = double.NaN });
        Assert.Throws<ArgumentOutOfRangeException>(() => new ParseOptions { Threshold = 2 });
        Assert.Throws<ArgumentException>(() => new NeuralOptions { EncoderPath = "" });
        Assert.Throws<ArgumentOutOfRangeException>("vertical", () => TreeTransform.Binarize(vertical: 0));
        Assert.Throws<ArgumentOutOfRangeException>("medium", () => Gold[0].Draw((DrawingMedium)9));
    }

    [Fact]
    public void ErrorsOfTrainingNameOptionsAndNoFlags()
    {
        string Error(TrainOptions options) => Assert.ThrowsAny<ArgumentException>(() => Train(options)).Message;
        Dictionary<string, string> epochs = new() { ["epochs"] = "x" };

        Assert.StartsWith("Settings[\"epochs\"] must be", Error(new() { Settings = epochs }), StringComparison.Ordinal);
        Assert.StartsWith(
            "Layers cannot go with InitialModelPath",
            Error(
                new()
                {
                    Family = new NeuralOptions { Layers = 2, InitialModelPath = "a" },
                }
            ),
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            "Epochs and Settings[\"epochs\"]",
            Error(
                new()
                {
                    Family = new GapOptions { Epochs = 1 },
                    Settings = epochs,
                }
            ),
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            "Parser is dop, but Family",
            Error(new() { Family = new GapOptions(), Parser = "dop" }),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void ErrorsOfReadingAndWritingNameOptionsAndNoFlags()
    {
        List<InputException> errors = [];
        Assert.Empty(Treebank.FromString("--from\n", new() { Format = TreeFormat.Tagged, OnBadSentence = errors.Add }));
        InputException thrown = Assert.Throws<InputException>(() =>
            Treebank.FromString("--from\n", new() { Format = TreeFormat.Tagged }).ToList()
        );
        InputException crossing = Assert.Throws<InputException>(() =>
            Treebank.Write(Gold, Stream.Null, TreeFormat.Bracket)
        );

        Assert.EndsWith(
            "'--from'; for words without tags, use ReadOptions.Format = \"tokens\"",
            thrown.Message,
            StringComparison.Ordinal
        );
        Assert.Equal((thrown.Message, 1), (errors.Single().Message, thrown.Line));
        Assert.Contains("with Treebank.Transform and raise-nodes", crossing.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void TheLimitOfAChartSteersAGrammarAndNoOtherParser()
    {
        ParseOptions tiny = new() { MaxChartItems = 1 };

        Assert.False(ToyParsers.GetTrained("plcfrs").Parse(Gold[0].Sentence).IsFallback);
        Assert.True(ToyParsers.GetTrained("plcfrs").Parse(Gold[0].Sentence, tiny).IsFallback);
        Assert.False(ToyParsers.GetTrained("gap").Parse(Gold[0].Sentence, tiny).IsFallback);
    }

    [Fact]
    public void EveryFormatThatCanBeWrittenIsTyped()
    {
        TreeFormat[] formats = ListStaticValues<TreeFormat>();

        Assert.Equal(Format.Writable.Select(format => format.Name), formats.Select(format => format.Name));
        Assert.All(formats, format => Assert.Same(format, TreeFormat.Parse(format)));
    }

    [Fact]
    public void TypedTransformsAreThoseOfTheirNames()
    {
        TreeTransform typed = TreeTransform.AttachPunctuation.Then(TreeTransform.Binarize(horizontal: 1, vertical: 2));

        Assert.Equal(
            Treebank.Transform(Gold, "attach-punct,binarize:h=1:v=2").Select(Samples.Show),
            Treebank.Transform(Gold, typed).Select(Samples.Show)
        );
        Assert.Equal(
            Gold.Select(Samples.Show),
            Treebank.Transform(Gold, TreeTransform.Binarize().Then(TreeTransform.Unbinarize)).Select(Samples.Show)
        );
        Assert.Distinct(ListStaticValues<TreeTransform>().Select(transform => transform.ToString()));
        Assert.Equal(Gold[0].Draw("tikz"), Gold[0].Draw(DrawingMedium.Tikz));
    }

    private static T[] ListStaticValues<T>() =>
        [
            .. typeof(T)
                .GetProperties(BindingFlags.Public | BindingFlags.Static)
                .Select(property => (T)property.GetValue(null)!),
        ];

    private static Parser Train(TrainOptions options) => Parser.Train(Gold, options, cancellation: Token);

    private static byte[] ToBytes(Parser parser)
    {
        using MemoryStream stream = new();
        parser.Save(stream);
        return stream.ToArray();
    }
}
