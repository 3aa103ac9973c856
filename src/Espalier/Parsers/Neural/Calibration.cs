using Espalier.Models;

namespace Espalier.Parsers.Neural;

/// <summary>
/// Two logistic regressions: from its <see cref="Doubts"/> to the chance that a phrase is right, and from those to that
/// of the tree.
/// </summary>
internal sealed record Calibration(double[] OfPhrase, double[] OfTree)
{
    /// <summary>As fitted on Alpino. It serves without a dev set, and a small dev set is pulled toward it.</summary>
    public static Calibration Default { get; } = new([-0.36, 0.25, 0.1, 0.04, 0.19, -0.85, 0.23], [0.23, 0.64]);

    public static Calibration Load(ModelReader reader)
    {
        Calibration calibration = new(reader.ReadList(reader.ReadDouble), reader.ReadList(reader.ReadDouble));
        reader.Require(calibration is { OfPhrase.Length: Doubts.Count, OfTree.Length: 2 });
        return calibration;
    }

    /// <summary>Fits both to the phrases of some parses, and to whether each parse was wholly right.</summary>
    public static Calibration Fit(IReadOnlyList<((double[] Doubts, bool IsRight)[] Phrases, bool IsExact)> parses)
    {
        Calibration fitted = Default with
        {
            OfPhrase = Regress([.. parses.SelectMany(parse => parse.Phrases)], Default.OfPhrase),
        };
        return fitted with
        {
            OfTree = Regress(
                [
                    .. parses.Select(parse =>
                        (TreeFeatures(parse.Phrases.Select(phrase => fitted.Phrase(phrase.Doubts))), parse.IsExact)
                    ),
                ],
                Default.OfTree
            ),
        };
    }

    public double Phrase(double[] doubts) => Predict(OfPhrase, doubts);

    public double Tree(IEnumerable<double> phrases) => Predict(OfTree, TreeFeatures(phrases));

    public void Save(ModelWriter writer)
    {
        writer.WriteList(OfPhrase, writer.Write);
        writer.WriteList(OfTree, writer.Write);
    }

    private static double[] TreeFeatures(IEnumerable<double> phrases) =>
        [1, Doubts.Logit(phrases.Aggregate(1.0, (product, one) => product * one))];

    private static double Predict(double[] weights, double[] features)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * features[i];
        }

        return 1 / (1 + Math.Exp(-sum));
    }

    /// <summary>
    /// Coordinate descent, with steps that are safe because the logistic curve is nowhere steeper than a quarter.
    /// </summary>
    private static double[] Regress((double[] Features, bool IsRight)[] cases, double[] prior)
    {
        const double Pull = 10;
        double[] weights = [.. prior];
        double[] curvature =
        [
            .. prior.Select((_, i) => Pull + (cases.Sum(one => one.Features[i] * one.Features[i]) / 4)),
        ];
        for (int round = 0; round < 150; round++)
        {
            for (int i = 0; i < weights.Length; i++)
            {
                double slope = Pull * (weights[i] - prior[i]);
                foreach ((double[] features, bool isRight) in cases)
                {
                    slope += (Predict(weights, features) - (isRight ? 1 : 0)) * features[i];
                }

                weights[i] -= slope / curvature[i];
            }
        }

        return weights;
    }
}
