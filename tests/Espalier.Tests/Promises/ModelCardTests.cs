using System.Globalization;
using Espalier.Evaluation;
using Espalier.Transforms.Schemes;

namespace Espalier.Tests;

/// <summary>Each built-in model has the scores that its card in the folder models states.</summary>
public class ModelCardTests
{
    /// <summary>
    /// By how many points a score over thousands of items may differ. Processors sum floats in different orders, which
    /// can turn a close decision.
    /// </summary>
    private const double Tolerance = 0.1;

    /// <summary>How many brackets or sentences may differ where there are so few that each counts for more.</summary>
    private const int ToleratedItems = 2;

    private static readonly string Cards = Path.Join(TestData.Repository, "models");

    private static readonly Dictionary<string, Func<Parser>> ParsersByName = new()
    {
        ["nl"] = () => BuiltInModels.Dutch,
        ["en"] = () => BuiltInModels.English,
        ["de"] = () => BuiltInModels.German,
        ["en-large"] = () => EnglishLargeModel.Parser,
    };

    /// <summary>Where the treebank of each row of a card is.</summary>
    private static readonly Dictionary<string, string[]> Treebanks = new()
    {
        ["Alpino dev"] = ["alpino/dev.export"],
        ["MASC dev"] = ["masc/dev"],
        ["CRAFT dev"] = ["craft/dev"],
        ["PCC train and dev"] = ["pcc/train", "pcc/dev"],
    };

    public static TheoryData<string, string> CardRows =>
        [.. ModelNames.SelectMany(model => ReadCard(model).Keys.Select(row => (model, row)))];

    private static IEnumerable<string> ModelNames =>
        Directory.GetFiles(Cards, "*.espalier").Select(Path.GetFileNameWithoutExtension);

    [Fact]
    public void EveryModelHasACardWhoseRowsAreTested()
    {
        Assert.Equal(ParsersByName.Keys.Order(), ModelNames.Order());
        Assert.All(ModelNames, model => Assert.NotEmpty(ReadCard(model)));
        Assert.All(ModelNames.SelectMany(model => ReadCard(model).Keys), row => Assert.Contains(row, Treebanks.Keys));
    }

    [Theory]
    [MemberData(nameof(CardRows))]
    public void AModelReachesTheScoresOnItsCard(string model, string row)
    {
        Tree[] gold = [.. Treebanks[row].SelectMany(TestData.Trees).Select(LayoutLabels.Remove)];
        Dictionary<string, double> stated = ReadCard(model)[row];
        IEnumerable<Sentence> sentences = gold.Select(tree => tree.Sentence);
        IEnumerable<Tree> parses = ParsersByName[model]
            ()
            .ParseMany(sentences, new() { Retag = true }, TestContext.Current.CancellationToken);

        EvaluationScores scores = EvaluationScores.Compute(gold, parses);

        void AssertStated(string column, double measured, double itemCount)
        {
            double tolerance = Math.Max(Tolerance, 100 * ToleratedItems / itemCount);
            Assert.True(
                Math.Abs(measured - stated[column]) <= tolerance,
                FormattableString.Invariant($"{column} is {measured:F2}, but the card says {stated[column]:F2}")
            );
        }

        Assert.Equal(stated["Sentences"], scores.Sentences);
        AssertStated("F1", scores.Brackets.F1, scores.Brackets.Gold);
        AssertStated("Disc. F1", scores.Discontinuous.F1, scores.Discontinuous.Gold);
        AssertStated("Exact match", scores.ExactMatchRate, scores.Sentences);
        AssertStated("Tags", scores.Tags.Recall, scores.Tags.Gold);
        AssertStated("Edge labels, F1", scores.Functions.F1, scores.Functions.Gold);
    }

    /// <summary>The figures in the first table of a model's card, by the names of their row and their column.</summary>
    private static Dictionary<string, Dictionary<string, double>> ReadCard(string model)
    {
        string[][] table =
        [
            .. File.ReadLines(Path.Join(Cards, $"{model}.md"))
                .SkipWhile(line => !line.StartsWith('|'))
                .TakeWhile(line => line.StartsWith('|'))
                .Where(line => line.StartsWith("| ", StringComparison.Ordinal))
                .Select(line => line.Split('|', StringSplitOptions.TrimEntries)[1..^1]),
        ];
        string[] columns = table[0][1..];
        return table
            .Skip(1)
            .ToDictionary(row => row[0], row => columns.Zip(row[1..].Select(ParseFigure)).ToDictionary());
    }

    private static double ParseFigure(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
