using Espalier.Learning.Tagging;
using Espalier.Numerics;
using Espalier.Parsers.Neural.Encoders;
using Espalier.Text;
using Espalier.Transforms.Heads;

namespace Espalier.Parsers.Neural.Training.Data;

/// <summary>
/// All that the network learns from: the gold trees, any silver trees, and the treebanks of any side tasks. It collects
/// their vocabularies, and draws the batches of each epoch.
/// </summary>
internal sealed class NeuralTrainingSet : IDisposable
{
    // A small treebank gets smaller batches than were asked for, or an epoch would have too few updates. A trained
    // model needs fewer of them, and the noise of small batches would undo what it knows.
    private const int MinBatchesPerEpoch = 60;
    private const int MinBatchesInAdaptation = 8;
    private const int MinWordsPerBatch = 50;

    /// <summary>
    /// Sentences are sorted by length only within pools, so that the batches differ from epoch to epoch. A pool has one
    /// sentence for so many words of a batch, which at twenty words a sentence makes five batches.
    /// </summary>
    private const int BatchWordsPerPoolSentence = 4;

    /// <summary>
    /// A word that an earlier model knows, or that is frequent in the raw text, counts as if the treebank had it so
    /// many times more. That gives it an embedding, and keeps word dropout from always hiding it.
    /// </summary>
    private const int CountOfFamiliarWord = 3;

    // A word is frequent in the raw text if a sample of so many words has it so often.
    private const int RawSampleSize = 1_000_000;
    private const int MinRawCount = 10;

    /// <summary>Keeps the random numbers of the silver trees apart from those of the gold ones.</summary>
    private const int SilverStream = -1;

    private readonly TrainingRun training;
    private readonly Tree[] headMarkedTrees;
    private readonly double[] treeWeights;
    private readonly double goldWordsPerEpoch;
    private readonly SilverTrees? silver;
    private readonly Dictionary<string, int> wordCounts;
    private readonly NeuralExample[] examples;
    private readonly Lazy<SubtreeSubstitution> substitution;
    private readonly TypingNoise noise;
    private readonly SpeechNoise speechNoise;
    private readonly int minBatchesPerEpoch;

    /// <param name="training">The run.</param>
    /// <param name="knownInputs">The words and characters of the network that training starts from, if any.</param>
    /// <param name="knownLabels">Its classes, if it has any. What is known keeps its numbers.</param>
    public NeuralTrainingSet(TrainingRun training, InputVocabulary? knownInputs, NeuralVocabulary? knownLabels)
    {
        this.training = training;
        minBatchesPerEpoch = knownLabels is null ? MinBatchesPerEpoch : MinBatchesInAdaptation;
        SettingValues settings = training.Settings;
        int[] learnable = SelectLearnableTrees(training);
        HeadFinder heads = training.Heads;
        headMarkedTrees = training.MapInParallel(learnable, index => heads.MarkHeads(training.Trees[index]));
        treeWeights = [.. learnable.Select(index => training.TreeWeights?[index] ?? 1)];
        goldWordsPerEpoch = headMarkedTrees.Zip(treeWeights, (tree, weight) => tree.Length * weight).Sum();
        noise = new TypingNoise(settings.GetDouble(NeuralSettings.TypingNoise));
        speechNoise = new SpeechNoise(settings.GetDouble(NeuralSettings.SpeechNoise), training.Trees, heads);
        SideTreebanks =
        [
            .. settings.GetList(NeuralSettings.SideTask).Select(path => SideTreebank.Read(path, training.ReadOptions)),
        ];
        if (settings.GetOrNull(NeuralSettings.SilverRatio) is not null)
        {
            silver = new SilverTrees(training, goldWordsPerEpoch * settings.GetDouble(NeuralSettings.SilverRatio));
        }

        wordCounts = CountWords(training.Sentences.Concat(SideTreebanks.SelectMany(side => side.Sentences)));
        foreach (string word in knownInputs?.KnownWords ?? ListFrequentRawWords())
        {
            wordCounts[word] = wordCounts.GetValueOrDefault(word) + CountOfFamiliarWord;
        }

        InputVocabulary collectedInputs = InputVocabulary.Collect(wordCounts);
        InputVocabulary inputs = knownInputs?.Extend(collectedInputs) ?? collectedInputs;
        HeadOrderedTree[] dependencies = training.MapInParallel(headMarkedTrees, HeadOrderedTree.FromTree);
        NeuralVocabulary collected = NeuralVocabulary.Collect(training.Tagset, inputs, dependencies);
        Vocabulary = knownLabels?.Extend(collected) ?? collected;
        SideVocabularies =
        [
            .. SideTreebanks.Select(side =>
                NeuralVocabulary.Collect(new Tagset(side.Sentences), inputs, side.Dependencies)
            ),
        ];
        examples = [.. headMarkedTrees.Zip(dependencies, CreateExample)];
        substitution = new Lazy<SubtreeSubstitution>(() => new SubtreeSubstitution(headMarkedTrees));
    }

