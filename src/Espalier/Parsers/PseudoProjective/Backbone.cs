using Espalier.Learning;
using Espalier.Models;
using Espalier.Parsers.Charts;
using Espalier.Text;
using Espalier.Transforms;

namespace Espalier.Parsers.PseudoProjective;

/// <summary>A rule of the X-bar grammar.</summary>
/// <param name="Parent">Its symbol.</param>
/// <param name="Left">The first child.</param>
/// <param name="Right">The second, or -1.</param>
/// <param name="Label">The parent's label; a unary rule stands for a whole chain, as in <c>S+VP</c>.</param>
/// <param name="HasHeadRight">Whether the second child is the head, where that matters.</param>
internal readonly record struct XBarRule(int Parent, int Left, int Right, string Label, bool HasHeadRight);

/// <summary>A training tree as a forest, whose node and edge i are its word i; and the entry of each word.</summary>
internal sealed record Example(Edge[] Edges, int[] Entries);

/// <summary>
/// The X-bar grammar of the projected treebank with its lexicon, which the finer models refine. The phrases come first
/// among its symbols, from the root on, and then the tags. Immutable and thread-safe.
/// </summary>
internal sealed class Backbone
{
    /// <summary>A word seen less often than this is replaced by its cluster.</summary>
    private const int Frequent = 5;

    private readonly double[] counts;
    private readonly WordClusters clusters;

    // With clusters, the rare words as they are spelled, for what they tell of unknown ones.
    private readonly WordModel? spellings;
    private readonly Dictionary<string, int[]> tagsByLabel;

    private Backbone(
        string[] labels,
        int phrases,
        XBarRule[] rules,
        double[] counts,
        WordModel words,
        WordClusters clusters,
        WordModel? spellings
    )
    {
        (Labels, PhraseCount, Rules, this.counts, Words, this.clusters, this.spellings) = (
            labels,
            phrases,
            rules,
            counts,
            words,
            clusters,
            spellings
        );
        tagsByLabel = words.Tags.GroupBy(tag => labels[tag]).ToDictionary(group => group.Key, group => group.ToArray());
        Dictionary<int, double> totals = new(
            rules.Zip(counts).AggregateBy(pair => pair.First.Parent, 0.0, (sum, pair) => sum + pair.Second)
        );
        Grammar = new(
            labels.Length,
            0,
            [.. rules.Select(rule => new CfgRule(rule.Parent, rule.Left, rule.Right))],
            [.. rules.Zip(counts, (rule, count) => count / totals[rule.Parent])]
        );
    }

    /// <summary>Of a phrase, its label with all marks. Of a tag, the treebank's, which several may share.</summary>
    public string[] Labels { get; }

    public int PhraseCount { get; }

    public XBarRule[] Rules { get; }

    public ReadOnlySpan<double> Counts => counts;

    public WordModel Words { get; }

    public Pcfg Grammar { get; }

    /// <param name="trees">Projected and binarized.</param>
    /// <param name="sentences">Their words with the treebank's own tags.</param>
    /// <param name="clusters">For rare words.</param>
    /// <param name="keepsHeads">Whether rules differ by their head.</param>
    /// <param name="examples">The trees in the grammar's numbers.</param>
    public static Backbone Of(
        Tree[] trees,
        IReadOnlyList<Sentence> sentences,
        WordClusters clusters,
        bool keepsHeads,
        out Example[] examples
    )
    {
        Symbols phrases = new([
            Tree.RootLabel,
            .. trees.SelectMany(tree => tree.Constituents).Select(phrase => phrase.Label),
        ]);
        (string Word, string Fine, string Tag)[] tokens =
        [
            .. trees
                .Zip(sentences)
                .SelectMany(pair =>
                    pair.Second.Tokens.Select(
                        (token, i) =>
                            (WordForms.Normalize(token.Word), pair.First.Nodes[i].Label, token.Tag ?? Node.NoLabel)
                    )
                ),
        ];
        Dictionary<(string Fine, string Tag), int> tags = tokens
            .Select(token => (token.Fine, token.Tag))
            .Distinct()
            .Index()
            .ToDictionary(pair => pair.Item, pair => phrases.Count + pair.Index);
        WordCount[] spelled = [.. tokens.Select(token => new WordCount(token.Word, tags[(token.Fine, token.Tag)], 1))];
        WordModel spellings = new(spelled, phrases.Count + tags.Count);
        WordCount[] forms =
        [
            .. spelled.Select(one =>
                spellings.CountOf(one.Word) < Frequent && ClusterOf(one.Word, clusters) is { } cluster
                    ? one with
                    {
                        Word = cluster,
                    }
                    : one
            ),
        ];
        WordModel words = clusters.Count == 0 ? spellings : new(forms, phrases.Count + tags.Count);
        (Dictionary<XBarRule, int> rules, int before) = ([], 0);
        examples = new Example[trees.Length];
        foreach ((int i, Tree tree) in trees.Index())
        {
            WordCount[] own = forms[before..(before += tree.Length)];
            examples[i] = new(
                EdgesOf(tree, own, phrases, rules, keepsHeads),
                [.. own.Select(one => words.Find(one.Word, one.Tag))]
            );
        }

        double[] counts = new double[rules.Count];
        Array.ForEach(
            examples,
            example => Array.ForEach(example.Edges[example.Entries.Length..], edge => counts[edge.Rule]++)
        );
        return new(
            [.. phrases.Names, .. tags.Keys.Select(key => key.Tag)],
            phrases.Count,
            [.. rules.Keys],
            counts,
            words,
            clusters,
            words == spellings ? null : spellings
        );
    }

