using Espalier.Learning;
using Espalier.Numerics;
using Espalier.Parsers.Charts;
using Espalier.Parsers.PseudoProjective;
using Espalier.Parsers.PseudoProjective.Latent;
using Espalier.Parsers.PseudoProjective.Lexicalized;
using Espalier.Transforms;

namespace Espalier.Tests;

public class PseudoProjectiveTests
{
    private static readonly Tree[] Trees =
    [
        .. Forests.Ambiguous(1, 80).Select(Uncrossing.RaiseNodes).SelectMany(tree => Forests.Binarized([tree])),
    ];

    [Fact]
    public void WithoutSmoothingEmNeverLowersTheLikelihood()
    {
        LatentTrainer trainer = Trainer(default);
        trainer.Split(new Rng(1));
        trainer.Split(new Rng(2));
        double[] likelihoods = [.. Enumerable.Range(0, 60).Select(_ => trainer.Step())];

        Assert.All(likelihoods.Zip(likelihoods.Skip(1)), pair => Assert.True(pair.Second > pair.First - 1e-3));
        Assert.True(likelihoods[^1] > likelihoods[0] + 10);
    }

    [Fact]
    public void TheRulesOfEachStateSumToOne()
    {
        LatentGrammar grammar = Trained();
        Layout layout = grammar.Layout;
        double[] sums =
        [
            .. layout
                .Blocks.Zip(layout.Backbone.Rules)
                .SelectMany(
                    pair => Enumerable.Range(0, pair.First.Parents),
                    (pair, state) =>
                        (
                            Key: (pair.Second.Parent, state),
                            Sum: grammar
                                .Rules.Skip(pair.First.Start + (state * pair.First.Slab))
                                .Take(pair.First.Slab)
                                .Sum()
                        )
                )
                .AggregateBy(rule => rule.Key, 0.0, (sum, rule) => sum + rule.Sum)
                .Select(pair => pair.Value),
        ];

        Assert.InRange(sums.Length, layout.Backbone.PhraseCount + 1, int.MaxValue);
        Assert.All(sums, sum => Assert.Equal(1, sum, 1e-4));
    }

    [Fact]
    public void InsideScoresAreThoseOfBruteForce()
    {
        LatentGrammar grammar = Trained();
        Backbone backbone = grammar.Layout.Backbone;
        foreach (Tree tree in Trees.Where(tree => tree.Length <= 3).Take(4))
        {
            TagChoice[][] words = [.. tree.Sentence.Tokens.Select(token => backbone.ChoicesOf(token.Word, null))];
            (CoarseChart coarse, Hypergraph forest) = ForestOf(backbone, words);
            LatentGrammar plain = new(LatentCounts.Of(backbone), new(backbone), default);

            Assert.Equal(Math.Log(BruteForce(plain, words, 0, 0, 0, words.Length)), coarse.LogProbability, 1e-4);
            Assert.Equal(
                Math.Log(BruteForce(grammar, words, 0, 0, 0, words.Length)),
                Inside(grammar, forest, new()),
                1e-4
            );
        }
    }

    [Fact]
    public void NothingUnderflowsOn200Words()
    {
        // Each further word of this chain costs a factor of about a thousand, and 1000^-200 is below any double.
        Tree[] trees = Samples.Trees(
            string.Join('\n', Enumerable.Repeat("(X (a 0=a) (b 1=b))", 999).Append("(X (a 0=a) (X (a 1=a) (b 2=b)))"))
        );
        Backbone backbone = Backbone.Of(
            trees,
            [.. trees.Select(tree => tree.Sentence)],
            WordClusters.None,
            false,
            out _
        );
        (CoarseChart coarse, Hypergraph forest) = ForestOf(
            backbone,
            [.. Enumerable.Repeat("a", 199).Append("b").Select(word => backbone.ChoicesOf(word, word))]
        );
        (LatentGrammar grammar, LatentChart chart) = (
            new(LatentCounts.Of(backbone).Split(new Rng(1), 0), new(backbone), default),
            new()
        );
        double[] posteriors = new double[forest.Edges.Length];

        Assert.Equal(198 * Math.Log(1 / 1001.0), coarse.LogProbability, 0.1);
        Assert.Equal(198 * Math.Log(1 / 1001.0), Inside(grammar, forest, chart), 0.1);
        chart.Outside(grammar, forest.Edges, forest.Root, posteriors, []);
        Assert.All(posteriors, posterior => Assert.Equal(1, posterior, 1e-3));
    }

