using Espalier.IO;
using Espalier.Learning.Tagging;
using Espalier.Parsers.Neural.Decoding;
using Espalier.Parsers.Neural.Encoders;
using Espalier.Serialization;
using Espalier.Transforms.Heads;

namespace Espalier.Parsers.Neural;

/// <summary>
/// Numbers all that comes out of the network (full tags, spines, arc labels, functions), and holds the vocabulary of
/// what goes in. A full tag is a tag together with one of its morphologies.
/// </summary>
internal sealed class NeuralVocabulary
{
    /// <summary>The arc label of the root's children.</summary>
    public const int RootArcLabel = 0;

    /// <summary>The one class for all spines that are too rare to have their own.</summary>
    public const int RareSpine = 0;

    /// <summary>The spine of a word that heads no phrase.</summary>
    public const int EmptySpine = 1;

    /// <summary>Model files have said which functions are unique since this version.</summary>
    private const int FirstVersionWithUniqueFunctions = 5;

    private const int RootLevel = -1;
    private const int MaxSpines = 512;

    // In a treebank of more than SmallTreebankSize trees, a spine needs MinSpineCount occurrences to get a class.
    private const int MinSpineCount = 3;
    private const int SmallTreebankSize = 1000;

    private readonly Dictionary<HeadOrderedLabel, int> arcLabelIds;
    private readonly Dictionary<Spine, int> spineIds;
    private readonly int[] firstFullTags; // [tags + 1]

    private NeuralVocabulary(
        Tagset tagset,
        InputVocabulary inputs,
        HeadOrderedLabel[] arcLabels,
        SymbolTable functions,
        Spine[] spines,
        HeadProjection[] defaultProjections,
        IEnumerable<string> uniqueFunctions
    )
    {
        Tagset = tagset;
        Inputs = inputs;
        ArcLabels = arcLabels;
        Functions = functions;
        Spines = spines;
        DefaultProjections = defaultProjections;
        IsUniqueFunction = [.. functions.Names.Select(uniqueFunctions.ToHashSet().Contains)];

        arcLabelIds = arcLabels.ToIndexDictionary();
        spineIds = spines.Skip(EmptySpine).ToIndexDictionary(from: EmptySpine);
        SpineArcLabels = [.. spines.Select(spine => spine.LevelLabels.Select(FindArcLabel).ToArray())];
        firstFullTags = new int[tagset.Tags.Count + 1];
        for (int tag = 0; tag < tagset.Tags.Count; tag++)
        {
            firstFullTags[tag + 1] = firstFullTags[tag] + tagset.GetMorphologies(tag).Count;
        }
    }

    public Tagset Tagset { get; }

    public InputVocabulary Inputs { get; }

    public int FullTagCount => firstFullTags[^1];

    public HeadOrderedLabel[] ArcLabels { get; }

    /// <summary>
    /// For each arc label, the form in which a phrase of its category most often stands in a spine. A rare spine is
    /// put together from these.
    /// </summary>
    public HeadProjection[] DefaultProjections { get; }

    /// <summary>The edge labels, with <see cref="Node.NoLabel"/> for none.</summary>
    public SymbolTable Functions { get; }

    /// <summary>Whether a phrase hardly ever has two dependents with a function: [functions].</summary>
    public bool[] IsUniqueFunction { get; }

    /// <summary>The spines by class. The entry for <see cref="RareSpine"/> only holds its place.</summary>
    public Spine[] Spines { get; }

    /// <summary>The arc label with which a dependent joins each level of each spine: [spines][levels].</summary>
    public int[][] SpineArcLabels { get; }

    private IEnumerable<string> UniqueFunctions => Functions.Names.Where((_, function) => IsUniqueFunction[function]);

    /// <summary>Collects the vocabulary of a treebank.</summary>
    /// <param name="tagset">Its tags and morphologies.</param>
    /// <param name="inputs">Its words and characters.</param>
    /// <param name="trees">Its trees.</param>
    public static NeuralVocabulary Collect(Tagset tagset, InputVocabulary inputs, IReadOnlyList<HeadOrderedTree> trees)
    {
        IEnumerable<Spine> spines = trees.SelectMany(tree => tree.Spines);
        HeadOrderedLabel[] arcLabels = CollectArcLabels(spines);
        return new NeuralVocabulary(
            tagset,
            inputs,
            arcLabels,
            SymbolTable.CreateByFrequency(trees.SelectMany(tree => tree.Functions).Select(FunctionOrNoLabel)),
            CollectSpines(spines, minCount: trees.Count > SmallTreebankSize ? MinSpineCount : 1),
            CollectDefaultProjections(spines, arcLabels),
            FunctionDecoder.FindUniqueFunctions(trees)
        );
    }

    public static NeuralVocabulary Load(ModelReader reader)
    {
        Tagset tagset = new(reader);
        InputVocabulary inputs = InputVocabulary.Load(reader);
        HeadOrderedLabel[] arcLabels = reader.ReadList(() =>
            new HeadOrderedLabel(reader.ReadString(), reader.ReadInt(RootLevel, InputLimits.MaxDepth))
        );
        SymbolTable functions = reader.ReadSymbols();
        Spine[] spines = reader.ReadList(reader.ReadSpine);
        HeadProjection[] defaultProjections = reader.ReadSpine().Projections;
        string[] unique = reader.Version < FirstVersionWithUniqueFunctions ? [] : reader.ReadList(reader.ReadString);
        NeuralVocabulary vocabulary = new(tagset, inputs, arcLabels, functions, spines, defaultProjections, unique);

        reader.Require(arcLabels.Length > RootArcLabel && arcLabels[RootArcLabel].Level == RootLevel);
        reader.Require(arcLabels.Skip(1).All(label => label.Level >= 0));
        reader.Require(functions.Count > 0);
        reader.Require(spines.Length > EmptySpine && spines[EmptySpine].Projections.Length == 0);
        reader.Require(defaultProjections.Length == arcLabels.Length);
        reader.Require(defaultProjections.All(projection => !projection.IsUnary));
        reader.Require(vocabulary.SpineArcLabels.All(labels => labels.All(label => label > RootArcLabel)));
        return vocabulary;
    }

