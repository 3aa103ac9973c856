using Espalier.Learning;
using Espalier.Models;
using Espalier.Numerics;
using Espalier.Transforms;

namespace Espalier.Parsers.EasyFirst;

/// <summary>
/// EaFi (Versley 2014), and its training: AdaGrad on the first action that leaves the way to the gold tree.
/// </summary>
internal sealed class EasyFirstFamily() : Family("easyfirst", "greedy, the easiest action first, with swaps (EaFi)")
{
    private static readonly Setting Features = Setting.Choice(
        "features",
        "The feature templates; each set includes those before it",
        "basic",
        "medium",
        "large"
    );
    private static readonly Setting Swapping = Setting.Choice(
        "oracle",
        "How long the oracle waits before it swaps",
        "eager",
        "lazy",
        "barrier"
    );
    private static readonly Setting Update = Setting.Choice(
        "update",
        "Where learning corrects: at the first error, or at every one",
        "early",
        "all"
    );
    private static readonly Setting Retag = Setting.YesOrNo("retag", "Whether the parser may correct its tagger");
    private static readonly Setting Transforms = Setting.YesOrNo(
        "transforms",
        "Whether to learn from trees with NPs in PPs and lowered parentheticals, and undo that in the output"
    );
    private static readonly Setting Projective = Setting.YesOrNo(
        "projective",
        "Whether to learn from trees whose crossing branches are removed"
    );

    public override IReadOnlyList<(Setting Setting, string Best, string? Paper)> Defaults { get; } =
    [
        (Setting.Epochs, "10", "15"),
        (Setting.Seed, "1", null),
        (Features, "large", null),
        (Swapping, "barrier", null),
        (Update, "all", "early"),
        (Setting.Margin, "10", "0"),
        (Retag, "no", null),
        (Transforms, "yes", null),
        (Projective, "no", null),
        (Setting.Tags, "both", "gold"),
        (Setting.Prune, "1", null),
        (Setting.Clusters, "", null),
        (Setting.HeadRules, "", null),
    ];

    /// <summary>Prepares a tree. A unary phrase over one of the same label goes, as in the paper.</summary>
    public static Tree Prepare(Tree tree, Preparation preparation, HeadFinder heads, bool projective)
    {
        Tree prepared = preparation.ApplyKeepingChains(tree, heads);
        Draft draft = new(prepared = projective ? Uncrossing.RaiseNodes(prepared) : prepared);
        foreach (
            Node phrase in prepared.Constituents.Where(phrase =>
                phrase.Parent is { Children.Length: 1 } parent && parent.Label == phrase.Label
            )
        )
        {
            draft[phrase].IsRemoved = true;
        }

        return draft.ToTree();
    }

    public override Engine Load(ModelReader reader) => EasyFirstEngine.Load(reader);

    public override Engine Train(Training training)
    {
        (Settings settings, HeadFinder heads, Preparation preparation) = (
            training.Settings,
            training.Heads,
            training.Preparation
        );
        Tree[] trees = training.Map(
            training.Trees,
            tree =>
                Prepare(
                    settings.IsOn(Transforms) ? EasyFirstEngine.Transform(tree) : tree,
                    preparation,
                    heads,
                    settings.IsOn(Projective)
                )
        );
        Grammar grammar = Grammar.Of(trees, settings.IsOn(Retag));
        (string[] source, WeightTable weights, Vocabulary vocabulary) = (
            training.WithClusters(EasyTemplates.Named(settings[Features])),
            WeightTable.AdaGrad(grammar.Steps.Length),
            new(training.Sentences, atLeast: 2, training.Clusters)
        );
        (Tagger tagger, Sentence[][] analyses) = training.TrainTagger();
        (Agenda agenda, Rng rng) = (new(grammar, EasyTemplates.Compile(source), weights), Rng.For(training.Seed, -1));
        (Patience patience, int margin, bool stopsEarly) = (
            Enum.Parse<Patience>(settings[Swapping], ignoreCase: true),
            (int)(settings.Whole(Setting.Margin) * weights.Scale),
            settings[Update] == "early"
        );

        bool Learn(int example, int epoch)
        {
            // Input often has no lemmas, so the parser must not come to depend on them.
            Sentence sentence = analyses[example][(example + epoch) % analyses[example].Length];
            agenda.Start(rng.Chance(0.75) ? sentence.WithoutLemmas() : sentence, vocabulary);
            bool isRight = EasyFirstFamily.Learn(
                agenda,
                new Oracle(grammar, agenda.Row, trees[example], patience),
                margin,
                stopsEarly
            );
            weights.Tick();
            return isRight;
        }

        return training.KeepBestEpoch(
            epoch =>
                Training.ShareRight(
                    training.Shuffled(trees.Length, epoch, rng).Select(example => Learn(example, epoch))
                ),
            () =>
                new EasyFirstEngine(
                    tagger,
                    preparation,
                    settings.IsOn(Transforms),
                    vocabulary,
                    grammar,
                    source,
                    weights.Averaged(settings.Real(Setting.Prune))
                )
        );
    }

    /// <summary>Parses toward the gold tree, and says whether no correction was needed.</summary>
    private static bool Learn(Agenda agenda, Oracle oracle, int margin, bool stopsEarly)
    {
        bool isRight = true;
        while (!agenda.Row.IsFinished)
        {
            (Choice right, Choice wrong) = BestOfEach(agenda, oracle);
            if (
                wrong.Score + margin >= right.Score
                && wrong.Score > Agenda.Forbidden / 2
                && right.Score > Agenda.Forbidden / 2
            )
            {
                agenda.Update(right.Slot, right.Action, 1);
                agenda.Update(wrong.Slot, wrong.Action, -1);
                isRight &= wrong.Score < right.Score;
                if (stopsEarly && !isRight)
                {
                    break;
                }

                agenda.ScoreAll();
            }

            oracle.Follow(right.Slot, right.Action);
            agenda.Perform(right.Slot, right.Action);
        }

        return isRight;
    }

    /// <summary>The best of the right actions, and the best of all others.</summary>
    private static unsafe (Choice Right, Choice Wrong) BestOfEach(Agenda agenda, Oracle oracle)
    {
        (Choice right, Choice wrong) = (new(int.MinValue, 0, 0), new(int.MinValue, 0, 0));
        Span<int> actions = stackalloc int[2],
            held = stackalloc int[2];
        for (int slot = agenda.Row.Next(0); slot != 0; slot = agenda.Row.Next(slot))
        {
            Span<int> scores = agenda.ScoresAt(slot);
            int count = oracle.ActionsAt(slot, actions);
            for (int i = 0; i < count; i++)
            {
                right = scores[actions[i]] > right.Score ? new Choice(scores[actions[i]], slot, actions[i]) : right;
                (held[i], scores[actions[i]]) = (scores[actions[i]], int.MinValue);
            }

            fixed (int* row = scores)
            {
                int best = RowKernels.Best.ArgMax(row, scores.Length);
                wrong = row[best] > wrong.Score ? new Choice(row[best], slot, best) : wrong;
            }

            for (int i = 0; i < count; i++)
            {
                scores[actions[i]] = held[i];
            }
        }

        return (right, wrong);
    }
}
