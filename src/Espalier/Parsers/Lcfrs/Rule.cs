namespace Espalier.Parsers.Lcfrs;

/// <summary>A <see cref="Production"/> with one child or two, by their numbers. A missing one is -1.</summary>
internal readonly record struct Rule(int Parent, int Left, int Right, string Function)
{
    /// <summary>The fan-out that the yield function gives each of the rule's symbols.</summary>
    public IEnumerable<(int Symbol, int FanOut)> FanOuts =>
        new[]
        {
            (Parent, Function.AsSpan().Count(',') + 1),
            (Left, Function.AsSpan().Count('0')),
            (Right, Function.AsSpan().Count('1')),
        }.Take(Right < 0 ? 2 : 3);

    /// <summary>The yield function as <see cref="BitYields.Join"/> computes it from two yields.</summary>
    public ulong Code
    {
        get
        {
            ulong code = 0;
            for (int i = 0; i < Function.Length; i++)
            {
                code =
                    Function[i] == ','
                        ? code
                        : BitYields.Append(code, Function[i] == '1', i == 0 || Function[i - 1] == ',');
            }

            return code;
        }
    }

    /// <summary>What is wrong with the yield function, if anything.</summary>
    public string? Fault =>
        Function.AsSpan().ContainsAnyExcept("01,") || Function.Split(',').Contains("")
            ? "must be components of 0 and 1, with commas between"
        : Function.Contains("00", StringComparison.Ordinal) || Function.Contains("11", StringComparison.Ordinal)
            ? "joins two components of one child, which a gap must part"
        : Function.Contains('1', StringComparison.Ordinal) != Right >= 0 || Function[0] != '0'
            ? $"does not fit a rule with {(Right < 0 ? "one child" : "two children")}"
        : null;

    /// <summary>Whether the two children meet somewhere without a gap.</summary>
    public bool JoinsChildren => Function.Split(',').Any(component => component.Length > 1);

    public static Rule Of(Production production, Func<string, int> numberOf) =>
        new(
            numberOf(production.Parent),
            numberOf(production.Children[0]),
            production.Children is [_, var right] ? numberOf(right) : -1,
            production.Function
        );
}
