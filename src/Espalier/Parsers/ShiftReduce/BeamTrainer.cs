using Espalier.Learning;

namespace Espalier.Parsers.ShiftReduce;

/// <summary>
/// The structured perceptron over a beam, with early update (Collins and Roark 2004) or max-violation (Huang, Fayong
/// and Guo 2012).
/// </summary>
internal sealed class BeamTrainer(TransitionSystem system, StateFeatures features, WeightTable weights, int beam, bool stopsEarly, int margin, int reorderingWeight)
{
    private readonly BeamSearch search = new(system, features, weights);
    private readonly int idle = system.NumberOf(new Move(MoveKind.Idle));

    /// <summary>Searches a sentence, and corrects the weights unless its derivation wins. Says whether it did win.</summary>
    public bool Learn(Sentence analysed, Vocabulary vocabulary, int[] derivation)
    {
        search.Start(analysed, vocabulary, beam);
        (int gold, int limit) = (search.First, BeamSearch.StepLimit(analysed.Length));
        (long Size, int Gold, int Best) violation = (long.MinValue, 0, 0);
        for (int step = 0; step < derivation.Length || (!search.IsFinished && step < limit); step++)
        {
            gold = search.Advance(gold, step < derivation.Length ? derivation[step] : idle, margin);
            long lead = search[search.First].Score - search[gold].Score;
            if (gold != search.First && (stopsEarly || lead >= violation.Size))
            {
                violation = (lead, gold, search.First);
            }

            if (stopsEarly && gold >= search.First + search.Count)
            {
                break;
            }
        }

        // Both derivations have the same length, and what they share would cancel.
        bool hasWon = gold == search.First;
        for ((_, int right, int wrong) = violation; !hasWon && right != wrong; (right, wrong) = (search[right].Previous, search[wrong].Previous))
        {
            search.Update(right, WeightOf(right));
            search.Update(wrong, -WeightOf(wrong));
        }

        weights.Tick();
        return hasWon;
    }

    private int WeightOf(int item) => system.Moves[search[item].Action].Reorders ? reorderingWeight : 1;
}
