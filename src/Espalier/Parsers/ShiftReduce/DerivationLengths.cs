using Espalier.Transforms;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>How long a treebank's derivations are in one transition system, as in Table 6 of the GAP paper.</summary>
/// <param name="System">The name of the system.</param>
/// <param name="Longest">The most actions for one sentence, without FINISH.</param>
/// <param name="Reorderings">The number of actions that gap, swap or skip.</param>
/// <param name="LongestRun">The most elements passed over in one go.</param>
/// <param name="PerWord">Actions for each word.</param>
internal sealed record DerivationLengths(string System, int Longest, long Reorderings, int LongestRun, double PerWord)
{
    public static IEnumerable<DerivationLengths> Of(IReadOnlyList<Tree> trees)
    {
        (HeadFinder heads, Preparation preparation, Reordering left) = (
            new(trees),
            Preparation.For(trees),
            Reordering.Named("left")!
        );
        Tree[] binary =
        [
            .. trees.Select(tree => new Binarizer { Horizontal = 0 }.Apply(preparation.Apply(tree, heads))),
        ];
        (string Name, Func<Tree, List<Move>> Oracle)[] systems =
        [
            ("gap", tree => GapSystem.Oracle(tree, isCompound: false)),
            ("cgap", tree => GapSystem.Oracle(tree, isCompound: true)),
            ("swap", tree => QueueSystem.Oracle(left.Order(tree), QueueSystem.BySingleSwaps)[..^1]),
            ("swap-i", tree => QueueSystem.Oracle(left.Order(tree), QueueSystem.ByOneSwap)[..^1]),
            ("skipshift-i", tree => QueueSystem.Oracle(left.Order(tree), QueueSystem.BySkipping)[..^1]),
        ];
        foreach ((string name, Func<Tree, List<Move>> oracle) in systems)
        {
            (int longest, long all, long reorderings, int run, int longestRun) = (0, 0, 0, 0, 0);
            foreach (List<Move> moves in binary.Select(oracle))
            {
                (longest, all) = (Math.Max(longest, moves.Count), all + moves.Count);
                foreach (Move move in moves)
                {
                    run = !move.Reorders ? 0 : move.Count + (move.Kind == MoveKind.SkipShift ? 0 : run);
                    (reorderings, longestRun) = (reorderings + (move.Reorders ? 1 : 0), Math.Max(longestRun, run));
                }
            }

            yield return new(
                name,
                longest,
                reorderings,
                longestRun,
                (double)all / Math.Max(1, trees.Sum(tree => (long)tree.Length))
            );
        }
    }
}
