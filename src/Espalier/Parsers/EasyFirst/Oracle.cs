namespace Espalier.Parsers.EasyFirst;

/// <summary>When nodes may be swapped (Versley 2014, section 3.3).</summary>
internal enum Patience
{
    /// <summary>Whenever they are out of order.</summary>
    Eager,

    /// <summary>Not out of a projective subtree before that is complete.</summary>
    Lazy,

    /// <summary>Not out of any continuous phrase before that is complete.</summary>
    Barrier,
}

/// <summary>Follows a <see cref="Row"/> on its way to a gold tree, and says which actions stay on that way.</summary>
internal sealed class Oracle
{
    private readonly Grammar grammar;
    private readonly Row row;
    private readonly int[] labels;
    private readonly int[] heads;
    private readonly int[] ranks;
    private readonly int[] lacking;
    private readonly bool[] isBarrier;
    private readonly bool retags;

    // The gold node that each node of the row is, or is on its way to be.
    private readonly List<Node> gold;

    /// <summary>The row must have just started on the tree's words, and only retag if the grammar can.</summary>
    public Oracle(Grammar grammar, Row row, Tree tree, Patience patience)
    {
        int count = tree.Nodes.Length;
        (this.grammar, this.row, gold, retags) = (
            grammar,
            row,
            [.. tree.Words],
            grammar.Steps[^1].Kind == StepKind.Retag
        );
        (labels, heads, lacking, isBarrier) = (new int[count], new int[count], new int[count], new bool[count]);
        foreach (Node node in tree.Nodes)
        {
            // Heads are those that the parser's own table will pick, from the tags that it will see.
            int index = node.Index;
            labels[index] = node.IsWord && !retags ? row[index + 1].Label : grammar.Labels.Find(node.Label);
            heads[index] = node.IsWord
                ? index
                : heads[
                    node.Children.Skip(1)
                        .Aggregate(
                            node.Children[0],
                            (best, child) =>
                                grammar.IsBetterHead(
                                    labels[index],
                                    (labels[child.Index], heads[child.Index]),
                                    (labels[best.Index], heads[best.Index])
                                )
                                    ? child
                                    : best
                        )
                        .Index
                ];
            lacking[index] = node.Children.Length;
            isBarrier[index] =
                patience != Patience.Eager
                && !node.IsDiscontinuous
                && (patience == Patience.Barrier || node.Children.All(child => isBarrier[child.Index]));
        }

        // In the order to be reached, the children of each phrase stand as their heads do in the sentence.
        int[] starts = new int[count];
        foreach (Node node in tree.Nodes.Reverse())
        {
            int start = starts[node.Index];
            foreach (Node child in node.Children.OrderBy(child => heads[child.Index]))
            {
                (starts[child.Index], start) = (start, start + child.Size);
            }
        }

        ranks = starts[..tree.Length];
    }

    /// <summary>Writes the right actions at a slot, of which there are at most two, and returns their number.</summary>
    public int ActionsAt(int slot, Span<int> actions)
    {
        int count = 0,
            next = row.Next(slot);
        Node left = gold[row[slot].Node];
        if (row[slot].Label != labels[left.Index])
        {
            actions[count++] = grammar.NumberOf(new Step(StepKind.Retag, labels[left.Index]));
        }
        else if (IsComplete(slot) && left.Parent is { Children.Length: 1 } unary)
        {
            actions[count++] = grammar.NumberOf(new Step(StepKind.Unary, labels[unary.Index]));
        }
        else if (next != 0 && Joining(slot, next) is { } step)
        {
            actions[count++] = grammar.NumberOf(step);
        }

        if (next != 0 && ranks[row[slot].Head] > ranks[row[next].Head] && BarrierOf(slot) == BarrierOf(next))
        {
            actions[count++] = (int)StepKind.Swap;
        }

        return count;
    }

    /// <summary>To be called just before the row performs one of the right actions.</summary>
    public void Follow(int slot, int action)
    {
        Node left = gold[row[slot].Node];
        switch (grammar.Steps[action].Kind)
        {
            case (StepKind.Unary or StepKind.Binary) and var kind:
                gold.Add(left.Parent!);
                lacking[left.Parent!.Index] -= kind == StepKind.Unary ? 1 : 2;
                break;
            case (StepKind.AddLeft or StepKind.AddRight) and var side:
                lacking[(side == StepKind.AddLeft ? left.Parent! : left).Index]--;
                break;
        }
    }

    private bool IsComplete(int slot) =>
        gold[row[slot].Node].Index is var index && lacking[index] == 0 && row[slot].Label == labels[index];

    /// <summary>A phrase starts from its head child and a sibling, and then takes the others.</summary>
    private Step? Joining(int slot, int next)
    {
        (Node left, Node right) = (gold[row[slot].Node], gold[row[next].Node]);
        return IsComplete(slot) && left.Parent == right ? new Step(StepKind.AddLeft)
            : IsComplete(next) && right.Parent == left ? new Step(StepKind.AddRight)
            : IsComplete(slot)
            && IsComplete(next)
            && left.Parent is { } parent
            && parent == right.Parent
            && heads[parent.Index] is var head
            && (head == heads[left.Index] || head == heads[right.Index])
                ? new Step(StepKind.Binary, labels[parent.Index])
            : null;
    }

    /// <summary>The lowest barrier that a node is in and that is not yet complete.</summary>
    private Node? BarrierOf(int slot)
    {
        Node? node = gold[row[slot].Node];
        while (node is not null && !(isBarrier[node.Index] && lacking[node.Index] > 0))
        {
            node = node.Parent;
        }

        return node;
    }
}
