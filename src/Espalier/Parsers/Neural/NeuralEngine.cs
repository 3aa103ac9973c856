using Espalier.Learning.Tagging;
using Espalier.Numerics.Kernels;
using Espalier.Parsers.Neural.Confidence;
using Espalier.Parsers.Neural.Decoding;
using Espalier.Serialization;

namespace Espalier.Parsers.Neural;

/// <summary>A trained neural parser.</summary>
/// <param name="networks">Its network, or for an ensemble several with the same classes.</param>
/// <param name="confidenceModel">Gives its phrases their confidences.</param>
/// <param name="annotator">Gives its trees their lemmas and secondary edges.</param>
internal sealed class NeuralEngine(Network[] networks, ConfidenceModel confidenceModel, TreeAnnotator annotator)
    : ParserEngine
{
    /// <summary>
    /// A longer sentence is parsed in chunks, as a fallback, because the pointers take memory quadratic in its length.
    /// </summary>
    public const int MaxSentenceLength = 1000;

    private const int BatchesPerCall = 4;

    /// <summary>How many words the engine takes best at a time.</summary>
    public const int WordsPerCall = BatchesPerCall * BatchDecoder.WordsPerBatch;

    /// <summary>Model files have had a <see cref="TreeAnnotator"/> since this version.</summary>
    private const int FirstVersionWithAnnotator = 3;

    /// <summary>Model files can hold an ensemble since this version.</summary>
    private const int FirstVersionWithEnsembles = 5;

    private readonly BatchDecoder decoder = new(networks);

    /// <summary>The network, or the first of an ensemble.</summary>
    public Network Network => networks[0];

    public IReadOnlyList<Network> Networks => networks;

    public ConfidenceModel ConfidenceModel => confidenceModel;

    public TreeAnnotator Annotator => annotator;

    public override Tagset Tagset => Vocabulary.Tagset;

    public override bool PredictsLemmas => annotator.Lemmatizer is not null;

    public override int WordsPerBatch => WordsPerCall;

    // The unknown word and the class of rare spines are not counted.
    public override IEnumerable<(string Name, int Count)> Sizes =>
        [
            ("networks", networks.Length),
            ("known words", Vocabulary.Inputs.WordCount - 1),
            ("word vectors", Network.Shape.Encoder.Vectors.Count),
            ("word pieces", Network.Shape.Transformer?.PieceCount ?? 0),
            ("arc labels", Vocabulary.ArcLabels.Length),
            ("spines", Vocabulary.Spines.Length - 1),
            ("words with lemmas", annotator.Lemmatizer?.EntryCount ?? 0),
        ];

    private NeuralVocabulary Vocabulary => Network.Shape.Vocabulary;

    public static NeuralEngine Load(ModelReader reader)
    {
        Network LoadNetwork() => Network.Load(reader, NetworkKernels.Best);
        Network[] networks =
            reader.Version < FirstVersionWithEnsembles ? [LoadNetwork()] : reader.ReadList(LoadNetwork);
        reader.Require(networks.Length > 0 && networks.All(network => HaveSameClasses(network, networks[0])));
        ConfidenceModel confidenceModel = ConfidenceModel.Load(reader);
        bool hasAnnotator = reader.Version >= FirstVersionWithAnnotator;
        return new NeuralEngine(
            networks,
            confidenceModel,
            hasAnnotator ? TreeAnnotator.Load(reader) : TreeAnnotator.None
        );
    }

    /// <summary>
    /// Makes a parser that averages the probabilities of several. Its classes, confidences, lemmas and secondary
    /// edges are those of the first.
    /// </summary>
    /// <param name="members">The parsers.</param>
    /// <param name="names">What the user calls each.</param>
    /// <exception cref="InputException">A parser is not neural, or is for another scheme than the first.</exception>
    public static NeuralEngine CreateEnsemble(ParserEngine[] members, string[] names)
    {
        foreach ((ParserEngine member, string name) in members.Zip(names))
        {
            if (
                member is not NeuralEngine neural
                || !ClassAlignment.IsOfSameScheme(neural.Vocabulary, ((NeuralEngine)members[0]).Vocabulary)
            )
            {
                throw new InputLocation(name).Error(
                    "cannot be one of an ensemble; its models must all be neural, and trained on trees of one scheme"
                );
            }
        }

        var first = (NeuralEngine)members[0];
        Network[] all =
        [
            .. members
                .Cast<NeuralEngine>()
                .SelectMany(member => member.Networks)
                .Select(network => ClassAlignment.Align(network, first.Vocabulary)),
        ];
        return new NeuralEngine(all, first.ConfidenceModel, first.Annotator);
    }

    public override void Save(ModelWriter writer)
    {
        writer.WriteList(networks, network => network.Save(writer));
        confidenceModel.Save(writer);
        annotator.Save(writer);
    }

    public override Tree[][] Parse(IReadOnlyList<Sentence> sentences, ParseOptions options)
    {
        Sentence[] chunks = [.. sentences.SelectMany(SplitIntoChunks)];
        Queue<Tree[]> chunkParses = new(decoder.Decode(chunks, options.KBest, decoded => BuildTrees(decoded, options)));
        var parses = new Tree[sentences.Count][];
        for (int i = 0; i < sentences.Count; i++)
        {
            bool wasSplit = sentences[i].Length > MaxSentenceLength;
            parses[i] = wasSplit ? [JoinChunks(sentences[i], chunkParses)] : chunkParses.Dequeue();
        }

        return parses;
    }

    /// <summary>Returns the same parser, with its confidences fitted to how it does on some gold trees.</summary>
    public NeuralEngine CalibrateOn(IEnumerable<Tree> goldTrees)
    {
        IEnumerable<Tree> parsedWhole = goldTrees.Where(tree => tree.Length <= MaxSentenceLength);
        return new NeuralEngine(networks, ConfidenceCalibration.Fit(decoder, parsedWhole), annotator);
    }

    private static bool HaveSameClasses(Network a, Network b) =>
        a.Shape.Vocabulary.HasSameClassesAs(b.Shape.Vocabulary);

    private static IEnumerable<Sentence> SplitIntoChunks(Sentence sentence) =>
        sentence.Length <= MaxSentenceLength
            ? [sentence]
            : sentence.Tokens.Chunk(MaxSentenceLength).Select(tokens => new Sentence(tokens));

    /// <summary>Takes the parses of a sentence's chunks from a queue, and puts them under one root.</summary>
    private static Tree JoinChunks(Sentence sentence, Queue<Tree[]> chunkParses)
    {
        TreeDraft whole = new()
        {
            Id = sentence.Id,
            Comment = sentence.Comment,
            Attributes = sentence.Attributes,
            Origin = sentence.Origin,
            ParseInfo = ParseInfo.Fallback,
        };
        while (whole.Words.Count < sentence.Length)
        {
            whole.Append(chunkParses.Dequeue()[0]);
        }

        return whole.ToTree();
    }

    private Tree[] BuildTrees(DecodedSentence decoded, ParseOptions options)
    {
        IEnumerable<Tree> trees = decoded.Parses.Select(parse => BuildTree(decoded, parse, options.WantsConfidence));
        return Array.ConvertAll(TakeDistinct(trees, options.KBest), tree => annotator.Annotate(tree, options));
    }

    private Tree BuildTree(DecodedSentence decoded, LabelledParse parse, bool wantsConfidence)
    {
        TreeDraft draft = new(decoded.Sentence);
        double? treeConfidence = null;
        if (wantsConfidence)
        {
            ConfidenceFeatures features = new(decoded.Scores, parse);
            parse.Dependencies.Build(
                draft,
                (head, spinePosition) => confidenceModel.PredictPhrase(features.Extract(head, spinePosition))
            );
            treeConfidence = confidenceModel.PredictTree(draft.Phrases.Select(phrase => phrase.Confidence ?? 1));
        }
        else
        {
            parse.Dependencies.Build(draft);
        }

        draft.ParseInfo = new ParseInfo(parse.Score, treeConfidence);
        return draft.ToTree();
    }
}
