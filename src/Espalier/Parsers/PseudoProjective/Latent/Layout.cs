using System.Numerics;

namespace Espalier.Parsers.PseudoProjective.Latent;

/// <summary>
/// Where a rule's numbers are: for each state of the parent and of the left child, a row over those of the right child,
/// padded to whole vectors. A unary rule has its child on the right, and one state on the left.
/// </summary>
internal readonly record struct Block(int Start, int Parents, int Lefts, int Rights, int Width)
{
    /// <summary>The numbers for one state of the parent.</summary>
    public int Slab => Lefts * Width;
}

/// <summary>How many latent states each symbol has, and so where the numbers of all rules and words lie.</summary>
internal sealed class Layout
{
    public const int MostCycles = 6;
    public const int MostNumbers = 1 << 28;

    /// <exception cref="FormatException">The grammar would not fit in memory.</exception>
    public Layout(Backbone backbone, int[] states)
    {
        (Backbone, States, Stride, Blocks) = (backbone, states, Padded(states.Max()), new Block[backbone.Rules.Length]);
        foreach ((int number, XBarRule rule) in backbone.Rules.Index())
        {
            (int lefts, int rights) = rule.Right < 0 ? (1, states[rule.Left]) : (states[rule.Left], states[rule.Right]);
            Blocks[number] = new(FirstWord, states[rule.Parent], lefts, rights, Padded(rights));
            FirstWord += states[rule.Parent] * Blocks[number].Slab;
            if (FirstWord + ((long)Stride * backbone.Words.Entries.Length) > MostNumbers)
            {
                throw new FormatException("the grammar has too many latent states");
            }
        }
    }

    public Backbone Backbone { get; }

    public int[] States { get; }

    /// <summary>The room for one symbol's states.</summary>
    public int Stride { get; }

    public Block[] Blocks { get; }

    /// <summary>Where the rules end, and a row for each entry of the lexicon begins.</summary>
    public int FirstWord { get; }

    public int Size => WordAt(Backbone.Words.Entries.Length);

    public int WordAt(int entry) => FirstWord + (entry * Stride);

    private static int Padded(int count) => (count + Vector<float>.Count - 1) & -Vector<float>.Count;
}
