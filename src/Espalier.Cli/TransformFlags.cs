using System.CommandLine;
using Espalier.Formats;
using Espalier.Parsers;
using Espalier.Transforms;

namespace Espalier.Cli;

/// <summary>The options of the commands that transform trees on their way in.</summary>
internal sealed class TransformFlags
{
    private readonly Option<string[]> transforms = new("--transform")
    {
        HelpName = "NAME,...",
        Description = "Transforms to apply, in order; convert --help lists them",
    };
    private readonly Option<string?> headRules = Flags.Value("--head-rules", "FILE", Setting.HeadRules.Description);
    private readonly Terminal terminal;
    private long emptied;

    public TransformFlags(Command command, Terminal terminal, bool listsAll = false)
    {
        this.terminal = terminal;
        if (listsAll)
        {
            transforms.Description = string.Join(
                '\n',
                TransformChain
                    .Known.Select(known => $"{known.Name}: {known.Description}")
                    .Prepend("Transforms to apply, in order:")
            );
        }

        command.Add(transforms);
        command.Add(headRules);
    }

    public bool AreGiven(ParseResult result) =>
        result.GetValue(transforms) is [_, ..] || HeadRulesPath(result) is not null;

    public string? HeadRulesPath(ParseResult result) => result.GetValue(headRules);

    public IEnumerable<Entry> Apply(ParseResult result, IEnumerable<Entry> entries, bool marksHeads = false) =>
        entries.Transformed(
            new TransformChain(string.Join(',', result.GetValue(transforms) ?? [])),
            HeadRulesPath(result) is { } path ? HeadRules.Load(path) : null,
            marksHeads,
            _ => emptied++
        );

    public void ReportEmptied()
    {
        if (emptied > 0)
        {
            terminal.Warn($"{emptied} sentence(s) had no word left after the transforms, and are left out");
        }
    }
}
