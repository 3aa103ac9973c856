using System.Runtime.InteropServices;

namespace Espalier.Parsers.EasyFirst;

/// <summary>
/// A word or a phrase in the easy-first parser's row. It starts with its atoms, in the order of
/// <see cref="EasyTemplates.Attributes"/>.
/// </summary>
[StructLayout(LayoutKind.Sequential, Size = 128)]
internal struct Item
{
    public uint Category;
    public uint Word;
    public uint Tag;
    public uint Morphology;
    public uint Lemma;
    public uint FirstCategory;
    public uint FirstTag;
    public uint LastCategory;
    public uint LastTag;
    public uint Distance;
    public uint Gap;
    public uint Cluster;

    public int Label;

    /// <summary>The positions of its head, first and last word.</summary>
    public int Head;
    public int First;
    public int Last;

    /// <summary>The words come first among the nodes, then the phrases in the order in which they are made.</summary>
    public int Node;

    /// <summary>How many unary phrases lie on top of each other here.</summary>
    public int Chain;
    public bool IsPhrase;
    public bool IsRetagged;
}