    public NeuralVocabulary Vocabulary { get; }

    public SideTreebank[] SideTreebanks { get; }

    /// <summary>The classes of each side task.</summary>
    public NeuralVocabulary[] SideVocabularies { get; }

    /// <summary>Whether a word in lower case occurs in the training data.</summary>
    public bool ContainsWord(string foldedWord) => wordCounts.ContainsKey(foldedWord);

    /// <summary>
    /// Draws, shuffles and augments an epoch's sentences, and groups them into batches of like length.
    /// </summary>
    public EpochBatches DrawBatches(int epoch, Rng rng)
    {
        NeuralExample[] drawn = [.. DrawGoldExamples(epoch, rng), .. DrawSilverExamples(epoch)];
        int wordCount = drawn.Sum(example => example.Length);
        int wordsPerBatch = Math.Min(
            training.Settings.GetInt(NeuralSettings.WordsPerBatch),
            Math.Max(MinWordsPerBatch, wordCount / minBatchesPerEpoch)
        );
        IEnumerable<NeuralExample> shuffled = rng.NextPermutation(drawn.Length).Select(index => drawn[index]);
        List<TaskBatch> batches = [.. GroupIntoBatches(shuffled, wordsPerBatch, sideTask: null)];
        for (int side = 0; side < SideTreebanks.Length; side++)
        {
            batches.AddRange(GroupIntoBatches(DrawSideExamples(side, rng), wordsPerBatch, side));
        }

        return new EpochBatches([.. batches], wordsPerBatch);
    }

    public void Dispose() => silver?.Dispose();

    /// <summary>Returns the indices of the trees that are short enough.</summary>
    private static int[] SelectLearnableTrees(TrainingRun training)
    {
        const int MaxLength = NeuralEngine.MaxSentenceLength;
        int[] learnable =
        [
            .. Enumerable.Range(0, training.Trees.Count).Where(i => training.Trees[i].Length <= MaxLength),
        ];
        int skipped = training.Trees.Count - learnable.Length;
        if (skipped > 0)
        {
            string problem = $"{skipped} sentence(s) of more than {MaxLength} words cannot be learned from";
            if (learnable.Length == 0)
            {
                throw default(InputLocation).Error(problem);
            }

            training.Listener?.OnNote(problem);
        }

        return learnable;
    }

    /// <summary>A repeated sentence counts once, so that its rare words do not look common.</summary>
    private static Dictionary<string, int> CountWords(IEnumerable<Sentence> sentences) =>
        new(
            sentences
                .DistinctBy(sentence => sentence.ToString())
                .SelectMany(sentence => sentence.Tokens)
                .CountBy(token => WordForms.Fold(token.Word))
        );

    private static IEnumerable<TaskBatch> GroupIntoBatches(
        IEnumerable<NeuralExample> shuffled,
        int wordsPerBatch,
        int? sideTask
    ) =>
        shuffled
            .Chunk(Math.Max(wordsPerBatch / BatchWordsPerPoolSentence, 1))
            .SelectMany(pool => SentenceBatch.GroupByLength(pool, example => example.Length, wordsPerBatch))
            .Select(batch => new TaskBatch(batch, sideTask));

    private IEnumerable<string> ListFrequentRawWords()
    {
        IEnumerable<Token> tokens = silver?.Sentences.SelectMany(sentence => sentence.Tokens) ?? [];
        return tokens.Take(RawSampleSize).Select(token => WordForms.Fold(token.Word)).DistinctByFrequency(MinRawCount);
    }

