using Espalier.Transforms;

namespace Espalier.Drawing;

/// <summary>A piece of text, centred on the cell in column <paramref name="X"/> and row <paramref name="Y"/>.</summary>
internal sealed record Caption(Node Node, Look Look, string Text, int X, int Y)
{
    public int Left => X - ((Cells.Width(Text) - 1) / 2);
}

/// <summary>The level line under a phrase, from which its children hang.</summary>
internal sealed record Bar(Node Phrase, int Y, int Left, int Right, int X);

/// <summary>
/// The upright line from a parent's bar, in row <paramref name="Top"/>, to the row above a child's captions.
/// </summary>
internal sealed record Stem(Node Child, int X, int Top, int Bottom);

internal readonly record struct Line(Node Phrase, Look Look, double X1, double Y1, double X2, double Y2);

/// <summary>
/// Where everything in a drawing goes, on a grid of terminal cells; every renderer draws this.
/// Words stand in sentence order. Each phrase stands over one of its own continuous blocks, so nothing of another
/// phrase shares its columns, and lines meet only where a stem crosses a bar. Punctuation that hangs from the root has
/// no stem, as is the custom: it would cross everything and say nothing.
/// </summary>
internal sealed class Layout
{
    private const int Spacing = 2;

    private readonly DrawingOptions options;
    private readonly int[] starts;
    private readonly int[] xs;
    private readonly int[] textWidths;
    private readonly bool hasLooseWords;

    public Layout(Tree tree, DrawingOptions options)
    {
        (Tree, this.options) = (tree, options);
        hasLooseWords = !tree.Root.Children.All(Punctuation.Is);
        (xs, textWidths) = (new int[tree.Nodes.Length], TextWidths());
        (int Start, int End)[] homes = [.. tree.Nodes.Select(Home)];
        starts = ColumnStarts(homes);
        foreach (Node node in tree.Nodes)
        {
            xs[node.Index] = Centre(node, homes[node.Index]);
        }

        Width = starts[^1] - Spacing;
        Height = PlaceRows(Levels());
    }

    public Tree Tree { get; }

    public int Width { get; }

    public int Height { get; }

    public List<Caption> Captions { get; } = [];

    public List<Bar> Bars { get; } = [];

    public List<Stem> Stems { get; } = [];

    /// <summary>The first column of each word: where a drawing may be cut.</summary>
    public ReadOnlySpan<int> WordStarts => starts.AsSpan(..^1);

    public Look LookOf(Node node) =>
        node.IsWord ? Look.Tag
        : options.Marked.Contains(node) ? Look.Marked
        : Blocks(node).Count > 1 ? Look.Discontinuous
        : Look.Phrase;

    /// <summary>
    /// The stems and bars as straight lines between the centres of cells, with a break in a bar where a stem crosses
    /// it.
    /// </summary>
    public IEnumerable<Line> Lines()
    {
        const double Break = 0.45;
        foreach (Stem stem in Stems)
        {
            yield return new Line(
                stem.Child.Parent!,
                LookOf(stem.Child.Parent!),
                stem.X,
                stem.Top,
                stem.X,
                stem.Bottom + 0.5
            );
        }

        foreach (Bar bar in Bars)
        {
            (Look look, double from) = (LookOf(bar.Phrase), bar.Left);
            yield return new Line(bar.Phrase, look, bar.X, bar.Y - 0.5, bar.X, bar.Y);
            foreach (
                int x in bar.Phrase.IsDiscontinuous
                    ? Stems
                        .Where(stem =>
                            stem.Top < bar.Y && bar.Y <= stem.Bottom && bar.Left < stem.X && stem.X < bar.Right
                        )
                        .Select(stem => stem.X)
                        .Order()
                    : Enumerable.Empty<int>()
            )
            {
                yield return new Line(bar.Phrase, look, from, bar.Y, x - Break, bar.Y);
                from = x + Break;
            }

            if (bar.Right > from)
            {
                yield return new Line(bar.Phrase, look, from, bar.Y, bar.Right, bar.Y);
            }
        }
    }

    private IEnumerable<(Look Look, string Text)> Texts(Node node)
    {
        (Look Look, string? Text)[] all =
        [
            (Look.Function, options.Functions ? node.Function : null),
            (LookOf(node), LookOf(node) == Look.Marked ? $"*{node.Label}*" : node.Label),
            (Look.Word, node.Token?.Word),
            (Look.Morphology, options.Morphology ? node.Token?.Morphology : null),
        ];
        return all.Where(item => item.Text is not null).Select(item => (item.Look, Location.Printable(item.Text!)));
    }

    private bool IsLoose(Node node) => hasLooseWords && node.Parent == Tree.Root && Punctuation.Is(node);

    /// <summary>The columns of a node's children that have a stem.</summary>
    private int[] Below(Node node) =>
        [.. node.Children.Where(child => !IsLoose(child)).Select(child => xs[child.Index])];

    /// <summary>A node's continuous blocks, joined across gaps that hold only loose punctuation.</summary>
    private List<(int Start, int End)> Blocks(Node node)
    {
        List<(int Start, int End)> blocks = [];
        foreach (
            (int start, int end) in node.IsDiscontinuous ? Tree.YieldOf(node).Blocks : [(node.First, node.Last + 1)]
        )
        {
            if (
                blocks is [.., var last]
                && Enumerable.Range(last.End, start - last.End).All(position => IsLoose(Tree.Nodes[position]))
            )
            {
                blocks[^1] = (last.Start, end);
            }
            else
            {
                blocks.Add((start, end));
            }
        }

        return blocks;
    }

