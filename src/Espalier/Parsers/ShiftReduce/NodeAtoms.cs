using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Espalier.Learning;
using Espalier.Text;
using Espalier.Transforms;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>How much is worked out about words; each level includes those before it.</summary>
internal enum Detail
{
    Words,
    Spelling,
    LookAhead,
}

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

    /// <summary>What it takes to work out an atom.</summary>
    public static Detail DetailOf(string name) =>
        name switch
        {
            "v" or "e" or "q" => Detail.LookAhead,
            ['m', ..] or "dt" or "p" or "x" or "y" or "shape" => Detail.Spelling,
            _ => Detail.Words,
        };

    /// <summary>
    /// Fills row 0, for nothing, and row i + 1 for the word at position i, as far as the words and their tags tell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static void DescribeWords(Sentence sentence, Vocabulary vocabulary, Span<NodeAtoms> rows)
    {
        MemoryMarshal.Cast<NodeAtoms, uint>(rows).Fill(Atom.None);
        Span<char> scratch = stackalloc char[Spelling.LongestWord];
        for (int i = 1; i < rows.Length; i++)
        {
            Token token = sentence.Tokens[i - 1];
            (uint word, uint tag) = (Atom.Of(WordForms.Normalize(token.Word)), Atom.Of(token.Tag));
            ref NodeAtoms row = ref rows[i];
            row.Cluster = vocabulary.ClusterOf(token.Word, scratch);
            row.Head.Word = row.Left.Word = row.Right.Word = vocabulary.Contains(word) ? word : row.Cluster;
            row.Label = row.Rule = row.Head.Tag = row.Left.Tag = row.Right.Tag = tag;
            (row.Size, row.Gaps, row.Valency, row.Left.GapType) = (Atom.OfCount(1), Atom.OfCount(0), 0, 0);
            if (i > 1)
            {
                ref NodeAtoms before = ref rows[i - 1];
                (row.Left.OuterWord, row.Left.OuterTag) = (before.Head.Word, before.Head.Tag);
                (before.Right.OuterWord, before.Right.OuterTag) = (row.Head.Word, tag);
            }
        }
    }

    /// <summary>Adds to those rows what their spelling and morphology tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static void AddSpelling(Sentence sentence, Span<NodeAtoms> rows)
    {
        Span<char> scratch = stackalloc char[Spelling.LongestWord];
        for (int i = sentence.Length; i > 0; i--)
        {
            Token token = sentence.Tokens[i - 1];
            Spelling spelling = new(token.Word, scratch);
            ref NodeAtoms row = ref rows[i];
            uint full = token.Morphology is null ? row.Head.Tag : Atom.Of(row.Head.Tag, Atom.Of(token.Morphology));
            row.Marks = token.Word switch
            {
                "\"" or "``" or "''" or "“" or "”" or "„" => 1,
                "(" or ")" => 2,
                "," => 4,
                _ => 0,
            };
            row.Head.FullTag = row.Left.FullTag = row.Right.FullTag = full;
            row.Left.Shape = row.Right.Shape = spelling.Shape;
            (row.Head.Suffix, row.Head.Lower) = (
                spelling.Suffix(3),
                row.Head.Word == row.Cluster ? spelling.Suffix(2) : spelling.Lower
            );
            if (i < sentence.Length)
            {
                (row.Right.OuterFullTag, rows[i + 1].Left.OuterFullTag) = (rows[i + 1].Head.FullTag, full);
            }
        }
    }

    /// <summary>Then adds the verbs and the punctuation that follow each word.</summary>
    public static void AddLookAhead(Sentence sentence, Span<NodeAtoms> rows)
    {
        (uint verbs, uint nextVerb, int toMark, uint mark) = (Atom.None, Atom.None, 0, Atom.None);
        for (int i = sentence.Length; i > 0; i--)
        {
            Token token = sentence.Tokens[i - 1];
            ref HeadAtoms own = ref rows[i].Head;
            if (Punctuation.Is(token))
            {
                (verbs, toMark, mark) = (Atom.None, -1, Atom.Of(WordForms.Normalize(token.Word)));
            }
            else if (Spelling.IsVerb(token.Tag))
            {
                verbs = Atom.Of(own.FullTag, i < sentence.Length && rows[i + 1].Head.Tag == own.Tag ? verbs : 0);
                nextVerb = Atom.Of(WordForms.Normalize(token.Word));
            }

            (own.Verbs, own.NextMark, own.NextVerb) = (verbs, Atom.Of(mark, Atom.OfCount(++toMark)), nextVerb);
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
    internal record struct HeadAtoms(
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
