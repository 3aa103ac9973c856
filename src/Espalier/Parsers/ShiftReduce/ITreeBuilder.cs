using Espalier.Models;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>Makes the tree that a finished derivation stands for. Immutable and thread-safe.</summary>
internal interface ITreeBuilder
{
    /// <summary>Builds on a draft that has the words, from the nodes under <paramref name="top"/>.</summary>
    Tree Build(Forest forest, int top, Move[] moves, Draft draft);

    /// <summary>Whether the labels of stored actions mean something to it.</summary>
    bool Knows(Move[] moves);

    void Save(ModelWriter writer);
}
