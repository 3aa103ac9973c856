using Espalier.Learning;
using Espalier.Models;
using Espalier.Transforms;

namespace Espalier.Parsers.EasyFirst;

/// <summary>A trained easy-first parser, with its tagger. It is greedy, so it has one tree for a sentence.</summary>
internal sealed class EasyFirstEngine(
    Tagger tagger,
    Preparation preparation,
    bool isTransformed,
    Vocabulary vocabulary,
    Grammar grammar,
    string[] source,
    WeightTable weights
) : Engine
{
    private readonly Pool<Agenda> agendas = PoolOf(grammar, EasyTemplates.Compile(source), weights);

    public override Tagset Tagset => tagger.Tagset;

    public override IEnumerable<(string Name, int Count)> Sizes =>
        [
            ("known words", vocabulary.Count),
            ("actions", grammar.Steps.Length),
            ("templates", source.Length),
            ("features", weights.Count),
        ];

    /// <summary>The paper's two transforms (section 4), which the parser undoes in its output.</summary>
    public static Tree Transform(Tree tree) => Parentheticals.Lower(FlatPrepositions.AddNounPhrases(tree));

    public static EasyFirstEngine Load(ModelReader reader)
    {
        (Tagger tagger, Preparation preparation, bool isTransformed, Vocabulary vocabulary, Grammar grammar) = (
            new(reader),
            new(reader.ReadFlag()),
            reader.ReadFlag(),
            new(reader),
            Grammar.Load(reader)
        );
        return new(
            tagger,
            preparation,
            isTransformed,
            vocabulary,
            grammar,
            reader.ReadStrings(),
            WeightTable.Load(reader, grammar.Steps.Length)
        );
    }

    public override void Save(ModelWriter writer)
    {
        tagger.Save(writer);
        writer.Write(preparation.RaisesPunctuation);
        writer.Write(isTransformed);
        vocabulary.Save(writer);
        grammar.Save(writer);
        writer.Write(source);
        weights.Save(writer);
    }

    public override Tree[][] Parse(IReadOnlyList<Sentence> sentences, ParseOptions options)
    {
        using Pool<Agenda>.Loan loan = agendas.Borrow(out Agenda agenda);
        Sentence[] analysed = [.. sentences.Select(sentence => tagger.Analyse(sentence))];
        return [.. sentences.Select((sentence, i) => new[] { Parse(sentence, analysed[i], agenda) })];
    }

    private static Pool<Agenda> PoolOf(Grammar grammar, Templates templates, WeightTable weights) =>
        new(() => new Agenda(grammar, templates, weights));

    private Tree Parse(Sentence given, Sentence analysed, Agenda agenda)
    {
        agenda.Start(analysed, vocabulary);
        long score = 0;
        for (int steps = StepLimit(given.Length); !agenda.Row.IsFinished && steps > 0; steps--)
        {
            score += agenda.Best.Score;
            agenda.Perform(agenda.Best.Slot, agenda.Best.Action);
        }

        // Past the limit, what has been built so far hangs from the root.
        Draft draft = new(Tagset.Merge(given, analysed))
        {
            Provenance = new(score / weights.Scale, IsFallback: !agenda.Row.IsFinished),
        };
        Tree tree = preparation.Undo(agenda.Row.Build(draft, word => given.Tokens[word].Tag is null));
        return isTransformed ? FlatPrepositions.Flatten(Parentheticals.Raise(tree)) : tree;
    }
}
