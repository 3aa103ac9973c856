using System.Globalization;

namespace Espalier.Parsers.Lcfrs;

/// <summary>An ordered rule of a linear context-free rewriting system, as it is read off a tree.</summary>
/// <param name="Parent">With its fan-out after an underscore if that is above one, as in <c>VP_2</c>.</param>
/// <param name="Children">The same.</param>
/// <param name="Function">
/// The yield function: for each component of the parent, with commas between, the children that supply its parts.
/// <c>01,0</c> joins the first component of child 0 to child 1, and has the second one of child 0 after a gap.
/// </param>
internal sealed record Production(string Parent, string[] Children, string Function)
{
    public static Production Of(Tree tree, Node phrase)
    {
        List<char> function = [];
        int reached = phrase.First;
        foreach (
            (int start, int end, int child) in phrase
                .Children.SelectMany(
                    (child, i) => tree.YieldOf(child).Blocks.Select(block => (block.Start, block.End, i))
                )
                .Order()
        )
        {
            function.AddRange(start > reached ? [',', (char)('0' + child)] : [(char)('0' + child)]);
            reached = end;
        }

        return new(
            LabelOf(tree, phrase),
            [.. phrase.Children.Select(child => LabelOf(tree, child))],
            string.Concat(function)
        );
    }

    /// <summary>A label that looks as if it had a mark already gets one for a fan-out of one too.</summary>
    public static string LabelOf(Tree tree, Node node) =>
        tree.YieldOf(node).FanOut is var fanOut && (fanOut > 1 || MarkOf(node.Label) is not null)
            ? FormattableString.Invariant($"{node.Label}_{fanOut}")
            : node.Label;

    public static string WithoutMark(string label, int fanOut) =>
        MarkOf(label) == fanOut ? label[..label.LastIndexOf('_')] : label;

    /// <summary>In the notation of the paper: <c>VP_2(x0, x1) → NP(x0) VVINF(x1)</c>.</summary>
    public override string ToString()
    {
        int count = 0;
        (char Child, string Name)[][] components =
        [
            .. Function.Split(',').Select(component => component.Select(child => (child, $"x{count++}")).ToArray()),
        ];
        ILookup<int, string> ofChild = components
            .SelectMany(parts => parts)
            .ToLookup(part => part.Child - '0', part => part.Name);
        return $"{Parent}({string.Join(", ", components.Select(parts => string.Join(' ', parts.Select(part => part.Name))))}) → "
            + string.Join(' ', Children.Select((child, i) => $"{child}({string.Join(", ", ofChild[i])})"));
    }

    private static int? MarkOf(string label) =>
        label.LastIndexOf('_') is > 0 and var mark
        && int.TryParse(label.AsSpan(mark + 1), NumberStyles.None, CultureInfo.InvariantCulture, out int fanOut)
            ? fanOut
            : null;
}
