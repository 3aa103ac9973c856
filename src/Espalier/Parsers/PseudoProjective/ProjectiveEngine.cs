using Espalier.Learning;
using Espalier.Models;
using Espalier.Parsers.Charts;
using Espalier.Transforms;

namespace Espalier.Parsers.PseudoProjective;

/// <summary>A context-free parser between a projection and its undoing.</summary>
internal sealed class ProjectiveEngine(
    Settings settings,
    Tagset tagset,
    Preparation preparation,
    Backbone backbone,
    IRefinement model
) : Engine
{
    /// <summary>
    /// How many derivations the filter strategy looks through, and how many more for each further tree.
    /// </summary>
    private const int DerivationsPerTree = 50;

    private readonly Pool<Workspace> workspaces = new(() => new(new CoarseChart(backbone.Grammar)));

    public override Tagset Tagset => tagset;

    public override int WordsPerCall => 200;

    public Backbone Backbone => backbone;

    public IRefinement Model => model;

    public override IEnumerable<(string Name, int Count)> Sizes =>
        new[]
        {
            ("known words", backbone.Words.WordCount),
            ("symbols", backbone.Labels.Length),
            ("rules", backbone.Rules.Length),
        }.Concat(model.Sizes);

    public override void Save(ModelWriter writer)
    {
        settings.Save(writer);
        tagset.Save(writer);
        writer.Write(preparation.RaisesPunctuation);
        backbone.Save(writer);
        model.Save(writer);
    }

    public override Tree[][] Parse(IReadOnlyList<Sentence> sentences, ParseOptions options)
    {
        using Pool<Workspace>.Loan loan = workspaces.Borrow(out Workspace space);
        Settings chosen = settings.With(options.Settings);
        Projection projection = new(preparation, chosen);
        return [.. sentences.Select(sentence => Parse(sentence, space, projection, chosen, options.KBest))];
    }

    private Tree[] Parse(Sentence sentence, Workspace space, Projection projection, Settings chosen, int count)
    {
        string[] forms = [.. sentence.Tokens.Select((_, position) => backbone.FormOf(sentence, position))];
        TagChoice[][] words = [.. forms.Zip(sentence.Tokens, (form, token) => backbone.ChoicesOf(form, token.Tag))];
        (double threshold, int limit) = (chosen.Real(Setting.Threshold), chosen.Whole(Setting.Items));
        bool isCoarse = space.Chart.Parse(words);
        bool Search(double least) =>
            space.Builder.Build(words, least, limit) && model.Refine(space.Builder.Forest, forms, least, limit);
        if (!isCoarse || !Pruning.TryTwice(threshold, Search, () => space.Builder.HitLimit))
        {
            Draft draft = Majority.Tagged(sentence, words, backbone.Words, backbone.Labels);
            string? LabelOf(int symbol) => symbol < backbone.PhraseCount ? backbone.Labels[symbol] : null;
            return [projection.Undo(isCoarse ? Majority.Build(space.Chart, draft, LabelOf) : draft, out _)];
        }

        IEnumerable<(Tree Tree, bool IsValid)> parses = space
            .Derivations.Of(space.Builder.Forest)
            .Take(count * DerivationsPerTree)
            .Select(derivation =>
                (
                    projection.Undo(space.Derivations.Build(derivation, sentence, backbone.LabelOf), out bool isValid),
                    isValid
                )
            );
        return
            chosen[ProjectiveFamily.Invalid] == "filter"
            && Distinct(parses.Where(parse => parse.IsValid).Select(parse => parse.Tree), count) is [_, ..] valid
            ? valid
            : Distinct(parses.Select(parse => parse.Tree), count);
    }

    private sealed class Workspace(CoarseChart chart)
    {
        public CoarseChart Chart => chart;

        public ForestBuilder Builder { get; } = new(chart);

        public Derivations Derivations { get; } = new();
    }
}
