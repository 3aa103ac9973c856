using Espalier.Parsers.Neural.Decoding;
using Espalier.Transforms.Heads;

namespace Espalier.Tests;

public class FunctionDecoderTests
{
    [Fact]
    public void AFunctionIsUniqueIfItIsFrequentAndNeverRepeatedInAPhrase()
    {
        IEnumerable<Tree> trees =
        [
            .. Enumerable.Repeat(MakeClause("SB", "MO", "OA"), 300),
            .. Enumerable.Repeat(MakeClause("MO", "MO", "DA"), 10),
        ];
        HeadFinder heads = new([.. trees]);

        IEnumerable<string> unique = FunctionDecoder.FindUniqueFunctions(
            trees.Select(tree => HeadOrderedTree.FromTree(heads.MarkHeads(tree)))
        );

        Assert.Equal(["SB", "OA"], unique);
    }

    /// <summary>The words are all alike, so the network cannot know which of two has which function.</summary>
    [Fact]
    public void TwoDependentsDoNotGetTheSameUniqueFunction()
    {
        Tree[] trees =
        [
            .. Enumerable.Repeat(MakeClause("SB", "OA", "DA"), 75),
            .. Enumerable.Repeat(MakeClause("SB", "DA", "OA"), 75),
            .. Enumerable.Repeat(MakeClause("OA", "SB", "DA"), 75),
            .. Enumerable.Repeat(MakeClause("DA", "SB", "OA"), 75),
        ];
        Parser parser = ToyParsers.Train("neural", trees, options: ["epochs=3", "grafting=0"]);

        Tree parse = parser.Parse(trees[0].Sentence);

        // Taken one by one, the likeliest functions of the first two dependents are both SB.
        Assert.Equal(
            ["DA", "HD", "OA", "SB"],
            parse.Constituents.Single().Children.Select(child => child.Function).Order()
        );
    }

    private static Tree MakeClause(params string[] functions)
    {
        TreeDraft draft = new();
        DraftNode clause = draft.AddPhrase("S");
        draft.AddWord(new Token("gibt") { Tag = "VVFIN" }, clause).Function = "HD";
        foreach (string function in functions)
        {
            draft.AddWord(new Token("es") { Tag = "PPER" }, clause).Function = function;
        }

        return draft.ToTree();
    }
}
