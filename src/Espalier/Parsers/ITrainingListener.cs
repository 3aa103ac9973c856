using Espalier.Evaluation;

namespace Espalier.Parsers;

/// <summary>Hears how training goes.</summary>
internal interface ITrainingListener
{
    /// <summary>A stage has done so many of its steps.</summary>
    void Progress(string stage, int done, int total);

    /// <summary>An epoch has ended. <paramref name="dev"/> is null without a dev set.</summary>
    void Epoch(int epoch, int epochs, string remark, DevScores? dev, bool isBest);

    /// <summary>A parser that has no epochs has been scored.</summary>
    void Scored(DevScores dev);

    void Note(string message);
}

/// <summary>Scores on the dev set with its own tags given, and from its words alone; null where not measured.</summary>
internal sealed record DevScores(Scores? GivenTags, Scores? OwnTags)
{
    /// <summary>What picks the best epoch.</summary>
    public double Merit => new[] { GivenTags, OwnTags }.OfType<Scores>().Average(scores => scores.Brackets.F1);
}
