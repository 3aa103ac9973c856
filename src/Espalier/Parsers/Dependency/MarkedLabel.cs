using System.Globalization;

namespace Espalier.Parsers.Dependency;

/// <summary>
/// An arc's label with the marks of pseudo-projective parsing, written <c>12^7v</c>: the label, the label of the head
/// that the arc was lifted from (or -1), and whether some other arc was lifted along it.
/// </summary>
internal readonly record struct MarkedLabel(int Label, int LiftedFrom = -1, bool IsOnPath = false)
{
    /// <summary>Null unless the text is such a label, with numbers below the count.</summary>
    public static MarkedLabel? Parse(string text, int count)
    {
        int[] numbers =
        [
            .. text.TrimEnd('v')
                .Split('^')
                .Select(part =>
                    int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : count
                ),
        ];
        return numbers.Length <= 2 && numbers.Max() < count
            ? new(numbers[0], numbers.Length == 2 ? numbers[1] : -1, text.EndsWith('v'))
            : null;
    }

    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Label}{(LiftedFrom >= 0 ? $"^{LiftedFrom}" : "")}{(IsOnPath ? "v" : "")}"
        );
}
