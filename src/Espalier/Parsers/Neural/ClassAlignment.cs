using Espalier.Learning.Tagging;
using Espalier.Parsers.Neural.Encoders;
using Espalier.Parsers.Neural.Layers;

namespace Espalier.Parsers.Neural;

/// <summary>
/// Gives a network the classes of another, in their order, so that the outputs of the two can be averaged. A class that
/// the network lacks gets no probability from it, and one that only it has is dropped.
/// </summary>
internal static class ClassAlignment
{
    private const int Missing = -1;

    /// <summary>Whether a vocabulary has most of the tags and most of the phrase categories of another.</summary>
    public static bool IsOfSameScheme(NeuralVocabulary own, NeuralVocabulary wanted)
    {
        static bool HasMost(IEnumerable<string> known, string[] names) =>
            2 * names.Intersect(known).Count() > names.Length;
        static string[] CategoriesOf(NeuralVocabulary vocabulary) =>
            [.. vocabulary.ArcLabels.Select(label => label.Category).Distinct()];

        return HasMost(own.Tagset.Tags.Names, [.. wanted.Tagset.Tags.Names])
            && HasMost(CategoriesOf(own), CategoriesOf(wanted));
    }

    public static Network Align(Network network, NeuralVocabulary classes)
    {
        NetworkShape old = network.Shape;
        NeuralVocabulary own = old.Vocabulary;
        if (own.HasSameClassesAs(classes))
        {
            return network;
        }

        NetworkShape shape = new(
            classes.WithInputs(own.Inputs),
            old.Encoder.Vectors,
            old.Encoder.LayerCount,
            old.Encoder.HiddenSize,
            old.Transformer
        );
        int[] tags = [.. classes.Tagset.Tags.Names.Select(own.Tagset.Tags.IndexOf)];
        int[] fullTags = MapFullTags(own, classes.Tagset, tags);
        int[] spines =
        [
            NeuralVocabulary.RareSpine,
            .. classes
                .Spines.Skip(1)
                .Select(spine =>
                    own.FindSpine(spine) is int found and not NeuralVocabulary.RareSpine ? found : Missing
                ),
        ];
        int[] arcLabels = [.. classes.ArcLabels.Select(label => Array.IndexOf(own.ArcLabels, label))];
        int[] functions = [.. classes.Functions.Names.Select(own.Functions.IndexOf)];

        // Each array has, for a column of a new layer, its column in the old one. OutputShape shows what stands where.
        int[] lowerTagger = Place(fullTags, oldStart: 0, shape.Output.FullTagsWidth);
        int[] dependent =
        [
            .. Enumerable.Range(0, OutputShape.SpinesStart),
            .. Place(spines, OutputShape.SpinesStart, shape.Output.SpinesWidth),
            .. Place(fullTags, old.Output.FullTagsStart, shape.Output.FullTagsWidth),
        ];
        int[] arcLabeller =
        [
            .. Place(arcLabels, oldStart: 0, shape.Output.FunctionsStart),
            .. Place(functions, old.Output.FunctionsStart, shape.Output.ArcWidth - shape.Output.FunctionsStart),
        ];
        int[] tagRows = [.. tags.Prepend(Missing).Select(BiLstmShape.TagRowOf)];

        OutputWeights<EmbeddingTable, LinearLayer> output = network.Weights.Output;
        return network.ReplaceLayers(
            shape,
            new()
            {
                [network.Weights.Encoder.Tags] = ((QuantizedMatrix)network.Weights.Encoder.Tags).SelectRows(tagRows),
                [output.LowerTagger] = ((QuantizedLinearLayer)output.LowerTagger).SelectOutputs(lowerTagger),
                [output.Dependent] = ((QuantizedLinearLayer)output.Dependent).SelectOutputs(dependent),
                [output.ArcLabeller] = ((QuantizedLinearLayer)output.ArcLabeller).SelectOutputs(arcLabeller),
            }
        );
    }

    private static int[] MapFullTags(NeuralVocabulary own, Tagset wanted, int[] ownTags)
    {
        List<int> fullTags = [];
        foreach ((int tag, int ownTag) in ownTags.Index())
        {
            foreach (string morphology in wanted.GetMorphologies(tag).Names)
            {
                int ownMorphology =
                    ownTag == Missing ? Missing : own.Tagset.GetMorphologies(ownTag).IndexOf(morphology);
                fullTags.Add(ownMorphology == Missing ? Missing : own.FindFullTag(ownTag, ownMorphology));
            }
        }

        return [.. fullTags];
    }

    /// <summary>Turns the old numbers of some classes into old columns, and pads them to a width.</summary>
    private static int[] Place(int[] classes, int oldStart, int width) =>
        [
            .. classes.Select(number => number == Missing ? Missing : oldStart + number),
            .. Enumerable.Repeat(Missing, width - classes.Length),
        ];
}
