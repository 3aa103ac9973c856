using Espalier.Formats;

namespace Espalier.Evaluation;

/// <summary>Pairs gold trees with parses in order, and insists that each pair has the same words.</summary>
internal static class Pairing
{
    /// <summary>
    /// Penn traces become crossing branches on both sides, unless both are in the bracket format: a parser that writes
    /// it could not have found them, and EVALB does not ask it to.
    /// </summary>
    public static IEnumerable<Comparison> Compare(Corpus gold, Corpus parses, ScoringRules rules)
    {
        // A corpus knows its format only once it is being read, so both are cleaned as the pairs are made.
        using IEnumerator<Entry> peek = parses.EntriesWithTrees().GetEnumerator();
        bool hasAny = peek.MoveNext();
        IEnumerable<Entry> Parses()
        {
            for (; hasAny; hasAny = peek.MoveNext())
            {
                yield return peek.Current;
            }
        }

        bool Cross() => gold.Format != Format.Bracket || parses.Format != Format.Bracket;
        foreach (
            Comparison pair in Compare(
                gold.EntriesWithTrees().WithoutTraces(Cross),
                Parses().WithoutTraces(Cross),
                rules
            )
        )
        {
            yield return pair;
        }
    }

    public static IEnumerable<Comparison> Compare(
        IEnumerable<Entry> gold,
        IEnumerable<Entry> parses,
        ScoringRules rules
    )
    {
        using IEnumerator<Entry> parsed = parses.GetEnumerator();
        long count = 0;
        foreach (Entry wanted in gold)
        {
            if (!parsed.MoveNext())
            {
                throw wanted.Location.Error($"this gold tree has no parse: the parses end after {count} tree(s)");
            }

            count++;
            (Tree a, Tree b) = (wanted.Tree!, parsed.Current.Tree!);
            if (!Comparison.HaveSameWords(a, b, rules))
            {
                int same = a
                    .Sentence.Tokens.Zip(b.Sentence.Tokens)
                    .TakeWhile(pair => rules.AreEqual(pair.First.Word, pair.Second.Word))
                    .Count();
                throw parsed.Current.Location.Error(
                    $"the words of tree {count} differ from those at {wanted.Location.File}:{wanted.Location.Line}, from word {same + 1} on\n"
                        + $"  gold:  {a.Sentence}\n  parse: {b.Sentence}"
                );
            }

            yield return new Comparison(a, b, rules);
        }

        if (parsed.MoveNext())
        {
            throw parsed.Current.Location.Error($"this parse has no gold tree: gold ends after {count} tree(s)");
        }
    }
}
