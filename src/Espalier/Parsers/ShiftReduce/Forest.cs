using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Espalier.Learning;
using Espalier.Numerics;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>
/// The nodes and the tree-structured stack (GAP paper, section 2.5) that all hypotheses about one sentence share.
/// Node 0 and cell 0 stand for nothing; the word at position i is node i + 1. One thread uses it, for sentence after
/// sentence, and once it has grown it allocates no more.
/// </summary>
internal sealed unsafe class Forest
{
    private readonly AlignedBuffer<ForestNode> nodes = new(1024);
    private readonly AlignedBuffer<NodeAtoms> atoms = new(1024);
    private readonly AlignedBuffer<Cell> cells = new(1024);
    private int nodeCount;
    private int cellCount;

    /// <summary>The number of words.</summary>
    public int Length { get; private set; }

    /// <summary>Valid until the next node is added.</summary>
    public ForestNode* Nodes => nodes.Pointer;

    public NodeAtoms* Atoms => atoms.Pointer;

    /// <summary>Valid until the next push.</summary>
    public Cell* Cells => cells.Pointer;

    /// <summary>Starts on a tagged sentence.</summary>
    public void Reset(Sentence sentence, Vocabulary vocabulary, Detail detail)
    {
        (Length, nodeCount, cellCount) = (sentence.Length, sentence.Length + 1, 1);
        nodes.Reserve(nodeCount)[0] = default;
        cells.Pointer[0] = default;
        for (int position = 0; position < Length; position++)
        {
            Nodes[position + 1] = new ForestNode
            {
                Head = position,
                First = position,
                Last = position,
                Size = 1,
                Action = -1,
            };
        }

        Span<NodeAtoms> rows = new(atoms.Reserve(nodeCount), nodeCount);
        NodeAtoms.DescribeWords(sentence, vocabulary, rows);
        if (detail >= Detail.Spelling)
        {
            NodeAtoms.AddSpelling(sentence, rows);
        }

        if (detail >= Detail.LookAhead)
        {
            NodeAtoms.AddLookAhead(sentence, rows);
        }
    }

    /// <summary>The node of the word at a position, or zero past the end.</summary>
    public int Word(int position) => position < Length ? position + 1 : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Push(int node, int below)
    {
        Cell* all = cells.Reserve(cellCount + 1);
        all[cellCount] = new Cell(
            node,
            below,
            all[below].Depth + 1,
            all[below].Complete + (Nodes[node].IsStep ? 0 : 1)
        );
        return cellCount++;
    }

    /// <summary>Copies the top <paramref name="count"/> cells of one branch, in their order, onto another.</summary>
    public int Graft(int top, int count, int onto)
    {
        if (count == 0)
        {
            return onto;
        }

        // The copies are laid down top first, and then counted from the bottom.
        int first = cellCount;
        Cell* all = cells.Reserve(cellCount += count);
        for (int i = 0; i < count; i++, top = all[top].Below)
        {
            all[first + i] = all[top];
        }

        for (int i = cellCount - 1; i >= first; onto = i--)
        {
            all[i] = new Cell(
                all[i].Node,
                onto,
                all[onto].Depth + 1,
                all[onto].Complete + (Nodes[all[i].Node].IsStep ? 0 : 1)
            );
        }

        return first;
    }

    /// <summary>Makes a phrase of two nodes, or of one if <paramref name="right"/> is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Reduce(int action, in Reduction reduction, int left, int right)
    {
        int made = nodeCount++;
        ForestNode* all = nodes.Reserve(nodeCount);
        NodeAtoms* rows = atoms.Reserve(nodeCount);
        int other = right == 0 ? left : right;
        (int head, int dependent) = reduction.HeadIsRight ? (right, left) : (left, right);
        int first = all[left].First <= all[other].First ? left : other,
            last = all[left].Last > all[other].Last ? left : other;
        all[made] = new ForestNode
        {
            Action = action,
            Left = left,
            Right = right,
            Head = all[head].Head,
            First = all[first].First,
            Last = all[last].Last,
            Size = all[left].Size + all[right].Size,
            IsStep = reduction.IsStep,
        };
        rows[made].DescribePhrase(reduction.Label, all[made], rows[head], rows[dependent], rows[first], rows[last]);
        return made;
    }
}

/// <summary>
/// A word, or a phrase with the action that made it. Positions are those of its head, first and last word.
/// </summary>
internal struct ForestNode
{
    public int Action;
    public int Left;
    public int Right;
    public int Head;
    public int First;
    public int Last;
    public int Size;

    /// <summary>Whether binarization made it up: a temporary symbol, in the GAP paper.</summary>
    public bool IsStep;
}

/// <summary>
/// An element of a stack. <paramref name="Complete"/> counts the nodes from here down that are no steps.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct Cell(int Node, int Below, int Depth, int Complete);
