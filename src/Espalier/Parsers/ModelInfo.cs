using System.Globalization;
using Espalier.Models;
using Espalier.Text;

namespace Espalier.Parsers;

/// <summary>What a model says about itself, whatever its family.</summary>
/// <param name="Family">The name of the parser.</param>
/// <param name="Settings">The options that trained it.</param>
/// <param name="History">The size of the treebank, the epoch kept, and its scores.</param>
/// <param name="Conventions">How its treebank cuts text into words.</param>
internal sealed record ModelInfo(
    string Family,
    KeyValuePair<string, string>[] Settings,
    KeyValuePair<string, string>[] History,
    Conventions Conventions
)
{
    public static ModelInfo Of(Family family, Training training)
    {
        Dictionary<string, string> history = new()
        {
            ["training sentences"] = training.Trees.Count.ToString(CultureInfo.InvariantCulture),
            ["training words"] = training.Trees.Sum(tree => (long)tree.Length).ToString(CultureInfo.InvariantCulture),
        };
        if (training.Kept is var (epoch, scores))
        {
            if (epoch > 0)
            {
                history["epoch kept"] = epoch.ToString(CultureInfo.InvariantCulture);
            }

            foreach (
                (string name, Evaluation.Scores? dev) in new[]
                {
                    ("dev, given tags", scores?.GivenTags),
                    ("dev, own tags", scores?.OwnTags),
                }
            )
            {
                if (dev is { } measured)
                {
                    history[name] = FormattableString.Invariant(
                        $"F1 {measured.Brackets.F1:F2}, disc. F1 {measured.Discontinuous.F1:F2}, tags {measured.Tags.Recall:F2}"
                    );
                }
            }
        }

        return new(family.Name, [.. training.Settings.Recorded], [.. history], Conventions.Learn(training.Sentences));
    }

    public static ModelInfo Load(string family, ModelReader reader)
    {
        KeyValuePair<string, string>[] Pairs() =>
            reader.ReadList(() => KeyValuePair.Create(reader.ReadString(), reader.ReadString()));
        return new(
            family,
            Pairs(),
            Pairs(),
            new Conventions
            {
                WholeWords = reader.ReadStrings().ToHashSet(),
                Starters = reader.ReadStrings().ToHashSet(),
                SplitsClitics = reader.ReadFlag(),
                SplitsHyphens = reader.ReadFlag(),
                HasDottedOrdinals = reader.ReadFlag(),
            }
        );
    }

    public void Save(ModelWriter writer)
    {
        void WritePair(KeyValuePair<string, string> pair)
        {
            writer.Write(pair.Key);
            writer.Write(pair.Value);
        }

        writer.Write(Family);
        writer.WriteList(Settings, WritePair);
        writer.WriteList(History, WritePair);
        writer.Write(Conventions.WholeWords.Order(StringComparer.Ordinal));
        writer.Write(Conventions.Starters.Order(StringComparer.Ordinal));
        writer.Write(Conventions.SplitsClitics);
        writer.Write(Conventions.SplitsHyphens);
        writer.Write(Conventions.HasDottedOrdinals);
    }
}
