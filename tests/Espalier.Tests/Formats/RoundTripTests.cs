using Espalier.Formats;

namespace Espalier.Tests;

public class RoundTripTests
{
    [Fact]
    public void ExportHoldsEverything() =>
        RandomTrees.Annotated().Holds(tree => Assert.Equal(Samples.ShowAll(tree), Samples.ShowAll(Samples.Tree(Samples.Write(Format.Export.Writer, tree)))));

    [Fact]
    public void DiscbracketHoldsTheStructure() =>
        RandomTrees.Annotated().Holds(tree => Assert.Equal(Samples.Show(tree), Samples.Show(Samples.Tree(Samples.Write(Format.Discbracket.Writer, tree)))));
}
