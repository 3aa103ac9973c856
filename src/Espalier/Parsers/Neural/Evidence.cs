using System.Numerics;
using Espalier.Numerics;
using Espalier.Transforms;

namespace Espalier.Parsers.Neural;

/// <summary>
/// All that the network says about the structure of one sentence: where each word points, which spines it may have, and
/// the labels of the arcs that are worth considering. It lives in an arena.
/// </summary>
internal sealed unsafe class Evidence
{
    private const int MostHeads = 4;
    private const int MostSpines = 4;

    private readonly Matrix pointers;
    private readonly Matrix labels;
    private readonly Reading reading;
    private readonly List<(int Word, int Head)> arcs = [];
    private readonly int[] firstArc;
    private readonly int[] spines;

    /// <param name="network">For the labels.</param>
    /// <param name="reading">The sentence's rows.</param>
    /// <param name="sentence">Its tagged words.</param>
    /// <param name="machine">For scratch memory.</param>
    /// <param name="unlikely">Heads with less than this probability are not considered.</param>
    public Evidence(Network network, Reading reading, Sentence sentence, Machine machine, float unlikely)
    {
        int n = Length = sentence.Length;
        (Shape, this.reading, firstArc, spines) = (network.Shape, reading, new int[n + 1], new int[n * MostSpines]);
        IsPunctuation = [.. sentence.Tokens.Select(Punctuation.Is)];
        pointers = machine.Arena.Matrix(Pointers.Count * n, Matrix.Padded(n));
        float* scratch = machine.Arena.Floats(PointerScores.ScratchSize(n));
        for (int pointer = 0; pointer < Pointers.Count; pointer++)
        {
            PointerScores.Forward(
                machine,
                pointer,
                reading.Dependents,
                reading.Heads,
                pointers.Slice(pointer * n, n),
                scratch
            );
        }

        Span<int> heads = stackalloc int[MostHeads];
        int[] likeliest = new int[n];
        for (int word = 0; word < n; word++)
        {
            Highest(pointers.Row(word)[..n], 0, likeliest.AsSpan(word, 1));
            Highest(
                reading.Spines.Row(word)[..Shape.Lexicon.Spines.Length],
                0.002f,
                spines.AsSpan(word * MostSpines, MostSpines)
            );
        }

        // Without phrases in the treebank there is no label for an arc, and every word hangs from the root.
        bool hasPhrases = Shape.Lexicon.Arcs.Length > 1;
        Spanning =
            !hasPhrases ? [.. Enumerable.Range(0, n)]
            : !likeliest.Contains(-1) && Pointers.Derive(likeliest, new int[Pointers.Count * n], new int[n]) ? likeliest
            : SpanningTree.Find(n, (word, head) => Log(Points(Pointers.Head, word, head)));
        for (int word = 0; word < n; firstArc[++word] = arcs.Count)
        {
            arcs.Add((word, Spanning[word]));
            foreach (int head in heads[..(hasPhrases ? Highest(pointers.Row(word)[..n], unlikely, heads) : 0)])
            {
                if (head != Spanning[word])
                {
                    arcs.Add((word, head));
                }
            }
        }

        labels = network.Label(reading, Arcs, machine.Arena);
    }

    public int Length { get; }

    public Shape Shape { get; }

    public bool[] IsPunctuation { get; }

    /// <summary>The heads of the maximum spanning tree.</summary>
    public int[] Spanning { get; }

    /// <summary>The arcs worth considering, word by word.</summary>
    public ReadOnlySpan<(int Word, int Head)> Arcs => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(arcs);

    /// <summary>
    /// A logarithm that stays finite, so that no single opinion has a veto, whatever a damaged model computes.
    /// </summary>
    public static float Log(float probability) => MathF.Log(probability > 1e-6f ? Math.Min(probability, 1) : 1e-6f);

    public float Points(int pointer, int word, int target) => pointers[(pointer * Length) + word][target];

    /// <summary>The number of an arc, or -1 if it is not considered.</summary>
    public int ArcOf(int word, int head)
    {
        for (int arc = firstArc[word]; arc < firstArc[word + 1]; arc++)
        {
            if (Arcs[arc].Head == head)
            {
                return arc;
            }
        }

        return -1;
    }

    public Span<float> Labels(int arc) => new(labels[arc], Shape.Lexicon.Arcs.Length);

    public Span<float> Functions(int arc) => new(labels[arc] + Shape.FunctionsStart, Shape.Lexicon.Functions.Count);

    /// <summary>The likeliest spines of a word, filled up with -1.</summary>
    public ReadOnlySpan<int> LikelySpines(int word) => spines.AsSpan(word * MostSpines, MostSpines);

    public float HasSpine(int word, int spine) => reading.Spines[word][spine];

    /// <summary>
    /// Writes the places of the highest values above a threshold, the highest first and then -1, and returns their
    /// number.
    /// </summary>
    public static int Highest(ReadOnlySpan<float> values, float above, Span<int> places)
    {
        int count = 0;
        places.Fill(-1);
        for (int i = 0; i < values.Length; i++)
        {
            // Nearly all values are too low, and whole vectors of them are passed over.
            while (
                i + Vector<float>.Count < values.Length
                && !Vector.GreaterThanAny(new(values[i..]), new Vector<float>(above))
            )
            {
                i += Vector<float>.Count;
            }

            if (values[i] > above)
            {
                int at = count < places.Length ? count++ : count - 1;
                for (; at > 0 && values[places[at - 1]] < values[i]; at--)
                {
                    places[at] = places[at - 1];
                }

                places[at] = i;
                above = count == places.Length ? values[places[^1]] : above;
            }
        }

        return count;
    }
}
