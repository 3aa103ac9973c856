using Espalier.Formats;
using Espalier.IO;

namespace Espalier.Cli;

/// <summary>
/// What a user has said about how to read, in a form that can be stored. See <see cref="InputFlags"/>.
/// </summary>
internal sealed record InputChoice
{
    public string? From { get; init; }

    public string? Encoding { get; init; }

    public bool SkipsBad { get; init; }

    public string? Split { get; init; }

    public string? Range { get; init; }

    public int? MinLength { get; init; }

    public int? MaxLength { get; init; }

    public ReadOptions ToOptions(Terminal terminal) =>
        new()
        {
            Format = From is null ? null : Format.Named(From).Name,
            Encoding = Encoding is null
                ? null
                : TextDecoder.Named(Encoding)
                    ?? throw new UsageException($"unknown encoding {Location.Quote(Encoding)}"),
            OnWarning = terminal.Warn,
            OnBadSentence = SkipsBad ? terminal.Skip : null,
            StandardInput = terminal.Input,
            IsTyped = terminal.InputIsTerminal,
        };

    public Selection ToSelection()
    {
        Selection selection = new() { MinLength = MinLength ?? 0, MaxLength = MaxLength ?? int.MaxValue };
        selection = Split is null ? selection : selection.WithSplit(Split);
        return Range is null ? selection : selection.WithRange(Range);
    }
}
