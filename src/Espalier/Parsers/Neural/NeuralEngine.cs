using Espalier.Evaluation;
using Espalier.Learning;
using Espalier.Models;
using Espalier.Numerics;
using Espalier.Transforms;

namespace Espalier.Parsers.Neural;

/// <summary>A trained neural parser.</summary>
internal sealed class NeuralEngine(Network network, Calibration calibration) : Engine
{
    /// <summary>
    /// A longer sentence is parsed in pieces side by side, as a fallback: the pointers take quadratic memory.
    /// </summary>
    public const int LongestSentence = 1000;

    private const int WordsPerBatch = 800;

    /// <summary>
    /// The decoder leaves aside heads that are less likely than this, unless it is asked for several trees.
    /// </summary>
    private const float Unlikely = 0.005f;

    private readonly Pool<Machine> machines = new(() => new Machine(1, network.Kernels));

    public override Tagset Tagset => network.Shape.Lexicon.Tagset;

    public override int WordsPerCall => 4 * WordsPerBatch;

    public override IEnumerable<(string Name, int Count)> Sizes =>
        [
            ("known words", network.Shape.Lexicon.WordCount - 1),
            ("word vectors", network.Shape.Vectors.Count),
            ("arc labels", network.Shape.Lexicon.Arcs.Length),
            ("spines", network.Shape.Lexicon.Spines.Length - 1),
        ];

    public static NeuralEngine Load(ModelReader reader)
    {
        Shape shape = new(
            Lexicon.Load(reader),
            WordVectors.Load(reader),
            reader.ReadInt(1, NeuralFamily.MostLayers),
            reader.ReadInt(1, NeuralFamily.LargestHidden)
        );
        reader.Require(shape.Hidden % Matrix.Unit == 0);
        return new(Network.Load(shape, reader, Kernels.Best), Calibration.Load(reader));
    }

    public override void Save(ModelWriter writer)
    {
        network.Shape.Lexicon.Save(writer);
        network.Shape.Vectors.Save(writer);
        writer.Write(network.Shape.Layers);
        writer.Write(network.Shape.Hidden);
        network.Save(writer);
        calibration.Save(writer);
    }

    public override Tree[][] Parse(IReadOnlyList<Sentence> sentences, ParseOptions options)
    {
        Sentence[] pieces =
        [
            .. sentences.SelectMany(sentence =>
                sentence.Length <= LongestSentence
                    ? [sentence]
                    : sentence.Tokens.Chunk(LongestSentence).Select(tokens => new Sentence(tokens))
            ),
        ];
        Queue<Tree[]> parses = new(
            Decode(
                pieces,
                options.KBest,
                (sentence, evidence, decoder, analyses) =>
                    Distinct(
                        analyses.Select(analysis =>
                            Build(
                                sentence,
                                evidence,
                                decoder,
                                analysis,
                                options.WantsConfidence ? calibration.Phrase : null
                            )
                        ),
                        options.KBest
                    )
            )
        );
        return
        [
            .. sentences.Select(sentence =>
                sentence.Length <= LongestSentence ? parses.Dequeue() : [SideBySide(sentence, parses)]
            ),
        ];
    }

    /// <summary>The same parser with its confidences fitted to how it does on some trees.</summary>
    public NeuralEngine CalibratedOn(IEnumerable<Tree> trees)
    {
        Tree[] gold = [.. trees.Where(tree => tree.Length <= LongestSentence).Take(2000)];
        (Tree Tree, List<double[]> Doubts)[] parses = Decode(
            [.. gold.Select(tree => tree.Sentence.WithoutTags())],
            1,
            (sentence, evidence, decoder, analyses) =>
            {
                // For the moment, a phrase's confidence is the number of its doubts in the list.
                List<double[]> all = [];
                return (
                    Build(
                        sentence,
                        evidence,
                        decoder,
                        analyses[0],
                        doubts =>
                        {
                            all.Add(doubts);
                            return all.Count - 1;
                        }
                    ),
                    all
                );
            }
        );
        return new(
            network,
            Calibration.Fit([
                .. gold.Zip(
                    parses,
                    (wanted, parse) =>
                    {
                        Comparison pair = new(wanted, parse.Tree, ScoringRules.Standard);
                        HashSet<Node> wrong = pair.Parsed.NotIn(pair.Gold);
                        (double[], bool)[] phrases =
                        [
                            .. parse
                                .Tree.Constituents.Where(phrase => pair.Parsed[phrase] is not null)
                                .Select(phrase => (parse.Doubts[(int)phrase.Confidence!], !wrong.Contains(phrase))),
                        ];
                        return (phrases, wrong.Count == 0 && pair.Brackets.Gold == pair.Brackets.Matched);
                    }
                ),
            ])
        );
    }

