using System.ComponentModel;
using Espalier.Drawing;
using Espalier.Evaluation;
using Espalier.Transforms;
using Microsoft.AspNetCore.Mvc;

namespace Espalier.Cli.Server;

/// <summary>Which trees to show. Every condition that is given must hold.</summary>
internal sealed record TreeFilter(
    [property: FromQuery(Name = "word"), Description("A word or a lemma, in any case")] string? Word,
    [property: FromQuery(Name = "label"), Description("The label of a phrase, a tag or an edge label")] string? Label,
    [property:
        FromQuery(Name = "discontinuous"),
        Description("Only trees with a gap; with a label, only those with a gap in such a phrase")
    ]
        bool? Discontinuous,
    [property: FromQuery(Name = "different"), Description("Only trees whose parse differs")] bool? Different,
    [property: FromQuery(Name = "offset"), Description("How many matches to pass over")] int? Offset
);

/// <summary>A page of matches, each a tree, or a gold tree and its parse.</summary>
internal sealed record TreePage(int Total, int Matches, int PageSize, bool HasParses, Figure[][] Trees);

/// <summary>A treebank in memory, with its parses if there are any. Immutable and thread-safe.</summary>
internal sealed class TreebankView
{
    private const int PageSize = 10;

    private readonly Row[] rows;

    public TreebankView(IEnumerable<Tree> trees) =>
        rows = [.. trees.Select((tree, i) => new Row(i + 1, tree, null, false))];

    public TreebankView(IEnumerable<Comparison> pairs) =>
        rows = [
            .. pairs.Select(
                (pair, i) =>
                    new Row(
                        i + 1,
                        pair.Gold.Tree,
                        pair.Parsed.Tree,
                        pair.Brackets.Matched < Math.Max(pair.Brackets.Gold, pair.Brackets.Parsed)
                    )
            ),
        ];

    public TreePage Find(TreeFilter filter)
    {
        bool HasWord(Token token) =>
            filter.Word!.Equals(token.Word, StringComparison.OrdinalIgnoreCase)
            || filter.Word.Equals(token.Lemma, StringComparison.OrdinalIgnoreCase);
        bool HasLabel(Node node) =>
            filter.Label is null or "" || filter.Label == node.Label || filter.Label == node.Function;
        Row[] matches = Array.FindAll(
            rows,
            row =>
                (filter.Different != true || row.Differs)
                && (filter.Word is null or "" || row.Gold.Sentence.Tokens.Any(HasWord))
                && (filter.Discontinuous == true ? row.Split.Any(HasLabel) : row.Gold.Nodes.Any(HasLabel))
        );
        return new(
            rows.Length,
            matches.Length,
            PageSize,
            rows is [{ Parse: not null }, ..],
            [.. matches.Skip(filter.Offset ?? 0).Take(PageSize).Select(FiguresOf)]
        );
    }

    private static Figure[] FiguresOf(Row row) =>
        row.Parse is null
            ? [Figure.Of(new Layout(row.Gold, new()), row.Gold.Sentence.Id ?? $"{row.Number}")]
            :
            [
                .. Document
                    .Differences(new Comparison(row.Gold, row.Parse, ScoringRules.Standard), new())
                    .Select(drawing => Figure.Of(drawing.Layout, drawing.Title)),
            ];

    private sealed record Row(int Number, Tree Gold, Tree? Parse, bool Differs)
    {
        /// <summary>The phrases with a gap that holds more than punctuation.</summary>
        public Node[] Split { get; } =
            Gold.IsDiscontinuous
                ? [.. Punctuation.Attach(Gold).Constituents.Where(phrase => phrase.IsDiscontinuous)]
                : [];
    }
}
