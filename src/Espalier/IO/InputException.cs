namespace Espalier;

/// <summary>
/// A file cannot be used as it is. The message reads <c>file:line: what is wrong</c>. Immutable and thread-safe.
/// </summary>
public sealed class InputException : Exception
{
    internal InputException(InputLocation location, string problem, Exception? cause = null)
        : base(location.Describe(problem), cause)
    {
        Location = location;
        Problem = problem;
    }

    /// <summary>The name of the file, if the problem lies in one.</summary>
    public string? File => Location.File;

    /// <summary>The line, counted from one, or zero if the problem is not on a line.</summary>
    public long Line => Location.Line;

    internal InputLocation Location { get; }

    /// <summary>The message without its location.</summary>
    internal string Problem { get; }

    /// <summary>Whether the reader has stepped over the bad sentence, and can go on with the next.</summary>
    internal bool IsSkippable { get; init; }
}