    public void Save(ModelWriter writer)
    {
        Tagset.Save(writer);
        Inputs.Save(writer);
        writer.WriteList(
            ArcLabels,
            label =>
            {
                writer.Write(label.Category);
                writer.Write(label.Level);
            }
        );
        writer.Write(Functions.Names);
        writer.WriteList(Spines, writer.WriteSpine);
        writer.WriteSpine(new Spine(DefaultProjections));
        writer.WriteList([.. UniqueFunctions], writer.Write);
    }

    /// <summary>
    /// Adds the classes of another vocabulary, and takes its inputs. The classes of this one keep their numbers, except
    /// for the full tags.
    /// </summary>
    public NeuralVocabulary Extend(NeuralVocabulary other)
    {
        int[] newLabels =
        [
            .. Enumerable.Range(0, other.ArcLabels.Length).Where(i => !arcLabelIds.ContainsKey(other.ArcLabels[i])),
        ];
        return new NeuralVocabulary(
            Tagset.Extend(other.Tagset),
            other.Inputs,
            [.. ArcLabels, .. newLabels.Select(label => other.ArcLabels[label])],
            new SymbolTable(Functions.Names.Concat(other.Functions.Names)),
            [.. Spines, .. other.Spines.Where(spine => !spineIds.ContainsKey(spine))],
            [.. DefaultProjections, .. newLabels.Select(label => other.DefaultProjections[label])],
            UniqueFunctions.Concat(other.UniqueFunctions)
        );
    }

    /// <summary>Returns the same classes, for a network that knows other words.</summary>
    public NeuralVocabulary WithInputs(InputVocabulary inputs) =>
        new(Tagset, inputs, ArcLabels, Functions, Spines, DefaultProjections, UniqueFunctions);

    /// <summary>Whether two networks give every class the same number, so that their outputs can be averaged.</summary>
    public bool HasSameClassesAs(NeuralVocabulary other) =>
        Tagset.HasSameAnalysesAs(other.Tagset)
        && ArcLabels.SequenceEqual(other.ArcLabels)
        && Functions.Names.SequenceEqual(other.Functions.Names)
        && Spines.SequenceEqual(other.Spines);

    /// <summary>The number of the full tag for a tag and one of that tag's morphologies.</summary>
    public int FindFullTag(int tag, int morphology) => firstFullTags[tag] + morphology;

    /// <summary>The full tags of a tag, which have consecutive numbers.</summary>
    public Range FullTagsOf(int tag) => firstFullTags[tag]..firstFullTags[tag + 1];

    /// <summary>The number of an arc label, or -1. A null category stands for the root.</summary>
    public int FindArcLabel(string? category, int level) =>
        category is null ? RootArcLabel : arcLabelIds.GetValueOrDefault(new HeadOrderedLabel(category, level), -1);

    /// <summary>The class of a spine, or <see cref="RareSpine"/>.</summary>
    public int FindSpine(Spine spine) => spineIds.GetValueOrDefault(spine, RareSpine);

    /// <summary>The number of a function, or -1. The empty string stands for no function.</summary>
    public int FindFunction(string function) => Functions.IndexOf(FunctionOrNoLabel(function));

    /// <summary>The function with a number, or the empty string if that stands for none.</summary>
    public string FunctionNameOf(int function)
    {
        string name = Functions[function];
        return name == Node.NoLabel ? "" : name;
    }

    private static string FunctionOrNoLabel(string function) => function.Length > 0 ? function : Node.NoLabel;

    private static HeadOrderedLabel[] CollectArcLabels(IEnumerable<Spine> spines)
    {
        IEnumerable<HeadOrderedLabel> occurrences = spines.SelectMany(spine =>
            spine.LevelLabels.Select((category, level) => new HeadOrderedLabel(category, level))
        );
        return [new HeadOrderedLabel(Tree.RootLabel, RootLevel), .. occurrences.DistinctByFrequency()];
    }

    private static Spine[] CollectSpines(IEnumerable<Spine> spines, int minCount)
    {
        Spine rarePlaceholder = new([]);
        Spine empty = new([]);
        IEnumerable<Spine> withOwnClass = spines.DistinctByFrequency(minCount: minCount).Prepend(empty).Distinct();
        return [rarePlaceholder, .. withOwnClass.Take(MaxSpines - 1)];
    }

    private static HeadProjection[] CollectDefaultProjections(IEnumerable<Spine> spines, HeadOrderedLabel[] arcLabels)
    {
        ILookup<string, HeadProjection> byCategory = spines
            .SelectMany(spine => spine.Projections)
            .Where(projection => !projection.IsUnary)
            .DistinctByFrequency()
            .ToLookup(projection => projection.Label);
        return
        [
            .. arcLabels.Select(label =>
                byCategory[label.Category].FirstOrDefault(new HeadProjection(label.Category, "", false))
            ),
        ];
    }
}
