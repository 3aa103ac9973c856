using Espalier.Learning;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>
/// The structured perceptron over a beam: with early update (Collins and Roark 2004), with max-violation (Huang, Fayong
/// and Guo 2012), or with an early update after which the search restarts from the gold item (Daumé and Marcu 2005).
/// </summary>
internal sealed class BeamTrainer(
    TransitionSystem system,
    StateFeatures features,
    WeightTable weights,
    (int Width, int Lag) beam,
    string update,
    int margin,
    int reorderingWeight
)
{
    private readonly BeamSearch search = new(new Scorer(system, features, weights));
    private readonly int idle = system.NumberOf(new Move(MoveKind.Idle));
    private readonly bool stopsEarly = update == "early";
    private readonly bool restarts = update == "all";

    /// <summary>
    /// Searches a sentence, and corrects the weights unless its derivation wins. Says whether it did win.
    /// </summary>
    public bool Learn(Sentence analysed, Vocabulary vocabulary, int[] derivation)
    {
        search.Start(analysed, vocabulary, beam.Width, beam.Lag);
        (int gold, int limit, bool hasFallen) = (search.First, Engine.StepLimit(analysed.Length), false);
        (long Size, int Gold, int Best) violation = (long.MinValue, 0, 0);
        for (int step = 0; step < derivation.Length || (!search.IsFinished && step < limit); step++)
        {
            gold = search.Advance(gold, step < derivation.Length ? derivation[step] : idle, margin);
            long lead = search[search.First].Score - search[gold].Score;
            if (gold != search.First && (stopsEarly || restarts || lead >= violation.Size))
            {
                violation = (lead, gold, search.First);
            }

            bool isOff = gold >= search.First + search.Count;
            hasFallen |= isOff;
            if (isOff && stopsEarly)
            {
                break;
            }

            if (isOff && restarts)
            {
                Correct(gold, search.First);
                search.Restart(gold);
            }
        }

        if (gold != search.First)
        {
            Correct(violation.Gold, violation.Best);
        }

        weights.Tick();
        return gold == search.First && !hasFallen;
    }

    /// <summary>Both derivations have the same length, and what they share would cancel.</summary>
    private void Correct(int right, int wrong)
    {
        for (; right != wrong; (right, wrong) = (search[right].Previous, search[wrong].Previous))
        {
            search.Update(weights, right, WeightOf(right));
            search.Update(weights, wrong, -WeightOf(wrong));
        }
    }

    private int WeightOf(int item) => system.Moves[search[item].Action].Reorders ? reorderingWeight : 1;
}
