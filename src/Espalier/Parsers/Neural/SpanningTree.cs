namespace Espalier.Parsers.Neural;

/// <summary>
/// The maximum spanning arborescence (Chu and Liu 1965; Edmonds 1967), in quadratic time and without recursion.
/// </summary>
internal static class SpanningTree
{
    /// <summary>The best head for each word; a word that is its own head hangs from the root.</summary>
    /// <param name="length">The number of words.</param>
    /// <param name="score">Of a word taking a head.</param>
    public static int[] Find(int length, Func<int, int, float> score)
    {
        // A group is a word, or a contracted cycle of groups. Each has, for every head outside it, its best arc from
        // there.
        int root = length;
        List<Group> groups =
        [
            .. Enumerable
                .Range(0, length)
                .Select(word => new Group([
                    .. Enumerable
                        .Range(0, length + 1)
                        .Select(head =>
                            head == word ? Arc.None : new Arc(word, head, score(word, head == root ? word : head))
                        ),
                ])),
        ];
        Group[] outermost = [.. groups];
        for (int next = 0; next < groups.Count; next++)
        {
            Group group = groups[next];
            group.Chosen = group.Arcs.MaxBy(arc => arc.Score);
            List<Group> path = [group];
            while (path[^1].Chosen is { Head: var head and >= 0 } && head != root && outermost[head] != group)
            {
                path.Add(outermost[head]);
            }

            if (path[^1].Chosen.Head is >= 0 and var back && back != root)
            {
                groups.Add(Contract(path, outermost));
            }
        }

        // The arc into a cycle replaces the one that its groups chose, all the way down to the word that it enters.
        int[] heads = new int[length];
        foreach (Group group in Enumerable.Reverse(groups).Where(group => !group.IsReplaced))
        {
            heads[group.Chosen.Word] = group.Chosen.Head == root ? group.Chosen.Word : group.Chosen.Head;
            for (Group inner = groups[group.Chosen.Word]; inner != group; inner = inner.Cycle!)
            {
                inner.IsReplaced = true;
            }
        }

        return heads;
    }

    private static Group Contract(List<Group> members, Group[] outermost)
    {
        Group cycle = new(members[0].Arcs);
        members.ForEach(member => member.Cycle = cycle);
        for (int head = 0; head < cycle.Arcs.Length; head++)
        {
            if (head < outermost.Length && outermost[head].Cycle == cycle)
            {
                (outermost[head], cycle.Arcs[head]) = (cycle, Arc.None);
                continue;
            }

            cycle.Arcs[head] = members
                .Select(member => member.Arcs[head] with { Score = member.Arcs[head].Score - member.Chosen.Score })
                .MaxBy(arc => arc.Score);
        }

        return cycle;
    }

    private readonly record struct Arc(int Word, int Head, float Score)
    {
        public static Arc None => new(-1, -1, float.NegativeInfinity);
    }

    private sealed class Group(Arc[] arcs)
    {
        public Arc[] Arcs => arcs;

        public Arc Chosen { get; set; } = Arc.None;

        public Group? Cycle { get; set; }

        public bool IsReplaced { get; set; }
    }
}
