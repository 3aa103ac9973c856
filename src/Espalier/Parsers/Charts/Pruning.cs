namespace Espalier.Parsers.Charts;

/// <summary>What all chart parsers do when their threshold leaves no parse.</summary>
internal static class Pruning
{
    private const double SecondTry = 0.003;

    /// <summary>
    /// Searches, and then once more with a far lower threshold, unless the work limit was the trouble.
    /// </summary>
    public static bool TryTwice(double threshold, Func<double, bool> search, Func<bool> hitLimit) =>
        search(threshold) || (threshold > 0 && !hitLimit() && search(threshold * SecondTry));
}
