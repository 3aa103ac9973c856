using System.Text.RegularExpressions;

namespace Espalier.Formats;

/// <summary>Collects what trees have that a format cannot hold, to say it once. Thread-safe.</summary>
internal sealed partial class Losses(Format format)
{
    /// <summary>
    /// The attribute by which a reader notes that it passed over something, which no format can then write.
    /// </summary>
    public const string Unread = "<unread>";

    private int lost;

    /// <summary>Null if nothing is lost.</summary>
    public string? Message =>
        lost == 0
            ? null
            : $"the format {format} cannot hold all of the input; dropped: "
                + string.Join(
                    ", ",
                    Enum.GetValues<Layers>()
                        .Where(layer => int.IsPow2((int)layer) && ((Layers)lost).HasFlag(layer))
                        .Select(layer => Capital().Replace(layer.ToString(), " $0").Trim().ToLowerInvariant())
                );

    public void Add(Tree tree)
    {
        Sentence sentence = tree.Sentence;
        Layers has =
            If(tree.Phrases.Length > 1, Layers.Phrases)
            | If(sentence.Id is not null, Layers.Ids)
            | Foreign(sentence.Attributes)
            | If(
                sentence.Comment is not null && !(format == Format.Discbracket && BracketWriter.HasRemark(tree)),
                Layers.Comments
            )
            | If(tree.Score is not null, Layers.ScoresAndOffsets);
        foreach (Node node in tree.Nodes)
        {
            has |=
                If(node.Function is not null, Layers.EdgeLabels)
                | If(node.SecondaryEdges.Length > 0, Layers.SecondaryEdges);
            if (node.Token is { } token)
            {
                has |=
                    If(token.Tag is not null, Layers.Tags)
                    | If(token.Lemma is not null, Layers.Lemmas)
                    | If(token.Morphology is not null, Layers.Morphology);
            }

            if (node.Notes is { } notes)
            {
                has |=
                    If((notes.Lemma ?? notes.Morphology ?? notes.Comment) is not null, Layers.NodeNotes)
                    | Foreign(notes.Attributes);
            }
        }

        Interlocked.Or(ref lost, (int)(has & ~format.Holds));
    }

    private static Layers If(bool condition, Layers layer) => condition ? layer : Layers.None;

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();

    // The name of a TIGER corpus says nothing about its trees.
    private Layers Foreign(Attributes? attributes) =>
        If(
            attributes is { Values: not [{ Key: TigerReader.CorpusId }] }
                && (
                    !format.Name.StartsWith(attributes.Format, StringComparison.Ordinal)
                    || attributes[Unread] is not null
                    || (format == Format.Conllx && ConllWriter.IsUniversal(attributes))
                ),
            Layers.FormatSpecificData
        );
}
