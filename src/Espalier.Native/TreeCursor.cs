namespace Espalier.Native;

/// <summary>Trees that Python takes one at a time. Only one thread uses a cursor at a time.</summary>
internal sealed class TreeCursor(IEnumerable<Tree> trees) : IDisposable
{
    private readonly IEnumerator<Tree> enumerator = trees.GetEnumerator();

    /// <summary>Returns the next tree, or null at the end.</summary>
    public Tree? MoveNext() => enumerator.MoveNext() ? enumerator.Current : null;

    public void Dispose() => enumerator.Dispose();
}