    public static Backbone Load(ModelReader reader)
    {
        string[] labels = reader.ReadStrings();
        (int phrases, int last) = (reader.ReadInt(1, labels.Length - 1), labels.Length - 1);
        XBarRule[] rules = reader.ReadList(() =>
            new XBarRule(
                reader.ReadInt(0, phrases - 1),
                reader.ReadInt(0, last),
                reader.ReadInt(-1, last),
                reader.ReadString(),
                reader.ReadFlag()
            )
        );
        double[] counts = reader.ReadArray<double>().ToArray();
        reader.Require(counts.Length == rules.Length && counts.All(WordModel.IsCount));
        reader.Require(!labels.Concat(rules.Select(rule => rule.Label)).Contains(""));
        (WordModel words, WordClusters clusters) = (WordModel.Load(reader, labels.Length), WordClusters.Load(reader));
        WordModel? spellings = clusters.Count == 0 ? null : WordModel.Load(reader, labels.Length);
        reader.Require(words.Tags[0] >= phrases && words.Tags.SequenceEqual((spellings ?? words).Tags));
        return new(labels, phrases, rules, counts, words, clusters, spellings);
    }

    public void Save(ModelWriter writer)
    {
        writer.Write(Labels);
        writer.Write(PhraseCount);
        writer.WriteList(
            Rules,
            rule =>
            {
                writer.Write(rule.Parent);
                writer.Write(rule.Left);
                writer.Write(rule.Right);
                writer.Write(rule.Label);
                writer.Write(rule.HasHeadRight);
            }
        );
        writer.WriteArray<double>(counts);
        Words.Save(writer);
        clusters.Save(writer);
        spellings?.Save(writer);
    }

    /// <summary>The word as the lexicon has it: itself, or its cluster.</summary>
    public string FormOf(Sentence sentence, int position) =>
        (spellings ?? Words).FormOf(sentence, position) is var word
        && Words.CountOf(word) == 0
        && ClusterOf(word, clusters) is { } cluster
        && Words.CountOf(cluster) > 0
            ? cluster
            : word;

    /// <summary>The symbols worth trying for a form; if a known tag is given, only that tag's.</summary>
    public TagChoice[] ChoicesOf(string form, string? tag) =>
        (spellings is null || Words.CountOf(form) > 0 ? Words : spellings).ChoicesOf(
            form,
            tagsByLabel.GetValueOrDefault(tag ?? "")
        );

    public string? LabelOf(Edge edge) =>
        edge.IsWord ? Labels[edge.Rule]
        : edge.Rule == ForestBuilder.Identity ? null
        : Rules[edge.Rule].Label;

    private static string? ClusterOf(string word, WordClusters clusters) =>
        clusters.Find(new Spelling(word, stackalloc char[Spelling.LongestWord])) is >= 0 and var cluster
            ? FormattableString.Invariant($"\uE008{cluster}")
            : null;

    private static Edge[] EdgesOf(
        Tree tree,
        WordCount[] words,
        Symbols phrases,
        Dictionary<XBarRule, int> rules,
        bool keepsHeads
    )
    {
        List<Edge> edges = [.. words.Select((word, i) => Edge.OverWord(i, word.Tag, i, 0))];

        // For each node: the edge that makes it, or inside a unary chain the one at the foot, and the chain so far.
        var made = new (int Edge, int Symbol, string? Chain)[tree.Nodes.Length];
        foreach (Node node in tree.Nodes)
        {
            if (node.IsWord)
            {
                made[node.Index] = (node.Index, words[node.Index].Tag, null);
                continue;
            }

            (int left, int leftSymbol, string? chain) = made[node.Children[0].Index];
            (int right, int rightSymbol, _) = node.Children is [_, var second] ? made[second.Index] : (-1, -1, null);
            string label = chain is null ? node.Label : node.Label + UnaryChains.Joint + chain;
            if (right < 0 && node.Parent is { Children.Length: 1 })
            {
                made[node.Index] = (left, leftSymbol, label);
                continue;
            }

            XBarRule rule = new(
                phrases.Find(node.Label),
                leftSymbol,
                rightSymbol,
                label,
                keepsHeads && right >= 0 && node.Children[1].IsHead
            );
            rules.TryAdd(rule, rules.Count);
            made[node.Index] = (edges.Count, rule.Parent, null);
            edges.Add(new Edge(edges.Count, rules[rule], left, right, 0));
        }

        return [.. edges];
    }
}