    /// <summary>
    /// The room that each node's texts need; as much as the unary phrases above it, so that a chain stands straight.
    /// </summary>
    private int[] TextWidths()
    {
        int[] widths = new int[Tree.Nodes.Length];
        foreach (Node node in Tree.Nodes.Reverse())
        {
            widths[node.Index] = Math.Max(
                node.Parent is { Children.Length: 1 } above ? widths[above.Index] : 1,
                Texts(node).Max(item => Cells.Width(item.Text))
            );
        }

        return widths;
    }

    /// <summary>The block of words that a node stands over: its longest, and of equals the last.</summary>
    private (int Start, int End) Home(Node node) => Blocks(node).MaxBy(block => (block.End - block.Start, block.End));

    private int[] ColumnStarts((int Start, int End)[] homes)
    {
        int[] widths = new int[Tree.Length];
        foreach (Node node in Tree.Nodes)
        {
            (int start, int end) = homes[node.Index];
            int lacking = textWidths[node.Index] + Spacing;
            for (int position = start; position < end && lacking > 0; position++)
            {
                lacking -= widths[position];
            }

            widths[start] += Math.Max(0, lacking);
        }

        int[] sums = new int[widths.Length + 1];
        for (int position = 0; position < widths.Length; position++)
        {
            sums[position + 1] = sums[position] + widths[position];
        }

        return sums;
    }

    private int Centre(Node node, (int Start, int End) home)
    {
        (int left, int right, int width) = (starts[home.Start], starts[home.End] - Spacing - 1, textWidths[node.Index]);
        int[] below = Below(node);
        int middle = below.Length == 0 ? (left + right) / 2 : (below.Min() + below.Max()) / 2;
        int[] atHome = [.. below.Where(x => x >= left && x <= right)];
        if (atHome.Length > 0)
        {
            // Straight above an inner child is tidier than just beside it.
            middle = Math.Clamp(middle, atHome.Min(), atHome.Max());
            int nearest = atHome.MinBy(x => Math.Abs(x - middle));
            middle =
                Math.Abs(nearest - middle) <= (nearest == below.Min() || nearest == below.Max() ? 1 : 3)
                    ? nearest
                    : middle;
        }

        return Math.Clamp(middle, left + ((width - 1) / 2), right - (width / 2));
    }

    private (int Left, int Right) Reach(Node phrase) =>
        (Math.Min(xs[phrase.Index], Below(phrase).Min()), Math.Max(xs[phrase.Index], Below(phrase).Max()));

    /// <summary>Each phrase goes on the lowest level above its children on which its bar touches no other.</summary>
    private int[] Levels()
    {
        int[] levels = new int[Tree.Nodes.Length];
        List<List<(int Left, int Right)>> taken =
        [
            [],
        ];

        // Small phrases first, so that the long bar of a discontinuous one passes over what stands in its gap.
        foreach (Node phrase in Tree.Nodes.Skip(Tree.Length).OrderBy(phrase => phrase.Last - phrase.First))
        {
            (int left, int right) = Reach(phrase);
            int level = 1 + phrase.Children.Max(child => levels[child.Index]);
            while (
                level < taken.Count && taken[level].Exists(other => other.Left <= right + 1 && left <= other.Right + 1)
            )
            {
                level++;
            }

            if (level == taken.Count)
            {
                taken.Add([]);
            }

            taken[level].Add((left, right));
            levels[phrase.Index] = level;
        }

        return levels;
    }

    private int PlaceRows(int[] levels)
    {
        // From the top, a level has a row for functions if it needs one, a row for labels, and a row for bars.
        int[] labelRows = new int[levels.Max() + 1];
        HashSet<int> withFunctions =
        [
            .. Tree
                .Nodes.Where(node => options.Functions && node.Function is not null)
                .Select(node => levels[node.Index]),
        ];
        for (int level = labelRows.Length - 1, row = 0; level >= 0; level--, row += 2)
        {
            labelRows[level] = row += withFunctions.Contains(level) ? 1 : 0;
        }

        foreach (Node node in Tree.Nodes)
        {
            (int x, int y, int first) = (xs[node.Index], labelRows[levels[node.Index]], Captions.Count);
            Captions.AddRange(
                Texts(node)
                    .Select(item => new Caption(
                        node,
                        item.Look,
                        item.Text,
                        x,
                        y
                            + item.Look switch
                            {
                                Look.Function => -1,
                                Look.Word => 1,
                                Look.Morphology => 2,
                                _ => 0,
                            }
                    ))
            );
            if (node.Parent is { } parent && !IsLoose(node))
            {
                Stems.Add(new Stem(node, x, labelRows[levels[parent.Index]] + 1, Captions[first].Y - 1));
            }

            if (!node.IsWord)
            {
                (int left, int right) = Reach(node);
                Bars.Add(new Bar(node, y + 1, left, right, x));
            }
        }

        return Captions.Max(caption => caption.Y) + 1;
    }
}
