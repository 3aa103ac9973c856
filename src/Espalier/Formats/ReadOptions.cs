using System.Text;
using Espalier.Formats;
using Espalier.Formats.Brackets;
using Espalier.IO;
using Espalier.Text;

namespace Espalier;

/// <summary>How to read treebanks. Immutable and thread-safe.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// The format: a <see cref="TreeFormat"/>, or a name such as <c>export</c>. By default it is detected from the
    /// content.
    /// </summary>
    public string? Format { get; init; }

    /// <summary>The encoding. By default it is detected.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>Is told of faults that were repaired without loss, as <c>file:line: what was wrong</c>.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>If set, a malformed sentence is reported here and skipped instead of ending the reading.</summary>
    public Action<InputException>? OnBadSentence { get; init; }

    /// <summary>
    /// These options for a second pass over the input: the same sentences are skipped, but no fault is reported again.
    /// </summary>
    internal ReadOptions WithoutReports =>
        this with
        {
            OnWarning = null,
            OnBadSentence = OnBadSentence is null ? null : _ => { },
        };

    /// <summary>
    /// If set, a failed parse in a file of brackets is reported here and is no fault. So is each empty line between
    /// trees.
    /// </summary>
    internal Action<MissingParse>? OnMissingParse { get; init; }

    /// <summary>How running text is cut into words, or null for the default.</summary>
    internal TokenizationConventions? Conventions { get; init; }

    /// <summary>If set, this gives each document its model, and with that its <see cref="Conventions"/>.</summary>
    internal ModelChooser? ChooseModel { get; init; }

    /// <summary>The name of the model that has been chosen for the whole input, or null for the default.</summary>
    internal string? ChosenModel { get; init; }

    /// <summary>The file that is being read, as its sentences name it, or null for a stream.</summary>
    internal string? Source { get; init; }

    /// <summary>
    /// Whether tokenized text gets offsets, as running text always does. The library leaves them out, because they are
    /// part of a token's equality, on which programs rely.
    /// </summary>
    internal bool GivesOffsetsOfTokens { get; init; }

    /// <summary>The name or number of the column that holds the text, in a table or in JSON documents.</summary>
    internal string? Column { get; init; }

    /// <summary>The same for the column that holds the id of each document.</summary>
    internal string? IdColumn { get; init; }

    internal bool NamesColumn => (Column ?? IdColumn) is not null;

    /// <summary>
    /// Makes the readers of HTML, Markdown and tables, which need packages that only the tool has. If this is null,
    /// those formats are not detected.
    /// </summary>
    internal Func<Format, InputText, ReadOptions, FormatReader>? CreateToolReader { get; init; }

    /// <summary>Opens the stream that the path <c>-</c> stands for.</summary>
    internal Func<Stream> OpenStandardInput { get; init; } = Console.OpenStandardInput;

    /// <summary>What messages call the stream of <see cref="OpenStandardInput"/>.</summary>
    internal string StandardInputName { get; init; } = "<stdin>";

    /// <summary>Whether a person types the standard input, and waits for an answer to each line.</summary>
    internal bool IsInteractive { get; init; }

    /// <summary>Returns the options for one document, whose model is chosen from the start of its prose.</summary>
    internal ReadOptions ForDocument(ReadOnlySpan<char> sample, InputLocation location) =>
        ChooseModel?.Invoke(sample, location) is { } choice
            ? this with
            {
                ChooseModel = null,
                ChosenModel = choice.Name,
                Conventions = choice.Conventions,
            }
            : this;
}
