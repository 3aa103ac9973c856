using System.Runtime.CompilerServices;
using Espalier.Learning;
using Espalier.Numerics;

namespace Espalier.Parsers.EasyFirst;

/// <summary>
/// The state of easy-first parsing (Versley 2014, section 3.2): a row of nodes that starts as the words and shrinks to
/// the root. Nodes sit in numbered slots that keep their order; slot 0 stands for whatever is beyond either end.
/// </summary>
internal sealed unsafe class Row(Grammar grammar)
{
    private readonly AlignedBuffer<Item> items = new();
    private readonly AlignedBuffer<(int Previous, int Next)> links = new();
    private readonly List<(int Label, int Parent)> nodes = [];
    private int length;

    public bool IsFinished => IsAlone(Next(0)) && this[Next(0)] is { IsPhrase: true, Label: Grammar.Root };

    public ref Item this[int slot] => ref items.Pointer[slot];

    public int Next(int slot) => links.Pointer[slot].Next;

    public int Previous(int slot) => links.Pointer[slot].Previous;

    public void Start(Sentence analysed, Vocabulary vocabulary)
    {
        length = analysed.Length;
        items.Reserve(length + 1);
        links.Reserve(length + 1)[0] = (length, 1);
        new Span<uint>(items.Pointer, EasyTemplates.Attributes.Length).Fill(Atom.None);
        nodes.Clear();
        Span<char> scratch = stackalloc char[Spelling.LongestWord];
        for (int position = 0; position < length; position++)
        {
            Token token = analysed.Tokens[position];
            Spelling spelling = new(token.Word, scratch);
            (int label, bool isKnown) = (
                Math.Max(0, grammar.Labels.Find(token.Tag ?? Node.NoLabel)),
                vocabulary.Contains(spelling.Word)
            );
            this[position + 1] = this[0] with
            {
                Category = grammar.Atoms[label],
                Word = isKnown ? spelling.Word : vocabulary.ClusterOf(spelling),
                Cluster = vocabulary.ClusterOf(spelling),
                Tag = grammar.Atoms[label],
                Morphology = Atom.Of(grammar.Atoms[label], Atom.Of(token.Morphology)),
                Lemma =
                    token.Lemma is { } lemma ? Atom.Of(Text.WordForms.Normalize(lemma))
                    : isKnown ? spelling.Lower
                    : spelling.Suffix(3),
                Label = label,
                Head = position,
                First = position,
                Last = position,
                Node = position,
                Chain = 0,
                IsPhrase = false,
                IsRetagged = false,
            };
            links.Pointer[position + 1] = (position, position + 1 == length ? 0 : position + 2);
            nodes.Add((label, -1));
        }

        for (int slot = 1; slot <= length; slot++)
        {
            Measure(slot);
        }
    }

    /// <summary>
    /// Writes a score of zero for each action that is allowed at a slot, and <paramref name="forbidden"/> for the rest.
    /// </summary>
    /// <param name="slot">The place.</param>
    /// <param name="masks">What <see cref="Masks"/> made.</param>
    /// <param name="forbidden">As given to that.</param>
    /// <param name="scores">A row of the grammar's width.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Allow(int slot, int[][] masks, int forbidden, Span<int> scores)
    {
        ref Item item = ref this[slot],
            next = ref this[Next(slot)];
        bool hasNext = Next(slot) != 0;
        masks[(hasNext ? 1 : 0) | (item.IsPhrase || item.IsRetagged ? 0 : 2)].CopyTo(scores);
        scores[(int)StepKind.AddLeft] = hasNext && next.IsPhrase ? 0 : forbidden;
        scores[(int)StepKind.AddRight] = hasNext && item.IsPhrase ? 0 : forbidden;
        scores[(int)StepKind.Swap] = hasNext && item.Head < next.Head ? 0 : forbidden;
        foreach (int action in item.Chain < grammar.LongestChain ? grammar.UnaryActions[item.Label] : [])
        {
            scores[action] = 0;
        }

        if (IsAlone(slot))
        {
            scores[grammar.NumberOf(new Step(StepKind.Unary, Grammar.Root))] = 0;
        }
    }

    /// <summary>
    /// The binary reductions and retaggings that are allowed, by whether a node has a next one (1) and is a word as it
    /// came (2).
    /// </summary>
    public int[][] Masks(int forbidden) =>
        [
            .. Enumerable
                .Range(0, 4)
                .Select(situation =>
                    Enumerable
                        .Range(0, grammar.Width)
                        .Select(action =>
                            grammar.Steps.ElementAtOrDefault(action).Kind switch
                            {
                                StepKind.Binary => situation & 1,
                                StepKind.Retag => situation & 2,
                                _ => 0,
                            } != 0
                                ? 0
                                : forbidden
                        )
                        .ToArray()
                ),
        ];

