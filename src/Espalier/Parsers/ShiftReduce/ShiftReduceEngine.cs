using System.Globalization;
using Espalier.Learning;
using Espalier.Models;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>A trained shift-reduce parser, with its tagger.</summary>
internal sealed class ShiftReduceEngine(
    Tagger tagger,
    ITreeBuilder builder,
    Vocabulary vocabulary,
    TransitionSystem system,
    StateFeatures features,
    (int Width, int Lag) beam,
    WeightTable weights
) : Engine
{
    private readonly Pool<BeamSearch> searches = Searches(
        system,
        features,
        ByteTable.Of(weights) ?? (IFeatureWeights)weights
    );

    public override Tagset Tagset => tagger.Tagset;

    public override IEnumerable<(string Name, int Count)> Sizes =>
        [
            ("known words", vocabulary.Count),
            ("actions", system.Moves.Length),
            ("templates", features.Source.Length),
            ("features", weights.Count),
        ];

    public static ShiftReduceEngine Load(ModelReader reader, ShiftReduceFamily family)
    {
        Tagger tagger = new(reader);
        ITreeBuilder builder = family.LoadBuilder(reader);
        Vocabulary vocabulary = new(reader);
        Move[] moves = reader.ReadList(() =>
            new Move((MoveKind)reader.ReadInt(), reader.ReadString(), reader.ReadInt(0, IO.Limits.WordsPerSentence))
        );
        reader.Require(moves.Length <= WeightTable.MostClasses && family.IsComplete(moves) && builder.Knows(moves));
        StateFeatures features = new(reader.ReadStrings());
        return new(
            tagger,
            builder,
            vocabulary,
            family.CreateSystem(moves),
            features,
            (reader.ReadInt(1, Setting.WidestBeam), reader.Version < 2 ? 0 : reader.ReadInt(0, int.MaxValue)),
            WeightTable.Load(reader, moves.Length)
        );
    }

    public override void Save(ModelWriter writer)
    {
        tagger.Save(writer);
        builder.Save(writer);
        vocabulary.Save(writer);
        writer.WriteList(
            system.Moves,
            move =>
            {
                writer.Write((int)move.Kind);
                writer.Write(move.Label);
                writer.Write(move.Count);
            }
        );
        writer.Write(features.Source);
        writer.Write(beam.Width);
        writer.Write(beam.Lag);
        weights.Save(writer);
    }

    public override Tree[][] Parse(IReadOnlyList<Sentence> sentences, ParseOptions options)
    {
        using Pool<BeamSearch>.Loan loan = searches.Borrow(out BeamSearch search);

        // Stage by stage, so that each finds its own weights and code still in the cache.
        Sentence[] analysed =
        [
            .. sentences.Select(sentence =>
                tagger.Analyse(sentence, options.WantsMorphology || features.UsesMorphology)
            ),
        ];

        // A list of several trees needs those that are far behind too.
        int lag =
            options.Settings.TryGetValue(ShiftReduceFamily.Lag.Name, out string? chosen)
                ? int.Parse(chosen, CultureInfo.InvariantCulture)
            : options.KBest > 1 ? 0
            : beam.Lag;
        return
        [
            .. sentences.Select(
                (given, i) =>
                {
                    search.Start(analysed[i], vocabulary, Math.Max(options.Beam ?? beam.Width, options.KBest), lag);
                    return Finish(search, Tagset.Merge(given, analysed[i]), options.KBest);
                }
            ),
        ];
    }

    private static Pool<BeamSearch> Searches(
        TransitionSystem system,
        StateFeatures features,
        IFeatureWeights weights
    ) => new(() => new BeamSearch(new Scorer(system, features, weights)));

    private Tree[] Finish(BeamSearch search, Sentence sentence, int count)
    {
        for (int steps = StepLimit(sentence.Length); !search.IsFinished && steps > 0; steps--)
        {
            search.Advance();
        }

        IEnumerable<Tree> trees = Enumerable
            .Range(search.First, search.Count)
            .Where(item => search[item].State.IsFinal)
            .Select(item =>
                builder.Build(
                    search.Forest,
                    search[item].State.Focus,
                    system.Moves,
                    new Draft(sentence) { Provenance = new(search[item].Score / weights.Scale) }
                )
            );
        return Distinct(trees, count) is [_, ..] found ? found : [Tree.Flat(sentence, Provenance.Fallback)];
    }
}
