using CsCheck;
using Espalier.Learning;
using Espalier.Numerics;
using Espalier.Parsers.Neural;
using Espalier.Transforms;

namespace Espalier.Tests;

public class NeuralTests
{
    public static TheoryData<int> Lanes => KernelTests.Lanes;

    [Fact]
    public void HeadOrderedDependenciesGiveAnyTreeBack() =>
        RandomTrees.Any.Holds(tree => AssertComesBack(tree, new HeadFinder([tree])), count: 500);

    [Fact]
    public void HeadOrderedDependenciesGiveRealTreesBack()
    {
        HeadFinder heads = new(Data.Trees("alpino/dev.export"));
        Assert.All(Data.Trees("alpino/dev.export"), tree => AssertComesBack(tree, heads));
    }

    [Fact]
    public void EdgesAndSiblingsFollowFromHeads()
    {
        int[] targets = new int[4 * 6];

        Assert.True(Pointers.Derive([4, 1, 1, 4, 1, 5], targets, new int[6]));
        Assert.Equal(
            [
                [4, 1, 1, 4, 1, 5],
                [0, 0, 2, 3, 0, 5],
                [0, 4, 2, 3, 4, 5],
                [3, 1, 1, 4, 2, 5],
            ],
            targets.Chunk(6)
        );
        Assert.False(Pointers.Derive([1, 2, 1, 3], targets, new int[6]));
    }

    [Fact]
    public void TheSpanningTreeIsTheBestOfAllTrees() =>
        Gen.Int[1, 5]
            .SelectMany(n => Gen.Int[-20, 0].Array[n].Array[n])
            .Holds(
                scores =>
                {
                    int n = scores.Length;
                    bool IsTree(int[] heads) => Pointers.Derive(heads, new int[4 * n], new int[n]);
                    int Total(int[] heads) =>
                        heads.Select((head, word) => scores[word][head] - (head == word ? 15 : 0)).Sum();
                    IEnumerable<int[]> all = Enumerable
                        .Range(0, (int)Math.Pow(n, n))
                        .Select(code =>
                            Enumerable.Range(0, n).Select(word => code / (int)Math.Pow(n, word) % n).ToArray()
                        );
                    int[] found = SpanningTree.Find(n, (word, head) => scores[word][head] - (head == word ? 15 : 0));

                    Assert.True(IsTree(found));
                    Assert.Equal(all.Where(IsTree).Max(Total), Total(found));
                },
                count: 300
            );

    /// <summary>Along the gradient of one parameter at a time, the loss must change as that gradient says.</summary>
    [Theory]
    [MemberData(nameof(Lanes))]
    public void GradientsAgreeWithFiniteDifferences(int lanes)
    {
        Tree[] trees = [.. ToyTreebank.Make(3).OrderByDescending(tree => tree.Length)];
        HeadOrderedTree[] encoded = [.. trees.Select(new HeadFinder(trees).Mark).Select(HeadOrderedTree.Of)];
        Dictionary<string, int> counts = trees
            .SelectMany(Samples.Words)
            .Select(Text.WordForms.Fold)
            .Distinct()
            .ToDictionary(word => word, _ => 3);
        Shape shape = new(
            Lexicon.Of(new Tagset(trees.Select(tree => tree.Sentence)), counts, encoded),
            WordVectors.None,
            Layers: 2,
            Hidden: 64
        );
        Example[] examples =
        [
            .. trees.Zip(encoded, (tree, heads) => new Example(tree.Sentence, heads, shape.Lexicon, counts)),
        ];
        (Parameters parameters, Machine machine) = (
            new(shape, new Rng(1)),
            new(threads: 2, KernelTests.KernelsOf(lanes))
        );
        double Loss() => new TrainingPass(shape, parameters.Layers, machine, dropout: 0.2, examples, new Rng(2)).Run();

        Loss();
        (float[] gradient, float[] start, int first) = (parameters.Gradient.ToArray(), parameters.Values.ToArray(), 0);
        foreach (int size in parameters.All.Select(parameter => parameter.Value.Rows * parameter.Value.Columns))
        {
            double norm = Math.Sqrt(gradient.Skip(first).Take(size).Sum(g => (double)g * g));
            double LossAfter(double step)
            {
                start.CopyTo(parameters.Values);
                for (int i = first; i < first + size; i++)
                {
                    parameters.Values[i] += (float)(step * gradient[i] / norm);
                }

                return Loss();
            }

            Assert.InRange(norm, 1e-3, 1e4);
            Assert.Equal(1, (LossAfter(0.005) - LossAfter(-0.005)) / 0.01 / norm, 0.02);
            first += size;
        }
    }

