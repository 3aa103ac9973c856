using CsCheck;
using Espalier.Parsers.Neural;
using Espalier.Parsers.Neural.Decoding;

namespace Espalier.Tests;

public class CrossingArcsTests
{
    [Fact]
    public void AFrontedObjectCrossesTheFiniteVerb()
    {
        // Darüber muss nachgedacht werden: the first word depends on the third.
        int[] heads = [2, 1, 3, 1];

        Assert.Equal(1, CrossingArcs.Count(heads, [false, false, false, false]));
    }

    [Fact]
    public void PunctuationUnderTheRootCrossesNothing()
    {
        int[] heads = [2, 1, 2];

        Assert.Equal(0, CrossingArcs.Count(heads, [false, true, false]));
        Assert.Equal(1, CrossingArcs.Count(heads, [false, false, false]));
    }

    [Fact]
    public void TheCountIsThatOfTheDefinition() =>
        Gen.Int[1, 7]
            .SelectMany(length => Gen.Select(Gen.Int[0, length - 1].Array[length], Gen.Bool.Array[length]))
            .Where((heads, _) => Pointers.FormTree(heads))
            .Holds(
                tree =>
                    Assert.Equal(CountByDefinition(tree.Item1, tree.Item2), CrossingArcs.Count(tree.Item1, tree.Item2)),
                count: 2000
            );

    private static int CountByDefinition(int[] heads, bool[] isPunctuation)
    {
        bool Dominates(int head, int word) => word == head || (heads[word] != word && Dominates(head, heads[word]));
        bool IsUnderArc(int dependent, int word) => (word - dependent) * (word - heads[dependent]) < 0;
        int[] words = [.. Enumerable.Range(0, heads.Length).Where(word => !isPunctuation[word])];
        return words.Count(dependent =>
            words.Any(word => IsUnderArc(dependent, word) && !Dominates(heads[dependent], word))
        );
    }
}
