using System.Text;
using Espalier.Text;

namespace Espalier;

/// <summary>How to read treebanks. Immutable and thread-safe.</summary>
public sealed record ReadOptions
{
    /// <summary>The name of the format, such as <c>export</c>. By default it is detected from the content.</summary>
    public string? Format { get; init; }

    /// <summary>The encoding. By default it is detected.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>Hears of faults that were repaired without loss, as <c>file:line: what was wrong</c>.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>If set, a malformed sentence is reported here and skipped instead of ending the reading.</summary>
    public Action<InputException>? OnBadSentence { get; init; }

    /// <summary>For reading once more what has had its faults reported.</summary>
    internal ReadOptions Quiet =>
        this with
        {
            OnWarning = null,
            OnBadSentence = OnBadSentence is null ? null : _ => { },
        };

    internal Conventions? Conventions { get; init; }

    internal Func<Stream> StandardInput { get; init; } = Console.OpenStandardInput;

    internal string InputName { get; init; } = "<stdin>";

    internal bool IsTyped { get; init; }
}
