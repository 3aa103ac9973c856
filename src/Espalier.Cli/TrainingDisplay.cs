using System.Diagnostics;
using Espalier.Evaluation;
using Espalier.Parsers;

namespace Espalier.Cli;

/// <summary>
/// Shows training on standard error: a line for each epoch, and on a terminal a bar for the one under way.
/// </summary>
internal sealed class TrainingDisplay(Terminal terminal) : ITrainingListener
{
    private const int BarCells = 30;

    private readonly Stopwatch clock = Stopwatch.StartNew();

    public void Progress(string stage, int done, int total)
    {
        if (terminal.ErrorIsTerminal)
        {
            int filled = (int)((long)BarCells * done / total);
            terminal.Error.Write(
                $"\r\e[K{stage} {new string('━', filled)}{new string('┄', BarCells - filled)} {100L * done / total}%"
            );
        }
    }

    public void Epoch(int epoch, int epochs, string remark, DevScores? dev, bool isBest) =>
        Note(
            FormattableString.Invariant(
                $"epoch {epoch,2}/{epochs} {clock.Elapsed.TotalSeconds,5:F0} s  {remark}{Show("given tags", dev?.GivenTags)}{Show("own tags", dev?.OwnTags)}{(isBest ? "  *" : "")}"
            )
        );

    public void Scored(DevScores dev) =>
        Note(
            FormattableString.Invariant(
                $"{clock.Elapsed.TotalSeconds:F0} s{Show("given tags", dev.GivenTags)}{Show("own tags", dev.OwnTags)}"
            )
        );

    public void Note(string message) => terminal.Error.WriteLine((terminal.ErrorIsTerminal ? "\r\e[K" : "") + message);

    private static string Show(string name, Scores? scores) =>
        scores is { } dev
            ? FormattableString.Invariant(
                $"  dev, {name}: F1 {dev.Brackets.F1:F2} disc. {dev.Discontinuous.F1:F2}{(name == "own tags" ? $" tags {dev.Tags.Recall:F2}" : "")}"
            )
            : "";
}
