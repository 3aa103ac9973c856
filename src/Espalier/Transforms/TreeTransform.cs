using Espalier.Transforms;

namespace Espalier;

/// <summary>
/// A change to trees, or several in a row, for <see cref="Treebank.Transform(IEnumerable{Tree}, TreeTransform)"/>. The
/// usual ones are members here, and <see cref="Parse"/> gives all. Immutable and thread-safe.
/// </summary>
public sealed class TreeTransform
{
    private readonly string names;

    private TreeTransform(string names)
    {
        this.names = names;
        Chain = new TransformChain(names);
    }

    /// <summary>Moves punctuation from the root to where it makes no gap.</summary>
    public static TreeTransform AttachPunctuation => new("attach-punct");

    /// <summary>Hangs all punctuation from the root.</summary>
    public static TreeTransform RaisePunctuation => new("raise-punct");

    /// <summary>Removes punctuation.</summary>
    public static TreeTransform RemovePunctuation => new("remove-punct");

    /// <summary>Removes function labels, from edges and from labels such as NP-SBJ.</summary>
    public static TreeTransform StripFunctions => new("strip-functions");

    /// <summary>Makes edge labels part of the labels, as in NP-SB.</summary>
    public static TreeTransform JoinFunctions => new("join-functions");

    /// <summary>Undoes <see cref="JoinFunctions"/>.</summary>
    public static TreeTransform SplitFunctions => new("split-functions");

    /// <summary>
    /// Turns the traces of the Penn Treebank into crossing branches, and removes other empty elements.
    /// </summary>
    public static TreeTransform ResolveTraces => new("traces");

    /// <summary>Removes traces and other empty elements, and moves nothing.</summary>
    public static TreeTransform DropTraces => new("drop-traces");

    /// <summary>
    /// Removes crossing branches: each phrase keeps only the words next to its head, and the rest is raised.
    /// </summary>
    public static TreeTransform RaiseNodes => new("raise-nodes");

    /// <summary>Makes one phrase of a chain of unary phrases, as in S+VP.</summary>
    public static TreeTransform CollapseUnary => new("collapse-unary");

    /// <summary>Undoes <see cref="CollapseUnary"/>.</summary>
    public static TreeTransform ExpandUnary => new("expand-unary");

    /// <summary>Undoes <see cref="Binarize"/>.</summary>
    public static TreeTransform Unbinarize => new("unbinarize");

    internal TransformChain Chain { get; }

    /// <summary>Binarizes phrases from the head outward.</summary>
    /// <param name="horizontal">How many siblings a new label remembers, or null for all.</param>
    /// <param name="vertical">How many ancestors a label holds, counting the phrase itself.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// <paramref name="horizontal"/> is negative, or <paramref name="vertical"/> is less than 1.
    /// </exception>
    public static TreeTransform Binarize(int? horizontal = null, int vertical = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(horizontal ?? 0, nameof(horizontal));
        ArgumentOutOfRangeException.ThrowIfLessThan(vertical, 1);
        return new(FormattableString.Invariant($"binarize:h={horizontal as object ?? "inf"}:v={vertical}"));
    }

    /// <summary>Reads transforms as the command line writes them, such as <c>attach-punct,binarize:h=1</c>.</summary>
    /// <param name="text">Names with their options, and commas between.</param>
    /// <exception cref="ArgumentNullException"><paramref name="text"/> is null.</exception>
    /// <exception cref="ArgumentException">A transform or one of its options is unknown.</exception>
    public static TreeTransform Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new(text);
    }

    /// <summary>Returns the transform that applies this one and then another.</summary>
    /// <param name="next">The other one.</param>
    /// <exception cref="ArgumentNullException"><paramref name="next"/> is null.</exception>
    /// <exception cref="ArgumentException"><paramref name="next"/> can only be the first of a row.</exception>
    public TreeTransform Then(TreeTransform next)
    {
        ArgumentNullException.ThrowIfNull(next);
        return new($"{names},{next.names}");
    }

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => names;
}