    [Fact]
    public void TheOutputHasMorphologyFunctionsAndConfidences()
    {
        Tree[] gold = ToyTreebank.Make(20, seed: 5),
            parses = [.. gold.Select(tree => ToyParsers.Of("neural").Parse(tree.Sentence.WithoutTags()))];
        Evaluation.Scores scores = Evaluation.Scores.Of(gold, parses);

        Assert.InRange(scores.Functions.F1, 95, 100);
        Assert.InRange(scores.Morphology.Recall, 95, 100);
        Assert.All(
            parses,
            tree =>
                Assert.All(
                    tree.Constituents.Select(phrase => phrase.Confidence).Append(tree.Confidence),
                    confidence => Assert.InRange(confidence.Value, 0, 1)
                )
        );
        Assert.True(
            ToyParsers.Of("neural").Parse(Samples.Sentence("gesehen dem . hat hat der an")).Confidence
                < parses.Average(tree => tree.Confidence)
        );
    }

    [Fact]
    public void CalibrationFindsTheRateAtWhichPhrasesAreRight()
    {
        double[] Doubts(double logit) => [1, logit, 0, 0, 0, 0, 0];
        Calibration fitted = Calibration.Fit([
            .. Enumerable
                .Range(0, 2000)
                .Select(i => (new[] { (Doubts(3), i % 10 < 8), (Doubts(-1), i % 10 < 1) }, i % 10 < 1)),
        ]);

        Assert.Equal(0.8, fitted.Phrase(Doubts(3)), 0.02);
        Assert.Equal(0.1, fitted.Phrase(Doubts(-1)), 0.02);
        Assert.Equal(0.1, fitted.Tree([0.8, 0.1]), 0.02);
    }

    [Fact]
    public void AGraftedTreeIsAnotherSentenceOfTheLanguage()
    {
        Tree[] trees = [.. ToyTreebank.Make(30).Select(new HeadFinder(ToyTreebank.Make(30)).Mark)];
        (Grafter grafter, Rng rng) = (new(trees), new(1));
        Tree[] grafted = [.. trees.Select(tree => grafter.Graft(tree, rng))];
        static IEnumerable<string> Rules(Tree[] trees) =>
            trees
                .SelectMany(tree => tree.Nodes)
                .Select(node =>
                    $"{node.Label} > {string.Join(' ', node.Children.Select(child => $"{child.Label} {child.Function} {child.IsHead}"))}"
                );

        Assert.InRange(grafted.Count(tree => trees.All(old => Samples.Show(old) != Samples.Show(tree))), 15, 30);
        Assert.Subset(Rules(trees).ToHashSet(), Rules(grafted).ToHashSet());
    }

    [Fact]
    public void ASentenceBeyondTheLimitIsParsedInPiecesAndCounted()
    {
        Tree tree = ToyParsers
            .Of("neural")
            .Parse(new Sentence(ToyTreebank.Make(150).SelectMany(tree => tree.Sentence.Tokens).Take(1001), "long"));

        Assert.Equal((1001, "long", true), (tree.Length, tree.Sentence.Id, tree.IsFallback));
        Assert.NotEmpty(tree.Constituents);
    }

    private static void AssertComesBack(Tree tree, HeadFinder heads)
    {
        static string Edges(Tree tree) => string.Join(' ', tree.Nodes.Select(node => node.Function));
        Tree back = HeadOrderedTree.Of(heads.Mark(tree)).Build(new Draft(tree.Sentence)).ToTree();

        Assert.Equal((Samples.Show(tree), Edges(tree)), (Samples.Show(back), Edges(back)));
    }
}
