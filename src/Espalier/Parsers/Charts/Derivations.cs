using System.Runtime.InteropServices;

namespace Espalier.Parsers.Charts;

/// <summary>An edge with a derivation for each of its children, by their numbers, or -1.</summary>
internal record struct Derivation(int Edge, int Left, int Right, double Score)
{
    /// <summary>The next best derivation of the same node: -1 for none, and null until it is asked for.</summary>
    public int? Next { get; set; }
}

/// <summary>
/// The derivations of a forest from the best down, each worked out only when it is asked for: Algorithm 3 of Huang and
/// Chiang (2005). A forest may have cycles if each node's best edge comes after those of its children. Scratch memory
/// for one thread.
/// </summary>
internal sealed class Derivations
{
    private readonly List<Derivation> all = [];
    private readonly Scratch<double> bestScores = new();
    private readonly Scratch<NodeState> nodes = new();
    private readonly List<PriorityQueue<(int Edge, int Left, int Right), double>> queues = [];
    private Hypergraph forest = new();
    private int queuesInUse;

    /// <summary>All that have been worked out, of any node; children come before their parents.</summary>
    public Span<Derivation> All => CollectionsMarshal.AsSpan(all);

    /// <summary>The numbers of the derivations of the whole sentence, the best first.</summary>
    public IEnumerable<int> Of(Hypergraph grouped)
    {
        for (int next = Start(grouped); next >= 0; next = After(next))
        {
            yield return next;
        }
    }

    /// <summary>The numbers of the edges of a derivation, each before those of its children.</summary>
    public List<int> EdgesOf(int derivation)
    {
        List<int> edges = [];
        Stack<int> pending = new([derivation]);
        while (pending.TryPop(out int next))
        {
            if (next >= 0)
            {
                edges.Add(all[next].Edge);
                pending.Push(all[next].Right);
                pending.Push(all[next].Left);
            }
        }

        return edges;
    }

    /// <summary>The nodes that any of some derivations passes through.</summary>
    public List<int> NodesOf(IEnumerable<int> derivations)
    {
        int[] tops = [.. derivations];
        (bool[] isUsed, bool[] isListed) = (new bool[all.Count], new bool[forest.NodeCount]);
        Array.ForEach(tops, top => isUsed[top] = true);
        List<int> found = [];
        for (int i = all.Count - 1; i >= 0; i--)
        {
            if (isUsed[i])
            {
                isUsed[all[i].Left < 0 ? i : all[i].Left] = isUsed[all[i].Right < 0 ? i : all[i].Right] = true;
                if (forest.Edges[all[i].Edge].Head is var node && !isListed[node])
                {
                    isListed[node] = true;
                    found.Add(node);
                }
            }
        }

        return found;
    }

    /// <summary>Builds the phrases of a derivation over the words of a sentence.</summary>
    /// <param name="derivation">Its number.</param>
    /// <param name="sentence">Words without a tag get that of their edge.</param>
    /// <param name="labelOf">The tag or the label that an edge makes; null for none.</param>
    public Draft Build(int derivation, Sentence sentence, Func<Edge, string?> labelOf)
    {
        Draft draft = new(sentence) { Provenance = new(all[derivation].Score) };
        Stack<DraftNode?> parents = new([null]);
        foreach (int number in EdgesOf(derivation))
        {
            (Edge edge, DraftNode? parent) = (forest.Edges[number], parents.Pop());
            string? label = labelOf(edge);
            if (edge.IsWord)
            {
                DraftNode word = draft.Words[edge.Position];
                word.Parent = parent;
                word.Token =
                    word.Token!.Tag is null && label != Node.NoLabel ? word.Token with { Tag = label } : word.Token;
                continue;
            }

            parents.Push(label is null ? parent : draft.AddPhrase(label, parent));
            if (edge.Right >= 0)
            {
                parents.Push(parents.Peek());
            }
        }

        return draft;
    }

    private int Start(Hypergraph grouped)
    {
        (forest, queuesInUse) = (grouped, 0);
        all.Clear();
        Span<double> scores = bestScores.Filled(forest.NodeCount, double.NegativeInfinity);
        Span<NodeState> states = nodes.Filled(forest.NodeCount, new NodeState(-1, -1, -1));
        Span<Edge> edges = forest.Edges;
        for (int i = 0; i < edges.Length; i++)
        {
            if (Hypergraph.Through(edges[i], scores) is var score && score > scores[edges[i].Head])
            {
                (scores[edges[i].Head], states[edges[i].Head].BestEdge) = (score, i);
            }
        }

        return forest.Root < 0 || states[forest.Root].BestEdge < 0 ? -1 : BestOf(forest.Root);
    }

    private int BestOf(int node)
    {
        if (node >= 0 && nodes[node].Best < 0)
        {
            nodes[node].Best = Add((nodes[node].BestEdge, -1, -1), bestScores[node]);
        }

        return node < 0 ? -1 : nodes[node].Best;
    }

    /// <summary>A child's derivation of -1 stands for its best, which need not be spelled out before it wins.</summary>
    private int Add((int Edge, int Left, int Right) candidate, double score)
    {
        Edge edge = forest.Edges[candidate.Edge];
        int left = candidate.Left < 0 ? BestOf(edge.Left) : candidate.Left,
            right = candidate.Right < 0 ? BestOf(edge.Right) : candidate.Right;
        all.Add(new Derivation(candidate.Edge, left, right, score));
        return all.Count - 1;
    }

    private int After(int derivation)
    {
        Derivation last = all[derivation];
        if (last.Next is { } known)
        {
            return known;
        }

        Edge edge = forest.Edges[last.Edge];
        PriorityQueue<(int, int, int), double> queue = QueueOf(edge.Head);
        void Offer(int left, int right) =>
            queue.Enqueue(
                (last.Edge, left, right),
                -(edge.Weight + all[left].Score + (right < 0 ? 0 : all[right].Score))
            );

        // The left child moves on only while the right one is at its best, so no pair is offered twice.
        if (!edge.IsWord && last.Right == BestOf(edge.Right) && After(last.Left) is >= 0 and var nextLeft)
        {
            Offer(nextLeft, last.Right);
        }

        if (last.Right >= 0 && After(last.Right) is >= 0 and var nextRight)
        {
            Offer(last.Left, nextRight);
        }

        int next = queue.TryDequeue(out (int, int, int) candidate, out double cost) ? Add(candidate, -cost) : -1;
        All[derivation].Next = next;
        return next;
    }

    private PriorityQueue<(int, int, int), double> QueueOf(int node)
    {
        if (nodes[node].Queue >= 0)
        {
            return queues[nodes[node].Queue];
        }

        if (queuesInUse == queues.Count)
        {
            queues.Add(new());
        }

        PriorityQueue<(int, int, int), double> queue = queues[nodes[node].Queue = queuesInUse++];
        queue.Clear();
        Span<Edge> edges = forest.Edges;
        Span<double> scores = bestScores.Take(forest.NodeCount);
        for (int i = Hypergraph.EndOfGroup(edges, nodes[node].BestEdge) - 1; i >= 0 && edges[i].Head == node; i--)
        {
            if (i != nodes[node].BestEdge && Hypergraph.Through(edges[i], scores) is > double.MinValue and var score)
            {
                queue.Enqueue((i, -1, -1), -score);
            }
        }

        return queue;
    }

    private record struct NodeState(int BestEdge, int Best, int Queue);
}
