using Espalier.IO;

namespace Espalier.Transforms;

/// <summary>A table that picks a phrase's head by the labels of its children, in disco-dop's text format.</summary>
internal sealed class HeadRules
{
    private readonly Dictionary<string, List<Rule>> rules = new(StringComparer.OrdinalIgnoreCase);

    public static HeadRules Parse(string text) => Read(InputText.Of(text));

    public static HeadRules Load(string path) => Read(InputText.Open(path));

    /// <summary>The head among the children, or null if the label has no rule.</summary>
    public Node? Choose(string label, IReadOnlyList<Node> children)
    {
        if (
            !rules.TryGetValue(label, out List<Rule>? list) && !rules.TryGetValue(PennLabel.CategoryOf(label), out list)
        )
        {
            return null;
        }

        foreach (Rule rule in list)
        {
            IEnumerable<Node> ordered = rule.FromRight ? children.Reverse() : children;
            Node? head = rule switch
            {
                { Heads.Length: 0 } => ordered.First(),
                { ByChild: true } => ordered.FirstOrDefault(child => rule.Heads.Any(wanted => Matches(child, wanted))),
                _ => rule
                    .Heads.Select(wanted => ordered.FirstOrDefault(child => Matches(child, wanted)))
                    .FirstOrDefault(child => child is not null),
            };
            if (head is not null)
            {
                return head;
            }
        }

        return list[0].FromRight ? children[^1] : children[0];
    }

    private static bool Matches(Node child, string wanted) =>
        child.Label.StartsWith(wanted, StringComparison.OrdinalIgnoreCase)
        && (child.Label.Length == wanted.Length || child.Label[wanted.Length] is '-' or '=' or '[' or '(');

    private static HeadRules Read(InputText input)
    {
        using (input)
        {
            HeadRules table = new();
            List<(string Label, string Other, Location Location)> aliases = [];
            while (input.TryReadLine(out ReadOnlySpan<char> line))
            {
                string[] words = line.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
                if (words is [] or [['%', ..], ..])
                {
                    continue;
                }

                string direction = words.Length > 1 ? words[1].ToUpperInvariant() : "";
                if (direction == "LIKE" && words.Length == 3)
                {
                    aliases.Add((words[0], words[2], input.Location));
                }
                else if (
                    direction is "LEFT" or "LEFT-TO-RIGHT" or "LEFTDIS" or "RIGHT" or "RIGHT-TO-LEFT" or "RIGHTDIS"
                )
                {
                    table.rules.TryAdd(words[0], []);
                    table.rules[words[0]].Add(new Rule(direction[0] == 'R', direction[^1] == 'S', words[2..]));
                }
                else
                {
                    throw input.Location.Error(
                        $"expected a label, then left, right, leftdis, rightdis or like, then labels; but found {Location.Quote(line)}"
                    );
                }
            }

            foreach ((string label, string other, Location location) in aliases)
            {
                table.rules[label] =
                    table.rules.GetValueOrDefault(other)
                    ?? throw location.Error($"{Location.Quote(other)} has no rule");
            }

            return table;
        }
    }

    /// <summary>
    /// Tries each label over all children, or, <paramref name="ByChild"/>, each child against all labels.
    /// </summary>
    private sealed record Rule(bool FromRight, bool ByChild, string[] Heads);
}
