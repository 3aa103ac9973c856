using System.Globalization;
using Espalier.IO;
using Espalier.Text;

namespace Espalier.Evaluation;

/// <summary>What counts in a score: the contents of an EVALB or disco-dop parameter file.</summary>
internal sealed class ScoringRules
{
    private readonly Dictionary<string, string> equalLabels = [];
    private readonly Dictionary<string, string> equalWords = [];

    /// <summary>The field's standard: no root and no punctuation.</summary>
    public static ScoringRules Standard { get; } =
        new()
        {
            DeletedLabels =
            [
                .. "ROOT VROOT TOP NOPARSE $, $( $[ $. PUNCT punct LET let LET() let() LET[] let[] , : . `` '' -NONE-".Split(
                    ' '
                ),
            ],
            DeletedWords = [.. ". , : ; ' ` \" `` '' - ( ) / & $ ! !!! ? ?? ??? .. ... « »".Split(' ')],
            equalLabels = { ["PRT"] = "ADVP" },
        };

    public int Cutoff { get; private set; } = 40;

    public bool IsLabelled { get; private set; } = true;

    /// <summary>Whether labels count whole, and not just up to a dash or an equals sign.</summary>
    public bool KeepsFunctions { get; private set; }

    public bool OnlyDiscontinuous { get; private set; }

    /// <summary>Whether words that hang from the gold tree's root are left out.</summary>
    public bool DeletesRootWords { get; private set; }

    /// <summary>Phrases with these labels are not counted, and words with these gold tags are left out.</summary>
    public HashSet<string> DeletedLabels { get; private init; } = [];

    public HashSet<string> DeletedWords { get; private init; } = [];

    /// <summary>The tags of words that do not count toward the cut-off.</summary>
    public HashSet<string> DeletedForLength { get; } = [];

    public static ScoringRules Load(string path)
    {
        using InputText input = InputText.Open(path);
        return Read(input);
    }

    public static ScoringRules Read(InputText input)
    {
        ScoringRules rules = new();
        while (input.TryReadLine(out ReadOnlySpan<char> line))
        {
            if (
                line.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                is [[not '#', ..] key, .. var values]
            )
            {
                rules.Set(key, values, input.Location);
            }
        }

        return rules;
    }

    /// <summary>The one name of all labels that count as equal to this one.</summary>
    public string Label(string label) => equalLabels.GetValueOrDefault(label, label);

    public bool AreEqual(string gold, string parsed) => gold == parsed || Word(gold) == Word(parsed);

    private static void Equate(Dictionary<string, string> classes, string[] names)
    {
        string target = classes.GetValueOrDefault(names[0], names[0]);
        foreach (string name in names.Skip(1))
        {
            string old = classes.GetValueOrDefault(name, name);
            foreach (string member in classes.Keys.Where(key => classes[key] == old).Append(old).ToList())
            {
                classes[member] = target;
            }
        }
    }

    private string Word(string word) => WordForms.Normalize(equalWords.GetValueOrDefault(word, word));

    private void Set(string key, string[] values, Location location)
    {
        int Number() =>
            values is [var text, ..]
            && int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int number)
                ? number
                : throw location.Error($"{key} needs a number");
        string[] Names(int atLeast) =>
            values.Length >= atLeast ? values : throw location.Error($"{key} needs {atLeast} value(s)");

        switch (key)
        {
            case "CUTOFF_LEN":
                Cutoff = Number();
                break;
            case "LABELED":
                IsLabelled = Number() != 0;
                break;
            case "PRESERVE_FUNCTIONS":
                KeepsFunctions = Number() != 0;
                break;
            case "DISC_ONLY":
                OnlyDiscontinuous = Number() != 0;
                break;
            case "DELETE_ROOT_PRETERMS":
                DeletesRootWords = Number() != 0;
                break;
            case "DELETE_LABEL":
                // disco-dop spells TIGER's $( as $[.
                DeletedLabels.UnionWith([Names(1)[0], values[0].Replace("$[", "$(", StringComparison.Ordinal)]);
                break;
            case "DELETE_WORD":
                DeletedWords.Add(Names(1)[0]);
                break;
            case "DELETE_LABEL_FOR_LENGTH":
                DeletedForLength.Add(Names(1)[0]);
                break;
            case "EQ_LABEL":
                Equate(equalLabels, Names(2));
                break;
            case "EQ_WORD":
                Equate(equalWords, Names(2));
                break;

            // These steer the other programs' output and their recovery from errors, not the scores.
            case "DEBUG"
            or "MAX_ERROR"
            or "LA"
            or "TED"
            or "DEP":
                Number();
                break;
            case "QUOTE_LABEL":
                break;
            default:
                throw location.Error($"unknown parameter {Location.Quote(key)}");
        }
    }
}
