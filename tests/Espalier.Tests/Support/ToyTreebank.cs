using Espalier.Numerics;

namespace Espalier.Tests;

/// <summary>
/// A made-up German of a few patterns, regular enough for any parser to learn, with crossing branches in a third of its
/// trees.
/// </summary>
internal static class ToyTreebank
{
    private static readonly string[] Nouns = ["Hund", "Baum", "Garten", "Brief", "Zaun", "Apfel", "Vogel", "Korb"];

    public static Tree[] Make(int count, ulong seed = 1)
    {
        Rng rng = new(seed);
        return [.. Enumerable.Range(0, count).Select(_ => Make(rng))];
    }

    private static Tree Make(Rng rng)
    {
        Draft draft = new();
        DraftNode clause = draft.AddPhrase("S");

        void Word(DraftNode parent, string function, string tag, string morphology, params string[] choices) =>
            draft
                .AddWord(new Token(choices[rng.Next(choices.Length)]) { Tag = tag, Morphology = morphology }, parent)
                .Function = function;

        DraftNode Phrase(DraftNode parent, string label, string function)
        {
            DraftNode phrase = draft.AddPhrase(label, parent);
            phrase.Function = function;
            return phrase;
        }

        void Noun(DraftNode phrase, string @case, string article)
        {
            Word(phrase, "NK", "ART", @case, article);
            if (rng.Chance(0.3))
            {
                Word(phrase, "NK", "ADJA", null, "alten", "kleinen", "grünen");
            }

            Word(phrase, "NK", "NN", @case, Nouns);
        }

        void Subject() => Noun(Phrase(clause, "NP", "SB"), "Nom", "der");

        DraftNode verbs = rng.Chance(0.7) ? Phrase(clause, "VP", "OC") : clause;
        void Object() => Noun(Phrase(verbs, "NP", "OA"), "Acc", "den");

        bool fronts = rng.Chance(0.5);
        (fronts ? Object : (Action)Subject)();
        Word(
            clause,
            "HD",
            verbs == clause ? "VVFIN" : "VAFIN",
            null,
            verbs == clause ? ["sieht", "sucht"] : ["hat", "hatte"]
        );
        (fronts ? Subject : (Action)Object)();
        if (rng.Chance(0.4))
        {
            DraftNode place = Phrase(verbs, "PP", "MO");
            Word(place, "AC", "APPR", null, "an", "hinter");
            Noun(place, "Dat", "dem");
        }

        if (verbs != clause)
        {
            Word(verbs, "HD", "VVPP", null, "gesehen", "gesucht", "gemalt");
        }

        Word(null, null, "$.", null, ".");
        return draft.ToTree();
    }
}