    /// <summary>
    /// Performs an action. Where two nodes become one, that stays in this slot, and the next slot goes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Perform(int slot, Step step)
    {
        int after = Next(slot);
        (Item left, Item right) = (this[slot], this[after]);
        ref Item made = ref this[slot];
        switch (step.Kind)
        {
            case StepKind.Swap:
                (made, this[after]) = (right, left);
                break;
            case StepKind.Retag:
                (made.Label, made.Category, made.Tag, made.IsRetagged) = (
                    step.Label,
                    grammar.Atoms[step.Label],
                    grammar.Atoms[step.Label],
                    true
                );
                nodes[made.Node] = (step.Label, -1);
                break;
            case StepKind.Unary:
                Open(ref made, step.Label, left, left, left.Chain + 1);
                break;
            case StepKind.Binary:
                made = grammar.IsBetterHead(step.Label, (left.Label, left.Head), (right.Label, right.Head))
                    ? left
                    : right;
                Open(ref made, step.Label, left, right, 0);
                break;
            case StepKind.AddLeft:
                made = right with { FirstCategory = left.Category, FirstTag = left.Tag, Chain = 0 };
                Attach(left, made.Node);
                break;
            case StepKind.AddRight:
                made = left with { LastCategory = right.Category, LastTag = right.Tag, Chain = 0 };
                Attach(right, made.Node);
                break;
        }

        if (step.Kind is StepKind.Binary or StepKind.AddLeft or StepKind.AddRight)
        {
            (made.First, made.Last) = (Math.Min(left.First, right.First), Math.Max(left.Last, right.Last));
            (links.Pointer[slot].Next, links.Pointer[Next(after)].Previous) = (Next(after), slot);
        }

        Measure(Previous(slot));
        Measure(slot);
        Measure(Next(slot));
    }

    /// <summary>
    /// Copies the atoms of the nodes around a slot into a table, as <see cref="EasyTemplates"/> addresses them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Describe(int slot, uint* table)
    {
        const int Bytes = 16 * sizeof(uint);
        for (int i = EasyTemplates.Before, at = slot; i < EasyTemplates.Window; i++, at = at == 0 ? 0 : Next(at))
        {
            Unsafe.CopyBlock(table + (16 * i), items.Pointer + at, Bytes);
        }

        for (int i = EasyTemplates.Before - 1, at = Previous(slot); i >= 0; i--, at = at == 0 ? 0 : Previous(at))
        {
            Unsafe.CopyBlock(table + (16 * i), items.Pointer + at, Bytes);
        }
    }

    /// <summary>Builds the phrases so far over the words of a draft, and if asked gives those their new tags.</summary>
    public Draft Build(Draft draft, Func<int, bool> mayRetag)
    {
        DraftNode[] made =
        [
            .. draft.Words,
            .. nodes.Skip(length).Select(node => draft.AddPhrase(grammar.Labels[node.Label])),
        ];
        for (int node = 0; node < made.Length; node++)
        {
            made[node].Parent = nodes[node].Parent < 0 ? null : made[nodes[node].Parent];
            if (
                made[node].Token is { Tag: { } tag } token
                && grammar.Labels[nodes[node].Label] is var chosen
                && chosen != tag
                && mayRetag(node)
            )
            {
                made[node].Token = token with { Tag = chosen, Morphology = null };
            }
        }

        return draft;
    }

    private bool IsAlone(int slot) => Previous(slot) == 0 && Next(slot) == 0;

    private void Attach(in Item child, int parent) => nodes[child.Node] = (nodes[child.Node].Label, parent);

    private void Open(ref Item phrase, int label, in Item first, in Item last, int chain)
    {
        (phrase.Label, phrase.Category, phrase.Node, phrase.Chain, phrase.IsPhrase) = (
            label,
            grammar.Atoms[label],
            nodes.Count,
            chain,
            true
        );
        (phrase.FirstCategory, phrase.FirstTag, phrase.LastCategory, phrase.LastTag) = (
            first.Category,
            first.Tag,
            last.Category,
            last.Tag
        );
        nodes.Add((label, -1));
        Attach(first, phrase.Node);
        Attach(last, phrase.Node);
    }

    private void Measure(int slot)
    {
        static uint Signed(int count) => Atom.OfCount(Math.Abs(count)) + (count < 0 ? 1u : 0u);
        ref Item item = ref this[slot],
            next = ref this[Next(slot)];
        (item.Distance, item.Gap) =
            slot == 0 || Next(slot) == 0
                ? (Atom.None, Atom.None)
                : (Signed(next.Head - item.Head), Signed(next.First - item.Last - 1));
    }
}
