using Espalier.Models;
using Espalier.Transforms;

namespace Espalier.Parsers.Dependency;

/// <summary>
/// The labels of ADG's arcs (Versley 2014, section 3.1): a word's spine, and the level of its governor's at which that
/// hangs. Only the most frequent have a number; label 0 stands for all others.
/// </summary>
internal sealed class SpineLabels
{
    public const int Unknown = 0;

    /// <summary>The level of the root's children.</summary>
    private const int RootLevel = -1;

    private static readonly Spine Bare = new([]);

    private readonly (Spine Spine, int Level)[] labels;
    private readonly Dictionary<(Spine, int), int> numbers;

    // For the tags of a word and of its governor, the most frequent spine and category of the parent.
    private readonly Dictionary<(string Tag, string Governor), (Spine Spine, string Parent)> usual;

    private SpineLabels((Spine, int)[] labels, IEnumerable<KeyValuePair<(string, string), (Spine, string)>> usual)
    {
        (this.labels, this.usual) = (labels, new(usual.DistinctBy(pair => pair.Key)));
        numbers = labels.Skip(1).Numbered(from: 1);
    }

    public int Count => labels.Length;

    public static SpineLabels Of(IReadOnlyList<(Sentence Sentence, HeadOrderedTree Tree)> trees, int most)
    {
        var words = trees.SelectMany(one =>
            one.Tree.Heads.Select(
                (head, word) =>
                    new
                    {
                        Label = (one.Tree.Spines[word], head == word ? RootLevel : one.Tree.Levels[word]),
                        Tags = TagsOf(one.Sentence, word, head),
                        Usual = (one.Tree.Spines[word], one.Tree.LabelOf(word) ?? Tree.RootLabel),
                    }
            )
        );
        return new(
            [(Bare, 0), .. words.Select(word => word.Label).MostFirst().Take(most)],
            words
                .GroupBy(word => word.Tags, word => word.Usual)
                .Select(group =>
                    KeyValuePair.Create(group.Key, group.CountBy(choice => choice).MaxBy(pair => pair.Value).Key)
                )
        );
    }

    public static SpineLabels Load(ModelReader reader)
    {
        SpineLabels loaded = new(
            reader.ReadList(() => (reader.ReadSpine(), reader.ReadInt(RootLevel, int.MaxValue))),
            reader.ReadList(() =>
                KeyValuePair.Create(
                    (reader.ReadString(), reader.ReadString()),
                    (reader.ReadSpine(), reader.ReadString())
                )
            )
        );
        reader.Require(loaded.Count > 0 && loaded.usual.Values.All(choice => choice.Parent.Length > 0));
        return loaded;
    }

    public void Save(ModelWriter writer)
    {
        writer.WriteList(
            labels,
            label =>
            {
                writer.WriteSpine(label.Spine);
                writer.Write(label.Level);
            }
        );
        writer.WriteList(
            usual,
            pair =>
            {
                writer.Write(pair.Key.Tag);
                writer.Write(pair.Key.Governor);
                writer.WriteSpine(pair.Value.Spine);
                writer.Write(pair.Value.Parent);
            }
        );
    }

    /// <summary>
    /// Dependencies with a single root: the root's other children depend on the one with the highest spine.
    /// </summary>
    public (int[] Heads, int[] Labels) Encode(HeadOrderedTree tree)
    {
        int top = Enumerable
            .Range(0, tree.Heads.Length)
            .Where(word => tree.Heads[word] == word)
            .MaxBy(word => tree.Spines[word].Projections.Length);
        return (
            [.. tree.Heads.Select((head, word) => head == word ? top : head)],
            [
                .. tree.Heads.Select(
                    (head, word) =>
                        numbers.GetValueOrDefault(
                            (tree.Spines[word], head == word ? RootLevel : tree.Levels[word]),
                            Unknown
                        )
                ),
            ]
        );
    }

    /// <summary>Makes a tree of any dependencies, however little their labels agree.</summary>
    public HeadOrderedTree Decode(Sentence sentence, int[] heads, int[] numbered)
    {
        HeadOrderedTree tree = new(heads.Length);
        (Spine Spine, string Parent) Usual(int word) =>
            usual.GetValueOrDefault(TagsOf(sentence, word, heads[word]), (Bare, Preparation.Transparent));
        for (int word = 0; word < heads.Length; word++)
        {
            (tree.Spines[word], tree.Functions[word]) = (
                numbered[word] == Unknown ? Usual(word).Spine : labels[numbered[word]].Spine,
                ""
            );
        }

        var isUsed = new bool[heads.Length][];
        for (int word = 0; word < heads.Length; word++)
        {
            int head = tree.Heads[word] = labels[numbered[word]].Level == RootLevel ? word : heads[word];
            if (head == word)
            {
                continue;
            }

            // A governor that was given no phrase gets the usual one.
            if (tree.Spines[head].Levels.Length == 0)
            {
                tree.Spines[head] = new Spine([
                    .. tree.Spines[head].Projections,
                    new Projection(Usual(word).Parent, "", IsUnary: false),
                ]);
            }

            string[] levels = tree.Spines[head].Levels;
            int wanted =
                numbered[word] == Unknown
                    ? Array.LastIndexOf(levels, Usual(word).Parent)
                    : labels[numbered[word]].Level;
            (isUsed[head] ??= new bool[levels.Length])[
                tree.Levels[word] = wanted < 0 ? levels.Length - 1 : Math.Min(wanted, levels.Length - 1)
            ] = true;
        }

        return WithoutEmptyLevels(tree, isUsed);
    }

    private static (string, string) TagsOf(Sentence sentence, int word, int head) =>
        (sentence.Tokens[word].Tag ?? "", head == word ? "" : sentence.Tokens[head].Tag ?? "");

    /// <summary>A level that no dependent joined would be a unary phrase that nothing asked for.</summary>
    private static HeadOrderedTree WithoutEmptyLevels(HeadOrderedTree tree, bool[]?[] isUsed)
    {
        for (int word = 0; word < isUsed.Length; word++)
        {
            tree.Levels[word] =
                tree.Heads[word] == word ? 0 : isUsed[tree.Heads[word]].AsSpan(0, tree.Levels[word]).Count(true);
            if (tree.Spines[word].Levels.Length != isUsed[word].AsSpan().Count(true))
            {
                (bool[]? used, int level) = (isUsed[word], 0);
                tree.Spines[word] = new Spine([
                    .. tree.Spines[word].Projections.Where(projection => projection.IsUnary || used?[level++] == true),
                ]);
            }
        }

        return tree;
    }
}
