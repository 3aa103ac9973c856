using Espalier.Parsers.Charts;

namespace Espalier.Parsers.Lcfrs;

/// <summary>Lets an item through if the coarse chart finds each of its components likely enough.</summary>
internal readonly struct Sieve(CoarseChart chart, SplitPcfg split, double threshold)
{
    public bool Passes(int symbol, ReadOnlySpan<int> bounds, int fanOut)
    {
        for (int component = 0; component < fanOut; component++)
        {
            int coarse = split.FirstComponents[symbol] + component;
            if (!(chart.Posterior(coarse, bounds[2 * component], bounds[(2 * component) + 1]) >= threshold))
            {
                return false;
            }
        }

        return true;
    }
}
