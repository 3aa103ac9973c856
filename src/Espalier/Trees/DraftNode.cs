namespace Espalier;

/// <summary>A node of a <see cref="Draft"/>. It knows its parent only, so moving it is one assignment.</summary>
internal sealed class DraftNode(string label, Token? token)
{
    /// <summary>A phrase's category. A word's tag is in its token.</summary>
    public string Label { get; set; } = label;

    public Token? Token { get; set; } = token;

    public string? Function { get; set; }

    /// <summary>The phrase above. Null means the root.</summary>
    public DraftNode? Parent { get; set; }

    public bool IsHead { get; set; }

    public double? Confidence { get; set; }

    public NodeNotes? Notes { get; set; }

    public List<(DraftNode Parent, string? Function)>? SecondaryEdges { get; set; }

    /// <summary>Leaves the node out of the tree. The children of a removed phrase go to its parent.</summary>
    public bool IsRemoved { get; set; }

    // Scratch space for Draft.ToTree.
    internal DraftNode? FirstChild { get; set; }

    internal DraftNode? LastChild { get; set; }

    internal DraftNode? NextSibling { get; set; }

    internal int ChildCount { get; set; }

    internal int Visit { get; set; }

    internal Node? Built { get; set; }

    public void AddSecondaryEdge(DraftNode parent, string? function) => (SecondaryEdges ??= []).Add((parent, function));
}