    [Fact]
    public void TheLatentPosteriorsOfOneStateAreThoseOfTheForest()
    {
        Backbone backbone = Trainer(default).Grammar.Layout.Backbone;
        (_, Hypergraph forest) = ForestOf(
            backbone,
            [.. Trees.MaxBy(tree => tree.Length).Sentence.Tokens.Select(token => backbone.ChoicesOf(token.Word, null))]
        );
        (LatentGrammar grammar, LatentChart chart) = (new(LatentCounts.Of(backbone), new(backbone), default), new());
        double[] posteriors = new double[forest.Edges.Length];
        Inside(grammar, forest, chart);
        chart.Outside(grammar, forest.Edges, forest.Root, posteriors, []);

        Forests.AssertClose([.. forest.Posteriors(out _)], posteriors);
    }

    [Fact]
    public void TheLexicalizedParserScoresATreeAsTrainingTellsIt()
    {
        Tree[] trees = Forests.Binarized(
            ToyTreebank.Make(80).Select(tree => Uncrossing.Split(Punctuation.Attach(tree)))
        );
        Backbone backbone = Backbone.Of(
            trees,
            [.. trees.Select(tree => tree.Sentence)],
            WordClusters.None,
            true,
            out Example[] examples
        );
        BackOff.Counter counter = new();
        Array.ForEach(examples, example => LexicalizedModel.Tell(example, backbone, new Story(backbone, counter)));
        (LexicalizedModel model, Story story, Derivations best) = (
            LexicalizedModel.Train(backbone, examples),
            new(backbone, counter.Estimate()),
            new()
        );
        foreach ((Tree tree, Example example) in trees.Zip(examples).Take(20))
        {
            WordCount[] words = [.. example.Entries.Select(entry => backbone.Words.Entries[entry])];
            (_, Hypergraph forest) = ForestOf(
                backbone,
                [
                    .. words.Select(word =>
                        new[] { new TagChoice(word.Tag, word.Count / backbone.Words.CountOfTag(word.Tag)) }
                    ),
                ]
            );
            Assert.True(model.Refine(forest, [.. words.Select(word => word.Word)], 0, 100_000));
            int gold = best.Of(forest)
                .First(derivation =>
                    best.EdgesOf(derivation)
                        .Select(edge => forest.Edges[edge].Rule)
                        .Where(rule => rule >= 0)
                        .Order()
                        .SequenceEqual(example.Edges.Select(edge => edge.Rule).Order())
                );

            Assert.Equal(LexicalizedModel.Tell(example, backbone, story), best.All[gold].Score, 1e-6);
        }
    }

    [Fact]
    public void BackedOffProbabilitiesSumToOne()
    {
        BackOff.Counter counter = new();
        Array.ForEach([0, 0, 1, 2, 0, 3], outcome => counter.Probability(outcome, 0, 7, (ulong)(10 + (outcome % 2))));
        BackOff model = counter.Estimate();

        Assert.All(
            (ulong[])[10, 11, 12],
            context =>
                Assert.Equal(
                    1,
                    Enumerable.Range(0, 5).Sum(outcome => model.Probability(outcome, 0.2, 7, context)),
                    1e-6
                )
        );
        Assert.True(model.Probability(1, 0.2, 7, 11) > model.Probability(1, 0.2, 7, 10));
    }

