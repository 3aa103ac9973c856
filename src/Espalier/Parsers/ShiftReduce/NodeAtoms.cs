using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Espalier.Learning;
using Espalier.Transforms;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>
/// All that a template can ask of a node, worked out once when the node is made. Stored models name these atoms, so the
/// meaning of one must never change.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal struct NodeAtoms
{
    public const int Count = 32;

    /// <summary>The names that templates use, in the order of the fields.</summary>
    public static readonly string[] Names =
    [
        "c",
        "n",
        "g",
        "k",
        "p",
        "r",
        "dt",
        "dw",
        "w",
        "t",
        "m",
        "x",
        "y",
        "v",
        "e",
        "q",
        "wl",
        "tl",
        "ml",
        "wlo",
        "tlo",
        "mlo",
        "shape",
        "gap",
        "wr",
        "tr",
        "mr",
        "wro",
        "tro",
        "mro",
        "",
        "u",
    ];

    /// <summary>c: the label; for a word, its tag.</summary>
    public uint Label;

    /// <summary>n: the number of words.</summary>
    public uint Size;

    /// <summary>g: the number of words in its gaps.</summary>
    public uint Gaps;

    /// <summary>k: the set of labels that its head word has taken as dependents, one bit for each.</summary>
    public uint Valency;

    /// <summary>p: whether it holds an odd number of quotes, of parentheses and of commas.</summary>
    public uint Marks;

    /// <summary>r: its label with those of its children.</summary>
    public uint Rule;

    /// <summary>dt and dw: the full tag and the word of the head of its last dependent.</summary>
    public uint DependentTag;
    public uint DependentWord;

    public HeadAtoms Head;
    public EdgeAtoms Left;
    public EdgeAtoms Right;

    /// <summary>u: the cluster of the head word. It lies where the right edge has no use for a gap type.</summary>
    public uint Cluster
    {
        readonly get => Right.GapType;
        set => Right.GapType = value;
    }

    /// <summary>Fills row 0, for nothing, and row i + 1 for the word at position i.</summary>
    public static void DescribeWords(Sentence sentence, Vocabulary vocabulary, Span<NodeAtoms> rows)
    {
        MemoryMarshal.Cast<NodeAtoms, uint>(rows).Fill(Atom.None);
        Span<char> scratch = stackalloc char[Spelling.LongestWord];
        (uint verbs, uint nextVerb, int toMark, uint mark) = (Atom.None, Atom.None, 0, Atom.None);
        for (int i = sentence.Length; i > 0; i--)
        {
            Token token = sentence.Tokens[i - 1];
            Spelling spelling = new(token.Word, scratch);
            uint word = spelling.Word,
                cluster = vocabulary.ClusterOf(spelling),
                tag = Atom.Of(token.Tag),
                full = token.Morphology is null ? tag : Atom.Of(tag, Atom.Of(token.Morphology));
            bool known = vocabulary.Contains(word);
            if (Punctuation.Is(token))
            {
                (verbs, toMark, mark) = (Atom.None, -1, word);
            }
            else if (Spelling.IsVerb(token.Tag))
            {
                (verbs, nextVerb) = (
                    Atom.Of(full, i < sentence.Length && rows[i + 1].Head.Tag == tag ? verbs : 0),
                    word
                );
            }

            ref NodeAtoms row = ref rows[i];
            (row.Label, row.Rule, row.Size, row.Gaps, row.Valency) = (tag, tag, Atom.OfCount(1), Atom.OfCount(0), 0);
            row.Marks = token.Word switch
            {
                "\"" or "``" or "''" or "“" or "”" or "„" => 1,
                "(" or ")" => 2,
                "," => 4,
                _ => 0,
            };
            row.Head = new HeadAtoms(
                known ? word : cluster,
                tag,
                full,
                spelling.Suffix(3),
                known ? spelling.Lower : spelling.Suffix(2),
                verbs,
                Atom.Of(mark, Atom.OfCount(++toMark)),
                nextVerb
            );
            row.Left = row.Right = new EdgeAtoms(
                row.Head.Word,
                tag,
                full,
                Atom.None,
                Atom.None,
                Atom.None,
                spelling.Shape,
                0
            );
            row.Cluster = cluster;
            if (i < sentence.Length)
            {
                ref NodeAtoms next = ref rows[i + 1];
                row.Right = row.Right with
                {
                    OuterWord = next.Head.Word,
                    OuterTag = next.Head.Tag,
                    OuterFullTag = next.Head.FullTag,
                };
                next.Left = next.Left with { OuterWord = row.Head.Word, OuterTag = tag, OuterFullTag = full };
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void DescribePhrase(
        uint label,
        in ForestNode node,
        in NodeAtoms head,
        in NodeAtoms dependent,
        in NodeAtoms first,
        in NodeAtoms last
    )
    {
        bool isUnary = node.Right == 0;
        Label = label;
        Size = Atom.OfCount(node.Size);
        Gaps = Atom.OfCount(node.Last - node.First + 1 - node.Size);
        Valency = head.Valency | (isUnary ? 0 : 1u << (int)(dependent.Label % 32));
        Marks = head.Marks ^ (isUnary ? 0 : dependent.Marks);
        Rule = Atom.Of(Atom.Of(label, head.Label), dependent.Label);
        (DependentTag, DependentWord) = (dependent.Head.FullTag, dependent.Head.Word);
        Head = head.Head;
        Left = first.Left;
        Right = last.Right;
        Cluster = head.Cluster;
        Left.GapType =
            node.Last - node.First >= node.Size ? 1u
            : head.Left.GapType == 1 || dependent.Left.GapType == 1 ? 2u
            : 0u;
    }

    /// <summary>
    /// Of the head word. w: the word; t: its tag; m: its tag with morphology; x: its last three letters; y: it in lower
    /// case. Looking ahead from it, v: the full tags of the next verbs before any punctuation; e: the next punctuation
    /// mark and how far it is; q: the next verb.
    /// </summary>
    internal readonly record struct HeadAtoms(
        uint Word,
        uint Tag,
        uint FullTag,
        uint Suffix,
        uint Lower,
        uint Verbs,
        uint NextMark,
        uint NextVerb
    );

    /// <summary>
    /// Of the word at one edge (wl, tl, ml or wr, tr, mr), and of the word just outside it (wlo, wro and so on). The
    /// left one also has the first word's shape and, for want of other room, gap: whether the node has no gap (0),
    /// passes one on (1), or closes its children's (2).
    /// </summary>
    internal record struct EdgeAtoms(
        uint Word,
        uint Tag,
        uint FullTag,
        uint OuterWord,
        uint OuterTag,
        uint OuterFullTag,
        uint Shape,
        uint GapType
    );
}
