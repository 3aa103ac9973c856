namespace Espalier.Tests;

public class TreeBuilderTests
{
    private const string Fronted = "(ROOT (S (VP (PROAV 0=Darüber) (VVPP 2=nachgedacht)) (VAFIN 1=wird)) ($. 3=.))";

    private static readonly Tree Sample = Treebank.FromString(Fronted).Single();

    private static Node VerbPhrase => Sample.Constituents.First();

    [Fact]
    public void APhraseOverWordsThatAreNoNeighboursCrosses()
    {
        TreeBuilder builder = new() { Id = "s1" };
        NodeBuilder adverb = builder.AddWord(new Token("Darüber") { Tag = "PROAV" });
        NodeBuilder participle = builder.AddWord(new Token("nachgedacht") { Tag = "VVPP" });
        NodeBuilder verb = builder.AddWord(new Token("wird") { Tag = "VAFIN" }, before: participle);
        builder.AddWord(new Token(".") { Tag = "$." });
        NodeBuilder phrase = builder.AddPhrase("VP", participle, adverb);
        phrase.Function = "OC";
        adverb.AddSecondaryEdge(builder.AddPhrase("S", verb, phrase), "MO");
        Tree tree = builder.Build();

        Assert.Equal(Fronted, Samples.Show(tree));
        Assert.Equal("s1", tree.Sentence.Id);
        Assert.Equal("OC", tree.Constituents.First().Function);
        Assert.Equal([new SecondaryEdge(tree.Root.Children[0], "MO")], tree.Nodes[0].SecondaryEdges);
    }

    [Fact]
    public void EditsGiveANewTreeAndLeaveTheOldOne()
    {
        Tree moved = Sample.Edit(edit => edit[Sample.Nodes[0]].Parent = edit[VerbPhrase].Parent!);
        Tree relabelled = Sample.Edit(edit =>
        {
            edit[VerbPhrase].Label = "X";
            edit[Sample.Nodes[1]].Label = "V";
            edit[Sample.Nodes[3]].Token = new Token("!") { Tag = "P" };
        });
        Tree flattened = Sample.Edit(edit => edit[VerbPhrase].Remove());
        Tree shortened = Sample.Edit(edit => VerbPhrase.Words.ToList().ForEach(word => edit[word].Remove()));

        Assert.Equal(
            "(ROOT (S (PROAV 0=Darüber) (VAFIN 1=wird) (VP (VVPP 2=nachgedacht))) ($. 3=.))",
            Samples.Show(moved)
        );
        Assert.Equal(
            "(ROOT (S (X (PROAV 0=Darüber) (VVPP 2=nachgedacht)) (V 1=wird)) (P 3=!))",
            Samples.Show(relabelled)
        );
        Assert.Equal(
            "(ROOT (S (PROAV 0=Darüber) (VAFIN 1=wird) (VVPP 2=nachgedacht)) ($. 3=.))",
            Samples.Show(flattened)
        );
        Assert.Equal("(ROOT (S (VAFIN 0=wird)) ($. 1=.))", Samples.Show(shortened));
        Assert.Equal(Fronted, Samples.Show(Sample));
    }

    [Fact]
    public void AnEditThatChangesNothingGivesAnyTreeBack() =>
        RandomTrees.Any.Holds(tree => Assert.Equal(Export(tree), Export(tree.Edit(_ => { }))), count: 200);

    [Fact]
    public void ABuilderGoesOnAfterBuildingWithoutChangingThatTree()
    {
        TreeBuilder builder = new(Sample);
        Tree first = builder.Build();
        builder[VerbPhrase].Remove();

        Assert.Single(builder.Build().Constituents);
        Assert.Equal(Fronted, Samples.Show(first));
    }

    [Fact]
    public void AnEditedParseHasNoScoreOrConfidence()
    {
        Tree parse = BuiltInModels.Dutch.Parse("Zij leest een boek.").Single();
        Tree edited = parse.Edit(_ => { });

        Assert.NotNull(parse.Confidence);
        Assert.Null(edited.Confidence ?? edited.Score);
        Assert.All(edited.Nodes, node => Assert.Null(node.Confidence));
    }

    [Fact]
    public void WhatWouldBeNoTreeIsRefusedAndChangesNothing()
    {
        TreeBuilder builder = new(Sample);
        NodeBuilder phrase = builder[VerbPhrase];
        NodeBuilder word = builder[Sample.Nodes[0]];
        NodeBuilder foreign = new TreeBuilder(Sample)[VerbPhrase];
        NodeBuilder removed = builder.AddPhrase("X");
        removed.Remove();

        Assert.Throws<ArgumentException>("value", () => phrase.Parent!.Parent = phrase);
        Assert.Throws<ArgumentException>("value", () => builder.Root.Parent = phrase);
        Assert.Throws<ArgumentException>("value", () => phrase.Parent = builder[Sample.Nodes[1]]);
        Assert.Throws<ArgumentException>("value", () => word.Parent = foreign);
        Assert.Throws<ArgumentException>("value", () => word.Parent = removed);
        Assert.Throws<ArgumentException>("value", () => word.Label = "");
        Assert.Throws<ArgumentException>("parent", () => phrase.AddSecondaryEdge(phrase));
        Assert.Throws<ArgumentException>("children", () => builder.AddPhrase("X", word, phrase));
        Assert.Throws<ArgumentException>("children", () => builder.AddPhrase("X", builder.Root));
        Assert.Throws<ArgumentException>("before", () => builder.AddWord(new Token("a"), phrase));
        Assert.Throws<ArgumentException>("token", () => builder.AddWord(new Token("")));
        Assert.Throws<ArgumentException>("node", () => builder[builder.Build().Root]);
        Assert.Throws<InvalidOperationException>(() => phrase.Token = new Token("a"));
        Assert.Throws<InvalidOperationException>(builder.Root.Remove);
        Assert.Throws<InvalidOperationException>(new TreeBuilder().Build);
        Assert.Equal(Fronted, Samples.Show(builder.Build()));
    }

    [Theory]
    [InlineData(Fronted, "wird", "nachgedacht")]
    [InlineData("(S (NP (DT The) (JJ old) (NN man)) (VP (VBZ sleeps)) (. .))", "sleeps", "man")]
    [InlineData("(SMAIN (NP (lid 0=De) (adj 1=oude) (n 2=man)) (ww 3=slaapt))", "slaapt", "man")]
    public void HeadsFollowTheTreesScheme(string text, string headOfSentence, string headOfFirstPhrase)
    {
        Tree tree = Treebank.FromString(text).Single();

        Assert.Equal(headOfSentence, tree.Root.FindHeadWord().Token!.Word);
        Assert.Equal(headOfFirstPhrase, tree.Constituents.First().FindHead()!.Token!.Word);
        Assert.Null(tree.Nodes[0].FindHead());
        Assert.Same(tree.Nodes[0], tree.Nodes[0].FindHeadWord());
    }

    [Fact]
    public void AnEdgeLabelOverridesTheTableOfHeads()
    {
        Tree marked = Sample.Edit(edit => edit[Sample.Nodes[0]].Function = "HD");

        Assert.Equal("Darüber", marked.Constituents.First().FindHeadWord().Token!.Word);
    }

    private static string Export(Tree tree)
    {
        using StringWriter writer = new();
        Treebank.Write([tree], writer, TreeFormat.Export);
        return writer.ToString();
    }
}
