using System.Collections.Concurrent;
using Espalier.Models;
using Espalier.Parsers.ShiftReduce;
using Espalier.Transforms;

namespace Espalier.Parsers.Dependency;

/// <summary>Between trees and the derivations of their projectivized dependencies.</summary>
internal sealed unsafe class DependencyBuilder(Preparation preparation, SpineLabels labels) : ITreeBuilder
{
    private readonly ConcurrentDictionary<string, MarkedLabel> parsed = new();

    public List<Move> Derive(HeadOrderedTree tree)
    {
        (int[] heads, int[] numbers) = labels.Encode(tree);
        MarkedLabel[] marked = [.. numbers.Select(number => new MarkedLabel(number))];
        Lifting.Projectivize(heads, marked);
        return ArcStandardSystem.Oracle(heads, [.. marked.Select(label => label.ToString())]);
    }

    public Tree Build(Forest forest, int top, Move[] moves, Draft draft)
    {
        (int[] heads, var marked) = (new int[forest.Length], new MarkedLabel[forest.Length]);
        Stack<int> pending = new([top]);
        while (pending.TryPop(out int node))
        {
            if (node > forest.Length)
            {
                ForestNode arc = forest.Nodes[node];
                int dependent = forest.Nodes[moves[arc.Action].Kind == MoveKind.Left ? arc.Right : arc.Left].Head;
                (heads[dependent], marked[dependent]) = (
                    arc.Head,
                    parsed.GetOrAdd(
                        moves[arc.Action].Label,
                        static (text, count) => MarkedLabel.Parse(text, count)!.Value,
                        labels.Count
                    )
                );
                pending.Push(arc.Left);
                pending.Push(arc.Right);
            }
        }

        Lifting.Restore(heads, marked);
        Sentence words = new(draft.Words.Select(word => word.Token!));
        return preparation.Undo(labels.Decode(words, heads, [.. marked.Select(label => label.Label)]).Build(draft));
    }

    public bool Knows(Move[] moves) =>
        moves.All(move => move.Label.Length == 0 || MarkedLabel.Parse(move.Label, labels.Count) is not null);

    public void Save(ModelWriter writer)
    {
        writer.Write(preparation.RaisesPunctuation);
        labels.Save(writer);
    }
}
