using Espalier.Parsers;

namespace Espalier;

/// <summary>How far training has come. It may be reported from any thread. Immutable and thread-safe.</summary>
/// <param name="Stage">What is under way, for people to read: <c>epoch 3</c>.</param>
/// <param name="Done">The share of that stage that is done, from 0 to 1.</param>
/// <param name="DevF1">At the end of a stage, its F1 on the dev trees, if there are any.</param>
public sealed record TrainingProgress(string Stage, double Done, double? DevF1)
{
    internal sealed class Reporter(IProgress<TrainingProgress> progress) : ITrainingListener
    {
        public void Progress(string stage, int done, int total) =>
            progress.Report(new(stage, (double)done / total, null));

        public void Epoch(int epoch, int epochs, string remark, DevScores? dev, bool isBest) =>
            progress.Report(new($"epoch {epoch}", 1, dev?.Merit));

        public void Scored(DevScores dev) => progress.Report(new("scoring", 1, dev.Merit));

        public void Note(string message) => progress.Report(new(message, 1, null));
    }
}
