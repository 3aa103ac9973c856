using CsCheck;
using Espalier.Numerics;
using Espalier.Parsers.ShiftReduce;
using Espalier.Transforms;

namespace Espalier.Tests;

public class GapTests
{
    [Fact]
    public void ThePapersExampleHasThePapersDerivation()
    {
        Tree tree = Samples.Tree("(ROOT (NP (PPER 0=Es) (NP (ADJA 3=hinreichender) (NN 4=Spielraum))) (VVFIN 1=bestünde) (ADV 2=somit))");
        Tree prepared = PreparationTests.Prepare(tree, new HeadFinder([tree], HeadRules.Parse("ROOT left VVFIN\nNP right")));

        // The paper's axiom S is our ROOT, and its temporary symbol S: our ROOT|<>.
        Assert.Equal(
            "SH SH SH SH SH RR(NP) GAP GAP RR(NP) GAP RL(ROOT|<>) RR(ROOT)",
            string.Join(' ', GapSystem.Oracle(prepared, isCompound: false)));
        Assert.Equal(
            "SH GHOST SH GHOST SH GHOST SH GHOST SH GHOST GAP0 RR(NP) GAP2 RR(NP) GAP RL(ROOT|<>) GAP0 RR(ROOT)",
            string.Join(' ', GapSystem.Oracle(prepared, isCompound: true)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheOracleIsLegalAndRebuildsAnyTree(bool compound) => RandomTrees.Any.Holds(tree => AssertRebuilds([tree], compound), count: 500);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheOracleIsLegalAndRebuildsEveryTrainingTree(bool compound) => AssertRebuilds(Data.Trees("alpino/train.export"), compound);

    [Fact]
    public void ACompoundDerivationHasFourNMinusTwoActions() =>
        RandomTrees.Any.Holds(tree => Assert.Equal((4 * tree.Length) - 2, GapSystem.Oracle(PreparationTests.Prepare(tree), isCompound: true).Count));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnyLegalActionsEndInATree(bool compound) => Gen.Select(RandomTrees.Plain, RandomTrees.Any, Gen.ULong).Holds(
        test =>
        {
            (Tree training, Tree input, Rng rng, int steps) = (test.Item1, test.Item2, new Rng(test.Item3), 0);
            GapFamily family = new(compound);
            TransitionSystem system = family.CreateSystem(family.Inventory(GapSystem.Oracle(PreparationTests.Prepare(training), compound)));
            Tree tree = new Preparation(true).Undo(Derivations.Run(system, input.Sentence, allowed =>
            {
                steps++;
                return allowed[rng.Next(allowed.Length)];
            }));

            int n = input.Length;
            Assert.Equal(Samples.Words(input), Samples.Words(tree));
            Assert.Equal("ROOT", tree.Root.Label);
            Assert.Subset(training.Constituents.Select(phrase => phrase.Label).ToHashSet(), tree.Constituents.Select(phrase => phrase.Label).ToHashSet());
            Assert.InRange(steps, compound ? (4 * n) - 2 : n, compound ? (4 * n) - 2 : (n * (n + 1) / 2) + n);
        },
        count: 1000);

    [Theory]
    [InlineData("features=baseline", "update=early")]
    [InlineData("features=extended", "update=max-violation")]
    [InlineData("preset=paper", "beam=1")]
    public void EveryConfigurationLearnsTheToyLanguage(string first, string second)
    {
        Parser parser = ToyParsers.Train("gap", ToyTreebank.Make(150), options: [first, second]);
        Tree[] gold = ToyTreebank.Make(40, seed: 2);

        Assert.InRange(Evaluation.Scores.Of(gold, gold.Select(tree => parser.Parse(tree.Sentence))).Discontinuous.F1, 90, 100);
    }

    [Fact]
    public void ASearchStepAllocatesNothing()
    {
        Tree tree = RandomTrees.Make(new Rng(1), length: 40);
        TransitionSystem system = new GapSystem(new GapFamily(false).Inventory(GapSystem.Oracle(PreparationTests.Prepare(tree), false)), false);
        BeamSearch search = new(system, new StateFeatures(GapTemplates.Named("rich")), new Learning.WeightTable(system.Moves.Length));
        long allocated = -1;
        for (int round = 0; round < 2; round++)
        {
            search.Start(tree.Sentence, new([], 1), beam: 8);
            long before = GC.GetAllocatedBytesForCurrentThread();
            while (!search.IsFinished)
            {
                search.Advance();
            }

            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, allocated);
    }

    private static void AssertRebuilds(Tree[] trees, bool compound)
    {
        HeadFinder heads = new(trees);
        List<Move>[] derivations = [.. trees.Select(tree => GapSystem.Oracle(PreparationTests.Prepare(tree, heads), compound))];
        GapFamily family = new(compound);
        TransitionSystem system = family.CreateSystem(family.Inventory(derivations.SelectMany(moves => moves)));
        foreach ((Tree tree, List<Move> derivation) in trees.Zip(derivations))
        {
            Assert.Equal(Samples.Show(tree), Samples.Show(new Preparation(true).Undo(Derivations.Replay(system, tree.Sentence, derivation))));
        }
    }
}
