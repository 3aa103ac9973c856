using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Espalier.Learning;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>
/// Compiled templates over parser states. An address is s0 to s3, d0 to d2 or b0 to b3, then any number of <c>.l</c>,
/// <c>.r</c> and <c>.u</c> for the left, right and only child; its attributes are in <see cref="NodeAtoms"/>. The
/// address <c>state</c> has <c>last</c> (the kind of the last action), <c>held</c> (how many elements are set aside),
/// <c>depth</c> (of the stack), <c>dist</c> (between the heads of s0 and the focus) and <c>apart</c> (their edges).
/// </summary>
internal sealed unsafe class StateFeatures
{
    /// <summary>The most addresses that a set of templates may use.</summary>
    public const int MostRows = 64;

    /// <summary>Stands for a feature for every word in the buffer: its place there, the word and its tag.</summary>
    public const string FullQueue = "queue(w t)";

    private const int Half = NodeAtoms.Count / 2;

    private static readonly string[] Roots = ["s0", "s1", "s2", "s3", "d0", "d1", "d2", "b0", "b1", "b2", "b3"];
    private static readonly string[] StateAttributes = ["last", "held", "depth", "dist", "apart"];

    // Row 0 of the table of atoms is the state's, then come the roots, then the children in the order of first use.
    private readonly List<string> addresses = ["state", .. Roots];
    private readonly Child[] children;

    // The halves of rows that the templates read, by their number in the table: without the buffer's, and with them.
    private readonly int[] restHalves;
    private readonly int[] allHalves;
    private readonly bool usesState;

    /// <exception cref="FormatException">A template is malformed.</exception>
    public StateFeatures(string[] source)
    {
        Source = source;
        HasFullQueue = source.Contains(FullQueue);
        (string Text, (string Address, string Attribute)[] Atoms)[] parsed =
        [
            .. source
                .Where(template => template != FullQueue)
                .Select(template => (template, Templates.Parse(template))),
        ];
        string[] attributes = [.. parsed.SelectMany(template => template.Atoms, (_, atom) => atom.Attribute)];
        UsesMorphology = attributes.Any(attribute => attribute is ['m', ..] or "v" or "dt");
        Detail = attributes.Select(NodeAtoms.DetailOf).DefaultIfEmpty().Max();

        // Templates that read the same atoms share instructions if they stand side by side.
        int[] HalvesOf((string Address, string Attribute)[] atoms) =>
            [.. atoms.Select(atom => OffsetOf(atom.Address, atom.Attribute) / Half).Order()];
        var byKind = parsed
            .OrderBy(
                template => string.Concat(HalvesOf(template.Atoms).Reverse().Select(half => (char)half)),
                StringComparer.Ordinal
            )
            .ToLookup(template => template.Atoms.All(atom => atom.Address is ['b', _]));
        OfBuffer = new(byKind[true].Select(template => template.Text), OffsetOf);
        OfRest = new(byKind[false].Select(template => template.Text), OffsetOf);
        int[] halves = [.. byKind[false].SelectMany(template => HalvesOf(template.Atoms)).Distinct()];
        (usesState, restHalves) = (halves.Contains(0), [.. halves.Where(half => half > 0)]);
        allHalves = [.. restHalves.Union(byKind[true].SelectMany(template => HalvesOf(template.Atoms)))];
        children =
        [
            .. addresses
                .Skip(1 + Roots.Length)
                .Select(address => new Child(addresses.IndexOf(address[..^2]) - 1, address[^1])),
        ];
    }

    public string[] Source { get; }

    public bool UsesMorphology { get; }

    public Detail Detail { get; }

    public bool HasFullQueue { get; }

    /// <summary>The templates that look at the buffer alone.</summary>
    public Templates OfBuffer { get; }

    public Templates OfRest { get; }

    /// <summary>Fills the rows that <see cref="OfBuffer"/> reads, for a buffer that starts at a position.</summary>
    public static void DescribeBuffer(Forest forest, int position, NodeAtoms* table)
    {
        for (int i = 0; i < 4; i++)
        {
            table[8 + i] = forest.Atoms[forest.Word(position + i)];
        }
    }

    /// <summary>Writes the keys of <see cref="FullQueue"/>, and returns their number.</summary>
    public static int HashQueue(TransitionSystem system, Forest forest, in State state, uint* keys)
    {
        int count = 0;
        for (
            int cell = system.QueueFront(state), next = state.Next;
            cell != 0 || next < forest.Length;
            cell = forest.Cells[cell].Below, count++
        )
        {
            ref NodeAtoms word = ref forest.Atoms[cell != 0 ? forest.Cells[cell].Node : ++next];
            keys[count] = Atom.Of(Atom.Of(word.Head.Word, word.Head.Tag), (uint)count);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Describe(TransitionSystem system, Forest forest, in State state, NodeAtoms* table, bool withBuffer)
    {
        Located room;
        int* located = (int*)&room,
            next = located + Roots.Length;
        system.Locate(forest, state, located);
        ForestNode* nodes = forest.Nodes;
        foreach (Child child in children)
        {
            *next++ = child.Of(nodes + located[child.Parent]);
        }

        var atoms = (Vector512<uint>*)forest.Atoms;
        foreach (nint half in withBuffer ? allHalves : restHalves)
        {
            ((Vector512<uint>*)table)[half] = atoms[(2 * (nint)located[(half >> 1) - 1]) + (half & 1)];
        }

        if (usesState)
        {
            DescribeState(forest, state, (uint*)table);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DescribeState(Forest forest, in State state, uint* own)
    {
        ForestNode* nodes = forest.Nodes;
        ref Cell top = ref forest.Cells[state.Stack];
        own[0] = (uint)state.Last;
        own[1] = Atom.OfCount(state.HeldCount);
        own[2] = Atom.OfCount(top.Depth);
        own[3] = Atom.OfCount(top.Node == 0 ? 0 : Math.Abs(nodes[state.Focus].Head - nodes[top.Node].Head));
        own[4] = Atom.OfCount(top.Node == 0 ? 0 : Math.Max(0, nodes[state.Focus].First - nodes[top.Node].Last));
    }

    private int OffsetOf(string address, string attribute) =>
        Array.IndexOf(address == "state" ? StateAttributes : NodeAtoms.Names, attribute) is >= 0 and var column
            ? (RowOf(address) * NodeAtoms.Count) + column
            : throw new FormatException($"A parser state has no atom {address}({attribute}).");

    private int RowOf(string address)
    {
        if (!addresses.Contains(address))
        {
            bool isChild =
                address is [_, _, .., '.', 'l' or 'r' or 'u'] and { Length: <= 12 } && RowOf(address[..^2]) > 0;
            addresses.Add(
                isChild && addresses.Count < MostRows
                    ? address
                    : throw new FormatException($"A parser state has no address {address}.")
            );
        }

        return addresses.IndexOf(address);
    }

    [InlineArray(MostRows)]
    private struct Located
    {
        private int node;
    }

    /// <summary>
    /// An address below another. Masks pick the child, since a branch on its presence would be mispredicted.
    /// </summary>
    private readonly struct Child(int parent, char side)
    {
        private readonly int right = side == 'r' ? -1 : 0;
        private readonly int left = side == 'r' ? 0 : -1;
        private readonly int flip = side == 'u' ? -1 : 0;

        public int Parent => parent;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Of(ForestNode* node) => (node->Right & right) | (node->Left & left & ((-node->Right >> 31) ^ flip));
    }
}