    private NeuralExample CreateExample(Tree tree, HeadOrderedTree dependencies)
    {
        EncoderInput input = new(tree.Sentence, Vocabulary.Inputs, wordCounts, Vocabulary.Tagset.Tags);
        return new NeuralExample(input, dependencies, Vocabulary);
    }

    private NeuralExample CreateExample(Tree headMarked) =>
        CreateExample(headMarked, HeadOrderedTree.FromTree(headMarked));

    /// <summary>
    /// Draws each tree as often as its weight says. The fraction of a weight is a chance of once more.
    /// </summary>
    private NeuralExample[] DrawGoldExamples(int epoch, Rng rng)
    {
        List<int> drawn = [];
        foreach ((int index, double weight) in treeWeights.Index())
        {
            double fraction = weight % 1;
            bool isDrawnOnceMore = fraction > 0 && rng.NextBoolean(fraction);
            drawn.AddRange(Enumerable.Repeat(index, (int)weight + (isDrawnOnceMore ? 1 : 0)));
        }

        if (drawn.Count == 0)
        {
            drawn.Add(rng.Next(treeWeights.Length));
        }

        return training.MapInParallel(
            [.. drawn.Index()],
            draw => Augment(draw.Item, Rng.Derive(training.Seed, epoch, draw.Index))
        );
    }

    /// <summary>Returns a gold tree as it is or, by chance, with a phrase replaced or with noise.</summary>
    private NeuralExample Augment(int index, Rng rng)
    {
        Tree tree = headMarkedTrees[index];
        if (rng.NextBoolean(training.Settings.GetDouble(NeuralSettings.SubstitutionRate)))
        {
            Tree? substituted = substitution.Value.ReplaceRandomPhrase(tree, rng);
            if (substituted is not null && substituted.Length <= NeuralEngine.MaxSentenceLength)
            {
                tree = substituted;
            }
        }

        tree = AddNoise(tree, rng);
        return tree == headMarkedTrees[index] ? examples[index] : CreateExample(tree);
    }

    private Tree AddNoise(Tree headMarked, Rng rng) => speechNoise.Apply(noise.Apply(headMarked, rng), rng);

    private NeuralExample[] DrawSilverExamples(int epoch)
    {
        NeuralExample Convert(Tree tree, long number)
        {
            Rng rng = Rng.Derive(training.Seed, epoch, SilverStream, number);
            return CreateExample(AddNoise(training.Heads.MarkHeads(tree), rng));
        }

        return silver?.Label(epoch, Convert) ?? [];
    }

    /// <summary>Draws a side task's even share of the words for side tasks, but no sentence twice.</summary>
    private List<NeuralExample> DrawSideExamples(int side, Rng rng)
    {
        SideTreebank treebank = SideTreebanks[side];
        double ratio = training.Settings.GetDouble(NeuralSettings.SideRatio);
        double wordsLeft = goldWordsPerEpoch * ratio / SideTreebanks.Length;
        List<NeuralExample> drawn = [];
        foreach (int index in rng.NextPermutation(treebank.Sentences.Length).TakeWhile(_ => wordsLeft > 0))
        {
            Sentence sentence = noise.Apply(treebank.Sentences[index], rng);
            EncoderInput input = new(sentence, Vocabulary.Inputs, wordCounts, tags: null);
            drawn.Add(new NeuralExample(input, treebank.Dependencies[index], SideVocabularies[side]));
            wordsLeft -= sentence.Length;
        }

        return drawn;
    }
}

/// <summary>A batch of one task.</summary>
/// <param name="Examples">The examples, the longest first.</param>
/// <param name="SideTask">The index of their side task, or null for the task of the parser itself.</param>
internal sealed record TaskBatch(NeuralExample[] Examples, int? SideTask);

/// <summary>What one epoch learns from.</summary>
/// <param name="Batches">The batches of all tasks.</param>
/// <param name="WordsPerBatch">The number of words that each batch has, roughly.</param>
internal sealed record EpochBatches(TaskBatch[] Batches, int WordsPerBatch);
