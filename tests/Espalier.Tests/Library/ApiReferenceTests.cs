namespace Espalier.Tests;

/// <summary>The page docs/api.md is made from the doc comments of the public types.</summary>
public class ApiReferenceTests
{
    private const string RewriteVariable = "ESPALIER_REWRITE_API";

    [Fact]
    public void TheReferenceIsThatOfTheDocComments()
    {
        string path = Path.Join(TestData.Repository, "docs", "api.md");
        string expected = new ApiReference(Directory.GetFiles(AppContext.BaseDirectory, "Espalier*.xml")).Render();
        if (Environment.GetEnvironmentVariable(RewriteVariable) is not null)
        {
            File.WriteAllText(path, expected);
        }

        Assert.Contains(
            "`Tree Parse(Sentence sentence, ParseOptions? options = null)`",
            expected,
            StringComparison.Ordinal
        );
        Assert.True(
            File.ReadAllText(path).ReplaceLineEndings("\n") == expected,
            $"docs/api.md is out of date; run this test with {RewriteVariable}=1"
        );
    }
}
