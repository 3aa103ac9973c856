using Espalier.Learning;
using Espalier.Models;
using Espalier.Text;
using Espalier.Transforms;

namespace Espalier.Parsers.Neural;

/// <summary>The numbers of all that goes into the network and comes out of it.</summary>
internal sealed class Lexicon
{
    /// <summary>The arc label of the root's children.</summary>
    public const int RootArc = 0;

    /// <summary>The class of the spines that are too rare to have their own.</summary>
    public const int OtherSpine = 0;
    public const int EmptySpine = 1;

    // Number 0 of both is for the unknown; number 1 of the characters pads a word.
    public const int Padding = 1;

    private const int MostSpines = 512;
    private const int MostCharacters = 1000;
    private const int LongestWord = 30;

    private readonly Symbols words;
    private readonly Dictionary<char, int> characters;
    private readonly Dictionary<(string, int), int> arcNumbers;
    private readonly Dictionary<Spine, int> spineNumbers;
    private readonly int[] firstAnalysis;

    private Lexicon(
        Tagset tagset,
        Symbols words,
        string characters,
        (string Label, int Level)[] arcs,
        Symbols functions,
        Spine[] spines,
        Projection[] usual
    )
    {
        (Tagset, this.words, Characters, Arcs, Functions, Spines, Usual) = (
            tagset,
            words,
            characters,
            arcs,
            functions,
            spines,
            usual
        );
        this.characters = characters.Numbered(from: 2);
        arcNumbers = arcs.Numbered();
        spineNumbers = spines.Skip(1).Numbered(from: 1);
        SpineArcs = [.. spines.Select(spine => spine.Levels.Select((label, level) => ArcOf(label, level)).ToArray())];
        firstAnalysis = new int[tagset.Tags.Count + 1];
        for (int tag = 0; tag < tagset.Tags.Count; tag++)
        {
            firstAnalysis[tag + 1] = firstAnalysis[tag] + tagset.MorphologiesOf(tag).Count;
        }
    }

    public Tagset Tagset { get; }

    public string Characters { get; }

    public int WordCount => words.Count + 1;

    /// <summary>The number of pairs of a tag and a morphology.</summary>
    public int AnalysisCount => firstAnalysis[^1];

    /// <summary>The label of the phrase that a dependent joins, and its level in the head's spine.</summary>
    public (string Label, int Level)[] Arcs { get; }

    /// <summary>For each arc label, how a phrase with that label most often stands in a spine.</summary>
    public Projection[] Usual { get; }

    /// <summary>Edge labels, with <see cref="Node.NoLabel"/> for none.</summary>
    public Symbols Functions { get; }

    public Spine[] Spines { get; }

    /// <summary>The arc label of each level of each spine.</summary>
    public int[][] SpineArcs { get; }

    public static Lexicon Of(
        Tagset tagset,
        IReadOnlyDictionary<string, int> wordCounts,
        IReadOnlyList<HeadOrderedTree> trees
    )
    {
        IEnumerable<Spine> spines = trees.SelectMany(tree => tree.Spines);
        (string Label, int Level)[] arcs =
        [
            (Tree.RootLabel, -1),
            .. spines.SelectMany(spine => spine.Levels.Select((label, level) => (label, level))).MostFirst(),
        ];
        ILookup<string, Projection> projections = spines
            .SelectMany(spine => spine.Projections)
            .Where(p => !p.IsUnary)
            .MostFirst()
            .ToLookup(p => p.Label);
        return new Lexicon(
            tagset,
            new(wordCounts.Where(pair => pair.Value >= 2).Select(pair => pair.Key).Order(StringComparer.Ordinal)),
            string.Concat(
                wordCounts
                    .Keys.SelectMany(word => word + word.ToUpperInvariant())
                    .MostFirst(atLeast: 2)
                    .Where(c => !char.IsSurrogate(c))
                    .Take(MostCharacters)
            ),
            arcs,
            Symbols.ByFrequency(
                trees
                    .SelectMany(tree => tree.Functions)
                    .Select(function => function.Length > 0 ? function : Node.NoLabel)
            ),
            [
                new Spine([]),
                .. spines
                    .MostFirst(atLeast: trees.Count > 1000 ? 3 : 1)
                    .Prepend(new Spine([]))
                    .Distinct()
                    .Take(MostSpines - 1),
            ],
            [.. arcs.Select(arc => projections[arc.Label].FirstOrDefault(new Projection(arc.Label, "", false)))]
        );
    }

    public static Lexicon Load(ModelReader reader)
    {
        Lexicon lexicon = new(
            new Tagset(reader),
            reader.ReadSymbols(),
            reader.ReadString(),
            reader.ReadList(() => (reader.ReadString(), reader.ReadInt(-1, IO.Limits.Depth))),
            reader.ReadSymbols(),
            reader.ReadList(reader.ReadSpine),
            reader.ReadSpine().Projections
        );
        reader.Require(
            lexicon
                is
            {
                Arcs: [(_, -1), ..],
                Functions.Count: > 0,
                Spines: [_, { Projections: [] }, ..],
                Characters.Length: <= MostCharacters
            }
                && lexicon.Usual.Length == lexicon.Arcs.Length
                && lexicon.Usual.All(projection => !projection.IsUnary)
                && lexicon.Arcs.Skip(1).All(arc => arc.Level >= 0)
                && lexicon.SpineArcs.All(arcs => arcs.All(arc => arc > RootArc))
        );
        return lexicon;
    }

    public void Save(ModelWriter writer)
    {
        Tagset.Save(writer);
        writer.Write(words.Names);
        writer.Write(Characters);
        writer.WriteList(
            Arcs,
            arc =>
            {
                writer.Write(arc.Label);
                writer.Write(arc.Level);
            }
        );
        writer.Write(Functions.Names);
        writer.WriteList(Spines, writer.WriteSpine);
        writer.WriteSpine(new Spine(Usual));
    }

    /// <summary>The number of a word in lower case, or zero.</summary>
    public int WordOf(string folded) => words.Find(folded) + 1;

    /// <summary>
    /// Writes the numbers of a word's characters, of a long word the first and the last ones, and returns how many.
    /// </summary>
    public int Spell(string word, Span<int> numbers)
    {
        string normal = WordForms.Normalize(word);
        int length = Math.Min(normal.Length, Math.Min(LongestWord, numbers.Length));
        for (int i = 0; i < length; i++)
        {
            numbers[i] = characters.GetValueOrDefault(normal[i < length / 2 ? i : normal.Length - length + i]);
        }

        return length;
    }

    public int AnalysisOf(int tag, int morphology) => firstAnalysis[tag] + morphology;

    public int ArcOf(string? label, int level) =>
        label is null ? RootArc : arcNumbers.GetValueOrDefault((label, level), -1);

    public int SpineOf(Spine spine) => spineNumbers.GetValueOrDefault(spine, OtherSpine);
}
