using Espalier.Learning;
using Espalier.Models;
using Espalier.Parsers.Charts;
using Espalier.Transforms;

namespace Espalier.Parsers.Lcfrs;

/// <summary>
/// A PLCFRS with what it takes to parse: the coarse grammar, and a tagger unless it was read from files.
/// </summary>
internal class PlcfrsEngine : Engine
{
    /// <summary>So many derivations are looked at for each tree that is wanted; several may give one tree.</summary>
    protected const int DerivationsPerTree = 20;

    private readonly Settings settings;
    private readonly Tagger? tagger;
    private readonly Preparation preparation;
    private readonly SplitPcfg split;
    private readonly Dictionary<string, int> tags;
    private readonly Pool<Workspace> workspaces;

    public PlcfrsEngine(Settings settings, Plcfrs grammar, Preparation preparation, Tagger? tagger)
    {
        (this.settings, Grammar, this.preparation, this.tagger, split) = (
            settings,
            grammar,
            preparation,
            tagger,
            new(grammar)
        );
        tags = grammar.Words.Tags.DistinctBy(tag => grammar.Labels[tag]).ToDictionary(tag => grammar.Labels[tag]);
        Tagset = tagger?.Tagset ?? new([new Sentence(tags.Keys.Select(tag => new Token(tag) { Tag = tag }))]);
        RuleIndex index = new(grammar);
        workspaces = new(() => new(new(split.Grammar), new(index), new()));
    }

    /// <summary>For an engine that refines this one's forests.</summary>
    protected PlcfrsEngine(PlcfrsEngine other) =>
        (settings, Grammar, preparation, tagger, split, tags, Tagset, workspaces) = (
            other.settings,
            other.Grammar,
            other.preparation,
            other.tagger,
            other.split,
            other.tags,
            other.Tagset,
            other.workspaces
        );

    public Plcfrs Grammar { get; }

    public Settings Settings => settings;

    public override Tagset Tagset { get; }

    public override int WordsPerCall => 200;

    public override IEnumerable<(string Name, int Count)> Sizes =>
        [
            ("known words", Grammar.Words.WordCount),
            ("symbols", Grammar.Symbols.Count),
            ("rules", Grammar.Rules.Length),
            ("fan-out", Grammar.FanOuts.Max()),
            ("coarse symbols", split.Grammar.SymbolCount),
        ];

    public static PlcfrsEngine Load(ModelReader reader, Family family) =>
        new(
            family.LoadSettings(reader),
            Plcfrs.Load(reader),
            new Preparation(reader.ReadFlag()),
            reader.ReadFlag() ? new Tagger(reader) : null
        );

    public override void Save(ModelWriter writer)
    {
        settings.Save(writer);
        Grammar.Save(writer);
        writer.Write(preparation.RaisesPunctuation);
        writer.Write(tagger is not null);
        tagger?.Save(writer);
    }

    public override Tree[][] Parse(IReadOnlyList<Sentence> sentences, ParseOptions options)
    {
        using Pool<Workspace>.Loan loan = workspaces.Borrow(out Workspace space);
        Settings chosen = settings.With(options.Settings);
        return [.. sentences.Select(sentence => Parse(sentence, space, chosen, options))];
    }

    /// <summary>The trees of a forest, the best first.</summary>
    protected virtual IEnumerable<Tree> Decode(Workspace space, Sentence sentence, Settings chosen, int count) =>
        space
            .Derivations.Of(space.Parser.Forest)
            .Take(count * DerivationsPerTree)
            .Select(derivation => Restore(space.Derivations.Build(derivation, sentence, LabelOf)));

    protected string LabelOf(Edge edge) =>
        Grammar.SymbolOf(edge) is var symbol && symbol == 0 && !edge.IsWord && Tree.IsRootLabel(Grammar.Labels[0])
            ? Tree.RootLabel
            : Grammar.Labels[symbol];

    protected Tree Restore(Draft draft) => preparation.Undo(draft);

    private Tree[] Parse(Sentence given, Workspace space, Settings chosen, ParseOptions options)
    {
        Sentence analysed = tagger?.Analyse(given, options.WantsMorphology) ?? given,
            shown = Tagset.Merge(given, analysed);
        TagChoice[][] words = [.. Enumerable.Range(0, given.Length).Select(position => ChoicesOf(analysed, position))];
        (double threshold, int limit) = (chosen.Real(Setting.Threshold), chosen.Whole(Setting.Items));
        bool isCoarse = threshold > 0 && space.Chart.Parse([.. words.Select(split.ToCoarse)]);
        bool Search(double least) =>
            space.Parser.Parse(words, least > 0 ? new Sieve(space.Chart, split, least) : null, limit);

        if (
            (isCoarse || threshold == 0)
            && Pruning.TryTwice(threshold, Search, () => space.Parser.HitLimit)
            && Distinct(Decode(space, shown, chosen, options.KBest), options.KBest) is [_, ..] trees
        )
        {
            return trees;
        }

        Draft draft = Majority.Tagged(shown, words, Grammar.Words, Grammar.Labels);
        return isCoarse || (threshold == 0 && space.Chart.Parse([.. words.Select(split.ToCoarse)]))
            ? [Restore(new Draft(Uncrossing.Merge(Majority.Build(space.Chart, draft, split.LabelOf).ToTree())))]
            : [draft.ToTree()];
    }

    /// <summary>A word with its tag is as likely in one parse as in another, so it weighs nothing.</summary>
    private TagChoice[] ChoicesOf(Sentence sentence, int position) =>
        tags.TryGetValue(sentence.Tokens[position].Tag ?? (tagger is null ? "" : Node.NoLabel), out int tag)
            ? [new(tag, 1)]
            : Grammar.Words.ChoicesOf(Grammar.Words.FormOf(sentence, position));

    protected sealed record Workspace(CoarseChart Chart, AgendaParser Parser, Derivations Derivations);
}
