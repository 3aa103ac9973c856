using Espalier.Cli.Options;

namespace Espalier.Tests;

/// <summary>Each built-in model gives the sentences in the folder models/everyday their structure.</summary>
public class EverydayTests
{
    private const int SentenceCount = 100;
    private const int RequiredPasses = 90;
    private const string Header = "kind\tsentence\tstructure";
    private const string QuerySeparator = " ;; ";
    private const string Negation = "NOT ";

    private static readonly QueryOptions Tregex = new() { Syntax = QuerySyntax.Tregex };

    /// <summary>The models that are checked. A name such as en-large starts with the model's language.</summary>
    private static readonly string[] ModelNames = [.. ModelResolver.BuiltInNames];

    public static TheoryData<string> Models => [.. ModelNames];

    public static TheoryData<string> Languages => [.. ModelNames.Select(LanguageOf).Distinct()];

    [Theory]
    [MemberData(nameof(Languages))]
    public void AFileHasDistinctSentencesWhoseQueriesCompile(string language)
    {
        Row[] rows = ReadRows(language);

        Assert.Equal(SentenceCount, rows.Length);
        Assert.Distinct(rows.Select(row => row.Text), StringComparer.OrdinalIgnoreCase);
        Assert.All(rows, row => Assert.Contains(row.Conditions, condition => condition.MustHit));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void AModelGivesEverydaySentencesTheirStructure(string model)
    {
        Parser parser = ModelResolver.LoadParser(model);
        Row[] rows = ReadRows(LanguageOf(model));
        ITestOutputHelper output = TestContext.Current.TestOutputHelper;

        int passes = 0;
        foreach (Row row in rows)
        {
            Tree[] trees = [.. parser.Parse(row.Text)];
            string[] faults = FindFaults(row, trees);
            if (faults.Length == 0)
            {
                passes++;
                continue;
            }

            output.WriteLine($"{row.Kind}: {row.Text}");
            output.WriteLine(string.Join('\n', faults));
            output.WriteLine(string.Join('\n', trees.Select(tree => tree.Draw())));
        }

        string summary = $"The model {model} passes {passes} of {rows.Length} sentences.";
        output.WriteLine(summary);
        Assert.True(passes >= RequiredPasses, summary);
    }

    private static string LanguageOf(string model) => model.Split('-')[0];

    /// <summary>What is wrong with the trees that a model gave for the text of a row.</summary>
    private static string[] FindFaults(Row row, Tree[] trees)
    {
        if (trees.Length != 1)
        {
            return [$"The text was cut into {trees.Length} sentences."];
        }

        return
        [
            .. row
                .Conditions.Where(condition => !condition.HoldsIn(trees[0]))
                .Select(condition => $"{(condition.MustHit ? "No hit" : "A forbidden hit")}: {condition.Query}"),
        ];
    }

    /// <summary>The rows of a language's file, with their queries compiled.</summary>
    private static Row[] ReadRows(string language)
    {
        string[] lines = File.ReadAllLines(Path.Join(TestData.Repository, "models", "everyday", $"{language}.tsv"));
        Assert.Equal(Header, lines[0]);
        return [.. lines.Skip(1).Select(ReadRow)];
    }

    private static Row ReadRow(string line)
    {
        string[] columns = line.Split('\t');
        Assert.True(columns.Length == 3, $"A row must have three columns: {line}");
        return new Row(columns[0], columns[1], [.. columns[2].Split(QuerySeparator).Select(ReadCondition)]);
    }

    private static Condition ReadCondition(string text)
    {
        bool isNegated = text.StartsWith(Negation, StringComparison.Ordinal);
        string pattern = isNegated ? text[Negation.Length..] : text;
        return new Condition(Query.Parse(pattern, Tregex), MustHit: !isNegated);
    }

    private sealed record Row(string Kind, string Text, Condition[] Conditions);

    private sealed record Condition(Query Query, bool MustHit)
    {
        public bool HoldsIn(Tree tree)
        {
            bool hasHit = Query.Find(tree).Count > 0;
            return hasHit == MustHit;
        }
    }
}
