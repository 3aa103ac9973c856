using Espalier.Transforms;

namespace Espalier.Formats;

/// <summary>Steps in a stream of entries, each of which holds only a few in memory.</summary>
internal static class EntryStreams
{
    /// <summary>
    /// The entries as training, parsing and scoring want them: Penn traces become crossing branches (or just go), and
    /// sentences of nothing but markup are left out. Other treebanks pass unchanged.
    /// </summary>
    public static IEnumerable<Entry> WithoutTraces(this IEnumerable<Entry> entries, Func<bool>? cross = null) =>
        entries.Map(
            tree => cross?.Invoke() != false ? Traces.Cross(tree) : Traces.Drop(tree),
            entry => entry.Tree is not null
        );

    /// <summary>Applies transforms; heads are found with the start of the stream as a sample of the treebank.</summary>
    /// <param name="entries">The input. A sentence without a tree gets a flat one.</param>
    /// <param name="chain">The transforms.</param>
    /// <param name="rules">The user's head rules.</param>
    /// <param name="marksHeads">Whether the results are to have their heads marked.</param>
    /// <param name="onEmpty">Hears of each sentence that is left out because no word of it remains.</param>
    public static IEnumerable<Entry> Transformed(
        this IEnumerable<Entry> entries,
        TransformChain chain,
        HeadRules? rules = null,
        bool marksHeads = false,
        Action<Entry>? onEmpty = null
    )
    {
        using IEnumerator<Entry> source = entries.GetEnumerator();
        IEnumerable<Entry> Rest()
        {
            while (source.MoveNext())
            {
                yield return source.Current;
            }
        }

        Entry[] sample = chain.NeedsHeads || marksHeads ? [.. Rest().Take(TransformChain.SampleSize)] : [];
        HeadFinder? heads = sample.Length > 0 ? new([.. sample.Select(entry => entry.TreeOrFlat)], rules) : null;
        foreach (
            Entry entry in sample
                .Concat(Rest())
                .Map(
                    tree =>
                        chain.Apply(tree, heads) is { } done
                            ? marksHeads
                                ? heads!.Mark(done)
                                : done
                            : null,
                    _ => true,
                    onEmpty
                )
        )
        {
            yield return entry;
        }
    }

    private static IEnumerable<Entry> Map(
        this IEnumerable<Entry> entries,
        Func<Tree, Tree?> change,
        Func<Entry, bool> applies,
        Action<Entry>? onEmpty = null
    )
    {
        foreach (Entry entry in entries)
        {
            if (!applies(entry))
            {
                yield return entry;
            }
            else if (change(entry.TreeOrFlat) is { } tree)
            {
                yield return entry with
                {
                    Sentence = tree.Sentence,
                    Tree = tree,
                };
            }
            else
            {
                onEmpty?.Invoke(entry);
            }
        }
    }
}