    [Theory]
    [InlineData("pcfgla transform=lr invalid=keep")]
    [InlineData("pcfgla transform=numbered")]
    [InlineData("lexicalized transform=lr")]
    [InlineData("lexicalized transform=boyd items=5")]
    [InlineData("dop")]
    public void OnlyTheTreebanksLabelsReachTheOutput(string configuration)
    {
        Rng rng = new(3);
        Tree[] trees =
        [
            .. Enumerable.Range(0, 40).Select(_ => RandomTrees.Make(rng, length: 6)),
            .. ToyTreebank.Make(20),
            .. Samples.Trees("(A*L (B~c (x~y 0=a) (z 2=b)) (C* (z 1=c)))"),
        ];
        Parser parser = ToyParsers.Train(configuration.Split(' ')[0], trees, options: configuration.Split(' ')[1..]);

        Assert.Subset(
            trees.SelectMany(tree => tree.Nodes).Select(node => node.Label).ToHashSet(),
            trees
                .SelectMany(tree => parser.ParseKBest(tree.Sentence.WithoutTags(), 3))
                .SelectMany(tree => tree.Nodes)
                .Select(node => node.Label)
                .ToHashSet()
        );
    }

    private static LatentTrainer Trainer(Smoothing smoothing)
    {
        Backbone backbone = Backbone.Of(
            Trees,
            [.. Trees.Select(tree => tree.Sentence)],
            WordClusters.None,
            false,
            out Example[] examples
        );
        return new(backbone, examples, new(backbone), smoothing, new());
    }

    private static LatentGrammar Trained()
    {
        LatentTrainer trainer = Trainer(Smoothing.Usual);
        trainer.Cycle(new Rng(1));
        return trainer.Grammar;
    }

    private static (CoarseChart, Hypergraph) ForestOf(Backbone backbone, TagChoice[][] words)
    {
        CoarseChart chart = new(backbone.Grammar);
        ForestBuilder builder = new(chart);
        Assert.True(chart.Parse(words) && builder.Build(words, 0, int.MaxValue));
        return (chart, builder.Forest);
    }

    /// <summary>With every state of a tag as likely to give a word as the tag is.</summary>
    private static double Inside(LatentGrammar grammar, Hypergraph forest, LatentChart chart)
    {
        chart.Clear(forest.NodeCount, grammar.Layout);
        foreach (Edge edge in forest.Edges.ToArray().Where(edge => edge.IsWord))
        {
            chart.InsideOf(edge.Head)[..grammar.Layout.States[edge.Rule]].Fill((float)Math.Exp(edge.Weight));
        }

        return chart.Inside(grammar, forest.Edges, forest.Root);
    }

    private static double BruteForce(
        LatentGrammar grammar,
        TagChoice[][] words,
        int symbol,
        int state,
        int start,
        int end,
        bool mayBeUnary = true
    )
    {
        double sum =
            end - start == 1 ? words[start].Where(choice => choice.Tag == symbol).Sum(choice => choice.Weight) : 0;
        foreach (
            (Block block, XBarRule rule) in grammar
                .Layout.Blocks.Zip(grammar.Layout.Backbone.Rules)
                .Where(pair => pair.Second.Parent == symbol)
        )
        {
            for (int cell = 0; cell < block.Lefts * block.Rights; cell++)
            {
                (int left, int right) = Math.DivRem(cell, block.Rights);
                double below =
                    rule.Right < 0
                        ? mayBeUnary
                            ? BruteForce(grammar, words, rule.Left, right, start, end, false)
                            : 0
                        : Enumerable
                            .Range(start + 1, end - start - 1)
                            .Sum(middle =>
                                BruteForce(grammar, words, rule.Left, left, start, middle) is > 0 and var first
                                    ? first * BruteForce(grammar, words, rule.Right, right, middle, end)
                                    : 0
                            );
                sum += grammar.Rules[block.Start + (state * block.Slab) + (left * block.Width) + right] * below;
            }
        }

        return sum;
    }
}
