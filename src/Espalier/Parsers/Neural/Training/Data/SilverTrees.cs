using Espalier.Corpora;
using Espalier.Formats;

namespace Espalier.Parsers.Neural.Training.Data;

/// <summary>
/// The trees that a teacher gives to raw text, for a student to learn from: sequence-level distillation (Kim and Rush
/// 2016), or self-training where the two are of one size. Each epoch takes the next stretch of the text, so memory
/// holds only the trees of one epoch. The trees of which a neural teacher is least sure are left out. Without a
/// teacher, the trees have been parsed before, and all are taken as they are.
/// </summary>
internal sealed class SilverTrees : IDisposable
{
    private const int WordsPerPortion = 3000;

    /// <summary>The share of its trees that is kept from a teacher that gives confidences.</summary>
    private const double ConfidentShare = 0.75;

    private readonly TrainingRun training;
    private readonly ParserEngine? teacher;
    private readonly InterleavedCorpus corpus;
    private readonly IEnumerator<List<TreebankEntry>> portions;
    private readonly double keptShare;
    private readonly int portionsPerEpoch;
    private int epochsRead;

    /// <param name="training">The run, whose settings name the teachers and the text, or the trees.</param>
    /// <param name="wordsPerEpoch">About how many words the trees of an epoch are to have.</param>
    public SilverTrees(TrainingRun training, double wordsPerEpoch)
    {
        this.training = training;
        bool hasTeacher = training.Settings.GetOrNull(NeuralSettings.Teacher) is not null;
        teacher = hasTeacher ? LoadTeacher(training) : null;
        keptShare = teacher is NeuralEngine ? ConfidentShare : 1;
        ReadOptions options = training.ReadOptions with { Conventions = training.LearnConventions() };
        Setting source = hasTeacher ? NeuralSettings.Text : NeuralSettings.Silver;
        corpus = new InterleavedCorpus(training.Settings.GetList(source), options) { HoldsTrees = !hasTeacher };

        double wordsToParse = wordsPerEpoch / keptShare;
        portionsPerEpoch = (int)Math.Ceiling(wordsToParse / WordsPerPortion);
        int portionSize = (int)Math.Ceiling(wordsToParse / portionsPerEpoch);
        portions = corpus.ReadEndlessly(portionSize, reportsFaults: true).GetEnumerator();
    }

    public IEnumerable<Sentence> Sentences => corpus.ReadOnce().Select(entry => entry.Sentence);

    /// <summary>Parses an epoch's share of the text. The epochs must come in order, but may start late.</summary>
    /// <param name="epoch">The epoch, from one.</param>
    /// <param name="convert">Turns a tree into what is kept of it, given also a number of its own in the epoch.</param>
    public T[] Label<T>(int epoch, Func<Tree, long, T> convert)
    {
        // A run that is resumed passes over the text of its earlier epochs.
        List<TreebankEntry>[] share = [];
        for (; epochsRead < epoch; epochsRead++)
        {
            share = [.. Enumerable.Range(0, portionsPerEpoch).Select(_ => ReadPortion())];
        }

        T[] LabelPortion(int portion)
        {
            long firstNumber = (long)portion * int.MaxValue;
            IEnumerable<Tree> trees = teacher is null
                ? share[portion].Select(GetTree)
                : ParseAndFilter(teacher, share[portion].ConvertAll(RawText.KeepWords));
            return [.. trees.Select((tree, index) => convert(tree, firstNumber + index))];
        }

        training.Listener?.OnProgress($"epoch {epoch}, teacher", done: 0, total: 1);
        T[][] labelled = training.MapInParallel([.. Enumerable.Range(0, share.Length)], LabelPortion);
        return [.. labelled.SelectMany(portion => portion)];
    }

    public void Dispose() => portions.Dispose();

    /// <summary>One teacher may be any parser. Several are joined by averaging their probabilities.</summary>
    private static ParserEngine LoadTeacher(TrainingRun training)
    {
        string[] names = training.Settings.GetList(NeuralSettings.Teacher);
        ParserEngine[] teachers = [.. names.Select(name => training.LoadModel(name).Engine)];
        IReadOnlyList<string> tags = teachers[0].Tagset.Tags.Names;
        if (2 * tags.Count(training.Tagset.Tags.Contains) < Math.Min(tags.Count, training.Tagset.Tags.Count))
        {
            throw new InputLocation(names[0]).Error(
                "cannot teach for this treebank, because most of its tags are not the treebank's"
            );
        }

        return teachers.Length == 1 ? teachers[0] : NeuralEngine.CreateEnsemble(teachers, names);
    }

    /// <summary>
    /// The mean over the phrases. Unlike the confidence of a whole tree, it does not favour short ones.
    /// </summary>
    private static double ComputeMeanConfidence(Tree tree) =>
        tree.Constituents.Select(phrase => phrase.Confidence ?? 1).DefaultIfEmpty(0).Average();

    private static Tree GetTree(TreebankEntry entry) =>
        entry.Tree ?? throw entry.Location.Error("--silver needs trees; give text with --text, and a --teacher");

    private List<TreebankEntry> ReadPortion()
    {
        portions.MoveNext();
        return portions.Current;
    }

    private IEnumerable<Tree> ParseAndFilter(ParserEngine parser, List<Sentence> sentences)
    {
        ParseOptions options = new() { WantsLemmas = false, WantsSecondaryEdges = false };
        return parser
            .Parse(sentences, options)
            .Select(parses => parses[0])
            .Where(tree => !tree.IsFallback)
            .OrderByDescending(ComputeMeanConfidence)
            .Take((int)Math.Ceiling(keptShare * sentences.Count));
    }
}
