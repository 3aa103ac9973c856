using Espalier.Numerics;
using Espalier.Parsers.Neural.Training.Data;
using Espalier.Transforms.Heads;

namespace Espalier.Tests;

public class SpeechNoiseTests
{
    private const string Plain = "(ROOT (S (NP (PRP 0=we)) (VP (VBD 1=went) (ADVP (RB 2=home))) (. 3=.)))";
    private const string Unpunctuated = "(ROOT (S (NP (PRP 0=we)) (VP (VBD 1=went) (ADVP (RB 2=home)))))";
    private const string Repaired = "(ROOT (S (EDITED (NP (PRP 0=I))) (NP (PRP 1=I)) (VP (VBD 2=won))))";

    [Fact]
    public void WithoutReparandaInTheTreebankOnlyPunctuationIsLost() =>
        Assert.Equal([Plain, Unpunctuated], DrawVariants(Plain).Order(StringComparer.Ordinal));

    [Theory]
    [InlineData("(S (EDITED (NP (PRP 0=we))) (NP (PRP 1=we)) (VP (VBD 2=went) (ADVP (RB 3=home))))")]
    [InlineData("(S (NP (PRP 0=we)) (EDITED (VBD 1=went)) (VP (VBD 2=went) (ADVP (RB 3=home))))")]
    [InlineData(
        "(S (EDITED (S (NP (PRP 0=we)) (VP (VBD 1=went)))) (NP (PRP 2=we)) (VP (VBD 3=went) (ADVP (RB 4=home))))"
    )]
    public void RepeatedWordsKeepTheirPhrasesUnderAReparandum(string clause) =>
        Assert.Contains($"(ROOT {clause})", DrawVariants(Plain, Repaired));

    private static HashSet<string> DrawVariants(params string[] treebank)
    {
        Tree[] trees = [.. treebank.Select(text => Samples.Tree(text))];
        HeadFinder heads = new(trees);
        SpeechNoise noise = new(rate: 0.9, trees, heads);
        Tree tree = heads.MarkHeads(trees[0]);
        Rng rng = new(1);
        return [.. Enumerable.Range(0, 300).Select(_ => Samples.Show(noise.Apply(tree, rng)))];
    }
}
