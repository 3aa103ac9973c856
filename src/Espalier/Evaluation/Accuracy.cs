using Espalier.Corpora;
using Espalier.Evaluation;
using Espalier.Formats;
using Espalier.IO;

namespace Espalier;

/// <summary>How well parses match gold trees. All shares are in percent. Immutable and thread-safe.</summary>
public sealed class Accuracy
{
    private readonly EvaluationScores scores;

    private Accuracy(EvaluationScores scores) => this.scores = scores;

    /// <summary>The number of pairs of trees.</summary>
    public int Sentences => scores.Sentences;

    /// <summary>The share of the parses' labelled phrases that are right.</summary>
    public double Precision => scores.Brackets.Precision;

    /// <summary>The share of gold's labelled phrases that were found.</summary>
    public double Recall => scores.Brackets.Recall;

    /// <summary>The harmonic mean of precision and recall.</summary>
    public double F1 => scores.Brackets.F1;

    /// <summary>The F1 over the phrases with a gap.</summary>
    public double DiscontinuousF1 => scores.Discontinuous.F1;

    /// <summary>The share of trees in which all phrases are right.</summary>
    public double ExactMatch => scores.ExactMatchRate;

    /// <summary>The share of tags that are right.</summary>
    public double Tags => scores.Tags.Recall;

    /// <summary>
    /// Scores as <c>espalier eval</c> does: without the root and punctuation, unless a file says otherwise.
    /// </summary>
    /// <param name="gold">The right trees.</param>
    /// <param name="parses">One for each, in order.</param>
    /// <param name="parameterFile">The path of an EVALB or disco-dop parameter file.</param>
    /// <exception cref="ArgumentNullException">One of the two sequences is null.</exception>
    /// <exception cref="InputException">The two differ in their number of trees, or in the words of one.</exception>
    public static Accuracy Of(IEnumerable<Tree> gold, IEnumerable<Tree> parses, string? parameterFile = null)
    {
        ArgumentNullException.ThrowIfNull(gold);
        ArgumentNullException.ThrowIfNull(parses);
        ScoringRules rules = parameterFile is null ? ScoringRules.Standard : ScoringRules.Load(parameterFile);
        IEnumerable<TreebankEntry> goldEntries = ToEntries(gold, nameof(gold));
        IEnumerable<TreebankEntry> parsedEntries = ToEntries(parses, nameof(parses));
        EvaluationReport report = new(rules);
        foreach (TreeComparison comparison in TreePairing.Compare(goldEntries, parsedEntries, rules))
        {
            report.Add(comparison);
        }

        return new(report.All);
    }

    /// <summary>Trees in memory have no file and line, so an error names the argument and the tree's number.</summary>
    private static IEnumerable<TreebankEntry> ToEntries(IEnumerable<Tree> trees, string argumentName) =>
        Arguments
            .RejectNulls(trees, argumentName)
            .Select((tree, i) => new TreebankEntry(tree.Sentence, tree, new InputLocation(argumentName, i + 1)))
            .ResolveTraces();
}
