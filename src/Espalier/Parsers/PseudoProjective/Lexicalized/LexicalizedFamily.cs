using Espalier.Models;

namespace Espalier.Parsers.PseudoProjective.Lexicalized;

/// <summary>A generative, head-lexicalized parser in the manner of Charniak (2000).</summary>
internal sealed class LexicalizedFamily()
    : ProjectiveFamily("lexicalized", "a generative grammar with head words, pseudo-projective")
{
    protected override bool UsesHeads => true;

    protected override IRefinement LoadModel(ModelReader reader, Backbone backbone) =>
        new LexicalizedModel(backbone, BackOff.Load(reader));

    protected override IRefinement TrainModel(Training training, Backbone backbone, Example[] examples) =>
        LexicalizedModel.Train(backbone, examples);
}
