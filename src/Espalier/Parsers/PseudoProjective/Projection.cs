using Espalier.Transforms;

namespace Espalier.Parsers.PseudoProjective;

/// <summary>The way from a treebank's trees to context-free ones, and back from parses.</summary>
internal sealed class Projection(Preparation preparation, Settings settings)
{
    private readonly string method = settings[ProjectiveFamily.Transform];
    private readonly bool isEnriched = settings.IsOn(ProjectiveFamily.Enrich);
    private readonly Reattachment reattachment = Reattachment.Named(settings[ProjectiveFamily.Reattach])! with
    {
        CleansUp = settings[ProjectiveFamily.Invalid] != "keep",
    };

    /// <summary>A continuous tree with its heads marked.</summary>
    public Tree Apply(Tree tree, HeadFinder heads)
    {
        Tree prepared = preparation.ApplyKeepingChains(isEnriched ? Parentheticals.Lower(tree) : tree, heads);
        prepared = isEnriched ? Enrichment.AddMarks(prepared) : prepared;
        return method switch
        {
            "lr" => Uncrossing.Dislocate(prepared),
            "raise-nodes" => Uncrossing.RaiseNodes(prepared),
            _ => Uncrossing.Split(prepared, isNumbered: method == "numbered"),
        };
    }

    /// <param name="parse">Binarized or not, with the treebank's tags.</param>
    /// <param name="isValid">Whether all dislocated phrases found a host.</param>
    public Tree Undo(Draft parse, out bool isValid)
    {
        Binarizer.Undo(parse);
        UnaryChains.Expand(parse);
        Enrichment.RemoveMarks(parse);
        isValid = true;
        Tree crossing =
            method == "lr" ? reattachment.Apply(parse.ToTree(), out isValid) : Uncrossing.Merge(parse.ToTree());
        Tree restored = preparation.Undo(new Draft(crossing));
        return isEnriched ? Parentheticals.Raise(restored) : restored;
    }
}
