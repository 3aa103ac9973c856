using CsCheck;
using Espalier.Learning;
using Espalier.Numerics;
using Espalier.Parsers.EasyFirst;
using Espalier.Transforms;

namespace Espalier.Tests;

public class EasyFirstTests
{
    private static readonly Templates Large = EasyTemplates.Compile(EasyTemplates.Named("large"));
    private static readonly Preparation Preparation = new(RaisesPunctuation: true);

    [Theory]
    [InlineData("eager")]
    [InlineData("lazy")]
    [InlineData("barrier")]
    public void AnyOfTheOraclesActionsAreLegalAndRebuildAnyTree(string patience) =>
        RandomTrees.Any.Holds(tree => Follow([tree], Enum.Parse<Patience>(patience, ignoreCase: true)), count: 500);

    [Fact]
    public void OnARealTreebankWaitingLongerSwapsLess()
    {
        int[] swaps =
        [
            .. Enum.GetValues<Patience>().Select(patience => Follow(Data.Trees("alpino/dev.export"), patience)),
        ];

        Assert.True(swaps[0] > swaps[1] && swaps[1] > swaps[2], string.Join(' ', swaps));
    }

    [Fact]
    public void CachedScoresEqualFreshOnesAndAnyWeightsEndInATree() =>
        Gen.Select(RandomTrees.Plain, Gen.ULong)
            .Holds(
                test =>
                {
                    (Tree tree, Rng rng) = (Prepare(test.Item1), new(test.Item2));
                    Grammar grammar = Grammar.Of([tree], retags: rng.Chance(0.5));
                    Agenda agenda = new(grammar, Large, WeightTable.AdaGrad(grammar.Steps.Length));
                    for (int round = 0; round < 3; round++)
                    {
                        // The first rounds leave random weights on the features that the last one meets.
                        agenda.Start(tree.Sentence, new([tree.Sentence], 1));
                        for (int steps = 0; !agenda.Row.IsFinished; steps++)
                        {
                            (int[][] cached, Choice best) = (Scores(agenda), agenda.Best);
                            agenda.ScoreAll();
                            Assert.Equal(Scores(agenda), cached);
                            Assert.Equal(cached.Max(row => row.Max()), best.Score);
                            Assert.InRange(best.Score, Agenda.Forbidden / 2, int.MaxValue);
                            Assert.InRange(steps, 0, Parsers.Engine.StepLimit(tree.Length));
                            Slots(agenda)
                                .ForEach(slot =>
                                    agenda.Update(slot, rng.Next(grammar.Steps.Length), rng.Chance(0.5) ? 1 : -1)
                                );
                            agenda.ScoreAll();
                            agenda.Perform(agenda.Best.Slot, agenda.Best.Action);
                        }
                    }

                    Assert.Equal(
                        Samples.Words(tree),
                        Samples.Words(Preparation.Undo(agenda.Row.Build(new Draft(tree.Sentence), _ => true)))
                    );
                },
                count: 60
            );

    [Fact]
    public unsafe void AdaGradsStepsShrinkWithTheRootOfTheirNumber()
    {
        (WeightTable table, uint key, AlignedBuffer<int> scores) = (WeightTable.AdaGrad(2), 7, new(64));
        foreach ((int @class, int sign) in new[] { (0, 1), (0, 1), (0, -1), (0, 1), (1, -1) })
        {
            table.Update(&key, 1, @class, sign);
        }

        table.Score(&key, 1, scores.Pointer);
        Assert.Equal([64 + 45 - 37 + 32, -64], scores.Span[..2].ToArray());
    }

    [Fact]
    public void TrainedProjectiveItBuildsNoCrossingBranches()
    {
        Parser parser = ToyParsers.Train("easyfirst", ToyTreebank.Make(100), options: "projective=yes");
        Evaluation.Scores scores = Evaluation.Scores.Of(
            ToyTreebank.Make(30, 2),
            ToyTreebank.Make(30, 2).Select(tree => parser.Parse(tree.Sentence))
        );

        Assert.Equal(0, scores.Discontinuous.Parsed);
        Assert.InRange(scores.Brackets.F1, 70, 95);
    }

    private static Tree Prepare(Tree tree) =>
        EasyFirstFamily.Prepare(tree, Preparation, new HeadFinder([tree]), projective: false);

    private static List<int> Slots(Agenda agenda)
    {
        List<int> slots = [agenda.Row.Next(0)];
        while (agenda.Row.Next(slots[^1]) is not 0 and var next)
        {
            slots.Add(next);
        }

        return slots;
    }

    private static int[][] Scores(Agenda agenda) => [.. Slots(agenda).Select(slot => agenda.ScoresAt(slot).ToArray())];

    /// <summary>Takes right actions at random until the trees are built, and returns the number of swaps.</summary>
    private static int Follow(Tree[] trees, Patience patience)
    {
        Tree[] prepared = [.. trees.Select(Prepare)];
        (Grammar grammar, Rng rng, int swaps) = (Grammar.Of(prepared, retags: false), new(1), 0);
        Agenda agenda = new(grammar, Large, new WeightTable(grammar.Steps.Length));
        int[] actions = new int[2];
        foreach (Tree tree in prepared)
        {
            agenda.Start(tree.Sentence, new([], 1));
            for (Oracle oracle = new(grammar, agenda.Row, tree, patience); !agenda.Row.IsFinished;)
            {
                (int Slot, int Action)[] right =
                [
                    .. Slots(agenda)
                        .SelectMany(slot =>
                            actions[..oracle.ActionsAt(slot, actions)].Select(action => (slot, action))
                        ),
                ];
                Assert.All(right, choice => Assert.Equal(0, agenda.ScoresAt(choice.Slot)[choice.Action]));
                (int slot, int action) = right[rng.Next(right.Length)];
                swaps += action == (int)StepKind.Swap ? 1 : 0;
                oracle.Follow(slot, action);
                agenda.Perform(slot, action);
            }

            Assert.Equal(
                Samples.Show(Preparation.Undo(new Draft(tree))),
                Samples.Show(Preparation.Undo(agenda.Row.Build(new Draft(tree.Sentence), _ => false)))
            );
        }

        return swaps;
    }
}
