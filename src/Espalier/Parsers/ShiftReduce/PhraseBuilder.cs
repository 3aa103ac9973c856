using Espalier.Models;
using Espalier.Transforms;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>For the systems whose reductions are the phrases of a prepared, binarized tree.</summary>
internal sealed unsafe class PhraseBuilder(Preparation preparation) : ITreeBuilder
{
    public Tree Build(Forest forest, int top, Move[] moves, Draft draft)
    {
        ForestNode* nodes = forest.Nodes;
        draft.Root.Label = moves[nodes[top].Action].Label;
        Stack<(int Node, DraftNode Phrase)> pending = new([(top, draft.Root)]);
        while (pending.TryPop(out (int Node, DraftNode Phrase) parent))
        {
            foreach (int child in (ReadOnlySpan<int>)[nodes[parent.Node].Left, nodes[parent.Node].Right])
            {
                if (child > forest.Length)
                {
                    // The steps of binarization would only be removed again.
                    pending.Push(
                        (
                            child,
                            nodes[child].IsStep
                                ? parent.Phrase
                                : draft.AddPhrase(moves[nodes[child].Action].Label, parent.Phrase)
                        )
                    );
                }
                else if (child > 0)
                {
                    draft.Words[child - 1].Parent = parent.Phrase;
                }
            }
        }

        return preparation.Undo(draft);
    }

    public bool Knows(Move[] moves) => moves.All(move => move.Kind != MoveKind.Unary || !Binarizer.IsStep(move.Label));

    public void Save(ModelWriter writer) => writer.Write(preparation.RaisesPunctuation);
}
