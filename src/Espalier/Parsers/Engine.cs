using Espalier.Learning;
using Espalier.Models;

namespace Espalier.Parsers;

/// <summary>A trained parser of any family. Immutable and thread-safe.</summary>
internal abstract class Engine
{
    public abstract Tagset Tagset { get; }

    /// <summary>
    /// How many words it likes to be given at once. A fast parser takes few, so that a collection finds little alive.
    /// </summary>
    public virtual int WordsPerCall => 400;

    /// <summary>How many it has of its parts, for people to read.</summary>
    public abstract IEnumerable<(string Name, int Count)> Sizes { get; }

    /// <summary>
    /// How many steps a transition system may take. No derivation for a hundred words or fewer is longer; beyond that,
    /// bad weights could make one quadratic.
    /// </summary>
    public static int StepLimit(int words) => 10_000 + (20 * words);

    /// <summary>
    /// For each sentence, from one to <see cref="ParseOptions.KBest"/> different trees over its words, the best first.
    /// What a sentence gets must not depend on the others.
    /// </summary>
    public abstract Tree[][] Parse(IReadOnlyList<Sentence> sentences, ParseOptions options);

    public abstract void Save(ModelWriter writer);

    /// <summary>The first trees of a list, without those that repeat an earlier one's labels and structure.</summary>
    protected static Tree[] Distinct(IEnumerable<Tree> trees, int count) =>
        count == 1
            ? [.. trees.Take(1)]
            :
            [
                .. trees
                    .DistinctBy(tree =>
                        string.Join(' ', tree.Nodes.Select(node => $"{node.Label} {node.Parent?.Index}"))
                    )
                    .Take(count),
            ];
}
