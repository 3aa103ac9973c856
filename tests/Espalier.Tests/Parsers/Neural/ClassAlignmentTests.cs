using Espalier.Parsers.Neural;

namespace Espalier.Tests;

public class ClassAlignmentTests
{
    [Fact]
    public void ANetworkParsesAsBeforeAmongOtherClasses()
    {
        var toy = (NeuralEngine)ToyParsers.GetTrained("neural").Engine;
        NeuralVocabulary own = toy.Network.Shape.Vocabulary;
        NeuralVocabulary dutch = ((NeuralEngine)BuiltInModels.Dutch.Engine).Network.Shape.Vocabulary;
        Network aligned = ClassAlignment.Align(toy.Network, dutch.Extend(own));
        NeuralEngine renumbered = new([aligned], toy.ConfidenceModel, toy.Annotator);
        Sentence[] tagged = [.. ToyTreebank.Make(30, seed: 5).Select(tree => tree.Sentence)];
        Sentence[] sentences = [.. tagged, .. tagged.Select(sentence => sentence.WithoutTags())];

        Assert.False(aligned.Shape.Vocabulary.HasSameClassesAs(own));
        Assert.Equal(Export(toy, sentences), Export(renumbered, sentences));
        Assert.True(ClassAlignment.IsOfSameScheme(aligned.Shape.Vocabulary, own));
        Assert.False(ClassAlignment.IsOfSameScheme(own, dutch));
    }

    private static string Export(NeuralEngine engine, Sentence[] sentences)
    {
        using StringWriter writer = new();
        Treebank.Write(engine.Parse(sentences, new ParseOptions()).Select(parses => parses[0]), writer, "export");
        return writer.ToString();
    }
}
