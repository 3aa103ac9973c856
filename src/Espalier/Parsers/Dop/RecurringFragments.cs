using System.Numerics;

namespace Espalier.Parsers.Dop;

/// <summary>
/// The fragments of Double-DOP (Sangati and Zuidema 2011): the largest that any two places of the treebank have in
/// common, and every single rule, so that the grammar covers what the treebank does.
/// </summary>
internal sealed class RecurringFragments
{
    private const int Unseen = -1;
    private const int Several = -2;

    private readonly Pieces subtrees;
    private readonly Piece[] all;

    // For each subtree: the rule and the side that it stands under, if that is always the same.
    private readonly int[] contexts;

    private RecurringFragments(Pieces subtrees)
    {
        (this.subtrees, all, contexts) = (subtrees, [.. subtrees.All], new int[subtrees.Count]);
        Array.Fill(contexts, Unseen);
        foreach (Piece parent in all)
        {
            foreach (
                (int child, int context) in (ReadOnlySpan<(int, int)>)
                    [(parent.Left, 2 * parent.Rule), (parent.Right, (2 * parent.Rule) + 1)]
            )
            {
                if (child != Piece.Open)
                {
                    contexts[child] = contexts[child] == Unseen || contexts[child] == context ? context : Several;
                }
            }
        }
    }

    /// <summary>
    /// The fragments with their counts, and with a count of zero the pieces that are only parts of them.
    /// </summary>
    /// <param name="subtrees">All subtrees of the treebank.</param>
    /// <param name="training">For its threads.</param>
    /// <param name="shares">For each fragment, its count if each node divides one among the fragments it has.</param>
    public static Pieces Find(Pieces subtrees, Training training, out float[] shares)
    {
        RecurringFragments finder = new(subtrees);
        IEnumerable<int> numbers = Enumerable.Range(0, subtrees.Count);
        int[][] groups = [.. numbers.GroupBy(number => subtrees[number].Rule).Select(group => group.ToArray())];
        Pieces found = new();
        HashSet<int> fragments =
        [
            .. groups.Select(group => found.Add(new(subtrees[group[0]].Rule, Piece.Open, Piece.Open))),
        ];
        foreach (
            List<(int A, int B)> pairs in training.Map(groups, group => finder.PairsIn(group, training.Cancellation))
        )
        {
            fragments.UnionWith(pairs.Select(pair => finder.AddCommon(pair.A, pair.B, found)));
        }

        shares = finder.Count(found, fragments);
        return found;
    }

    /// <summary>Among subtrees with one rule at the top, a pair for each different largest common fragment.</summary>
    private List<(int, int)> PairsIn(int[] group, CancellationToken cancellation)
    {
        List<(int, int)> pairs = [];
        HashSet<ulong> seen = [];
        Span<ulong> recent = stackalloc ulong[256];
        (int Number, int Context, int LeftRule, int RightRule)[] members =
        [
            .. group.Select(number => (number, contexts[number], RuleOf(all[number].Left), RuleOf(all[number].Right))),
        ];
        for (int i = 0; i < members.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            (int a, int context, int leftRule, int rightRule) = members[i];
            foreach ((int b, int other, int left, int right) in members.AsSpan(subtrees.Counts[a] > 1 ? i : i + 1))
            {
                // Under the same parent, the fragment is part of a larger one. With other children, it is just a rule.
                if (
                    (context < 0 || context != other)
                    && (left == leftRule || right == rightRule)
                    && HashCommon(a, b) is var hash
                    && recent[(int)(hash >> 56)] != hash
                    && seen.Add(recent[(int)(hash >> 56)] = hash)
                )
                {
                    pairs.Add((a, b));
                }
            }
        }

        return pairs;
    }

    private int RuleOf(int subtree) => subtree == Piece.Open ? int.MinValue : all[subtree].Rule;

    private ulong HashCommon(int a, int b)
    {
        if (a == Piece.Open || all[a].Rule != all[b].Rule)
        {
            return 0;
        }

        ulong hash = ((uint)all[a].Rule + (1UL << 32) + HashCommon(all[a].Left, all[b].Left)) * 0x9E3779B97F4A7C15;
        hash = (BitOperations.RotateLeft(hash, 29) + HashCommon(all[a].Right, all[b].Right)) * 0xBF58476D1CE4E5B9;
        return hash ^ (hash >> 32);
    }

    private int AddCommon(int a, int b, Pieces found) =>
        a == Piece.Open || all[a].Rule != all[b].Rule
            ? Piece.Open
            : found.Add(
                new(
                    all[a].Rule,
                    AddCommon(all[a].Left, all[b].Left, found),
                    AddCommon(all[a].Right, all[b].Right, found)
                )
            );

    /// <summary>From the bottom up, the pieces that fit a subtree are made of those that fit its children.</summary>
    private float[] Count(Pieces found, HashSet<int> fragments)
    {
        HashSet<(int, int)> beginnings = [.. found.All.ToArray().Select(piece => (piece.Rule, piece.Left))];
        double[] shares = new double[found.Count];
        int[][] fitting = new int[all.Length][];
        int[] Fitting(int subtree) => subtree == Piece.Open ? [Piece.Open] : fitting[subtree];
        foreach ((int number, Piece subtree) in all.Index())
        {
            List<int> own = [];
            foreach (int left in Fitting(subtree.Left).Where(left => beginnings.Contains((subtree.Rule, left))))
            {
                foreach (int right in Fitting(subtree.Right))
                {
                    if (found.TryFind(new(subtree.Rule, left, right), out int piece))
                    {
                        own.Add(piece);
                    }
                }
            }

            fitting[number] = [Piece.Open, .. own];
            own.RemoveAll(piece => !fragments.Contains(piece));
            foreach (int fragment in own)
            {
                found.Counts[fragment] += subtrees.Counts[number];
                shares[fragment] += (double)subtrees.Counts[number] / own.Count;
            }
        }

        return [.. shares.Select(share => (float)share)];
    }
}