    private static Tree SideBySide(Sentence sentence, Queue<Tree[]> parses)
    {
        Draft whole = new()
        {
            Id = sentence.Id,
            Comment = sentence.Comment,
            Attributes = sentence.Attributes,
            Provenance = Provenance.Fallback,
        };
        while (whole.Words.Count < sentence.Length)
        {
            whole.Append(parses.Dequeue()[0]);
        }

        return whole.ToTree();
    }

    private TResult[] Decode<TResult>(
        Sentence[] sentences,
        int count,
        Func<Sentence, Evidence, Decoder, List<Analysis>, TResult> finish
    )
    {
        using Pool<Machine>.Loan loan = machines.Borrow(out Machine machine);
        var results = new TResult[sentences.Length];
        foreach (
            int[] group in Batch.Group(Enumerable.Range(0, sentences.Length), i => sentences[i].Length, WordsPerBatch)
        )
        {
            machine.Arena.Mark = default;
            Batch batch = new([.. group.Select(i => sentences[i])]);
            Reading all = network.Read(batch, machine);
            (int, int) mark = machine.Arena.Mark;
            for (int i = 0; i < batch.Count; i++, machine.Arena.Mark = mark)
            {
                Reading own = all.Slice(batch.Start(i), batch.Length(i));
                Sentence tagged = Tag(batch.Sentences[i], own.Analyses);
                Evidence evidence = new(network, own, tagged, machine, count == 1 ? Unlikely : 0);
                Decoder decoder = new(evidence);
                results[group[i]] = finish(
                    Tagset.Merge(batch.Sentences[i], tagged),
                    evidence,
                    decoder,
                    decoder.Search(count == 1 ? 1 : count + 4)
                );
            }
        }

        return results;
    }

    /// <summary>
    /// The given tag if it is known, or else the likeliest over all its morphologies; then its likeliest morphology.
    /// </summary>
    private Sentence Tag(Sentence sentence, Matrix analyses)
    {
        Lexicon lexicon = network.Shape.Lexicon;
        var tokens = new Token[sentence.Length];
        Span<int> best = [0];
        for (int word = 0; word < tokens.Length; word++)
        {
            Span<float> row = analyses.Row(word);
            (int tag, float highest) = (Tagset.Tags.Find(sentence.Tokens[word].Tag), -1);
            for (int other = tag < 0 ? tag = 0 : int.MaxValue; other < Tagset.Tags.Count && highest < 0.5f; other++)
            {
                float sum = 0;
                foreach (float probability in row[lexicon.AnalysisOf(other, 0)..lexicon.AnalysisOf(other + 1, 0)])
                {
                    sum += probability;
                }

                (tag, highest) = sum > highest ? (other, sum) : (tag, highest);
            }

            Evidence.Highest(row[lexicon.AnalysisOf(tag, 0)..lexicon.AnalysisOf(tag + 1, 0)], -1, best);
            tokens[word] = Tagset.Apply(sentence.Tokens[word], tag, Math.Max(0, best[0]));
        }

        return sentence.WithTokens(tokens);
    }

    private Tree Build(
        Sentence sentence,
        Evidence evidence,
        Decoder decoder,
        Analysis analysis,
        Func<double[], double>? confidenceOf
    )
    {
        int[] spines = new int[sentence.Length];
        HeadOrderedTree tree = decoder.Complete(analysis.Heads, spines);
        Doubts? doubts = confidenceOf is null ? null : new(evidence, tree, spines);
        Draft draft = tree.Build(
            new Draft(sentence),
            doubts is null ? null : (word, place) => confidenceOf!(doubts.Of(word, place))
        );
        draft.Provenance = new(
            analysis.Score,
            doubts is null ? null : calibration.Tree(draft.Phrases.Select(phrase => phrase.Confidence ?? 1))
        );
        return draft.ToTree();
    }
}
