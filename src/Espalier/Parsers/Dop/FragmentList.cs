using System.Text;
using Espalier.Formats;
using Espalier.Parsers.Lcfrs;

namespace Espalier.Parsers.Dop;

/// <summary>
/// Shows fragments as discbracket. A frontier node has a position without a word for each of its components, and a
/// position that is skipped is a gap: <c>(VP_2 (NP 0=) (VVINF 2=sparen))</c>.
/// </summary>
internal sealed class FragmentList(Plcfrs grammar, Pieces pieces)
{
    /// <summary>The fragments with their counts, the most frequent first.</summary>
    public IEnumerable<(string Fragment, int Count)> All =>
        Enumerable
            .Range(0, pieces.Count)
            .Select(number => (Number: number, Count: pieces.Counts[number]))
            .Where(pair => pair.Count > 0)
            .OrderByDescending(pair => pair.Count)
            .Select(pair => (Show(pair.Number), pair.Count));

    private string Show(int number)
    {
        Part top = Expand(number, pieces[number].SymbolIn(grammar));
        int position = 0;
        foreach (List<Slot> component in top.Components)
        {
            component.ForEach(slot => slot.Position = position++);
            position++;
        }

        StringBuilder text = new();
        Append(top, text);
        return text.ToString();
    }

    private Part Expand(int number, int symbol)
    {
        if (number == Piece.Open || pieces[number].IsWord)
        {
            string word = number == Piece.Open ? "" : grammar.Words.Entries[~pieces[number].Rule].Word;
            return new(
                symbol,
                [],
                [.. Enumerable.Range(0, grammar.FanOuts[symbol]).Select(_ => new List<Slot> { new(word) })]
            );
        }

        (Piece piece, int[] taken) = (pieces[number], [0, 0]);
        Rule rule = grammar.Rules[piece.Rule];
        Part[] children =
            rule.Right < 0
                ? [Expand(piece.Left, rule.Left)]
                : [Expand(piece.Left, rule.Left), Expand(piece.Right, rule.Right)];
        return new(
            symbol,
            children,
            [
                .. rule
                    .Function.Split(',')
                    .Select(parts =>
                        parts.SelectMany(child => children[child - '0'].Components[taken[child - '0']++]).ToList()
                    ),
            ]
        );
    }

    private void Append(Part part, StringBuilder text)
    {
        text.Append('(').Append(GrammarFiles.Show(grammar.Symbols[part.Symbol]));
        Array.ForEach(part.Children, child => Append(child, text.Append(' ')));
        foreach (Slot slot in part.Children.Length > 0 ? [] : part.Components.Select(component => component[0]))
        {
            text.Append(' ').Append(slot.Position).Append('=').AppendEscaped(slot.Word, parentheses: true);
        }

        text.Append(')');
    }

    private sealed record Part(int Symbol, Part[] Children, List<Slot>[] Components);

    private sealed class Slot(string word)
    {
        public string Word => word;

        public int Position { get; set; }
    }
}
