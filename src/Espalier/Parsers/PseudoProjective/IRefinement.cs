using Espalier.Models;
using Espalier.Parsers.Charts;

namespace Espalier.Parsers.PseudoProjective;

/// <summary>
/// A model that is finer than the X-bar grammar, and parses in its forests. Immutable and thread-safe.
/// </summary>
internal interface IRefinement
{
    IEnumerable<(string Name, int Count)> Sizes { get; }

    /// <summary>
    /// Replaces a forest by one with this model's weights, whose edges have rules of the backbone still. False if no
    /// parse is left.
    /// </summary>
    /// <param name="forest">Grouped, with the backbone's weights.</param>
    /// <param name="forms">The words, as the lexicon has them.</param>
    /// <param name="threshold">The least posterior that an edge needs to go on to a finer stage.</param>
    /// <param name="mostEdges">The limit that the forest was built under, for a model that makes it grow.</param>
    bool Refine(Hypergraph forest, string[] forms, double threshold, int mostEdges);

    void Save(ModelWriter writer);
}
