using Espalier.Transforms;

namespace Espalier.Tests;

public class TransformTests
{
    private const string Flat = "(ROOT (PP (ADV 0=nur) (APPR 1=um) (ART 2=des) (NN 3=Friedens) (APZR 4=willen)))";
    private const string Quoted = "(ROOT (S (S (NN 0=Preise) (VVFIN 3=steigen)) (VVFIN 1=sagt) (PPER 2=er)))";
    private const string Crossing =
        "(ROOT (S (VP (VP (PROAV 0=Darüber) (VVPP 2=nachgedacht)) (VAINF 3=werden)) (VMFIN 1=muss)))";

    [Theory]
    [InlineData("remove-punct", "(S (A 0=a) (X (, 1=,)) (B 2=b))", "(ROOT (S (A 0=a) (B 1=b)))")]
    [InlineData("raise-punct", "(S (A 0=a) (X (, 1=,)) (B 2=b))", "(ROOT (S (A 0=a) (B 2=b)) (, 1=,))")]
    [InlineData("strip-functions", "(S (NP-SBJ-1 (-LRB- 0=x)))", "(ROOT (S (NP (-LRB- 0=x))))")]
    [InlineData("split-functions,join-functions", "(S (NP-SBJ-1 (N-HD 0=x)))", "(ROOT (S (NP-SBJ (N-HD 0=x))))")]
    [InlineData(
        "binarize:h=1:first=right",
        "(S (A 0=a) (VVFIN 1=b) (NN 2=c))",
        "(ROOT (S (A 0=a) (S|<NN> (VVFIN 1=b) (NN 2=c))))"
    )]
    [InlineData(
        "np-in-pp",
        Flat,
        "(ROOT (PP (ADV 0=nur) (APPR 1=um) (NP (ART 2=des) (NN 3=Friedens)) (APZR 4=willen)))"
    )]
    [InlineData(
        "lower-parentheticals",
        Quoted,
        "(ROOT (S (NN 0=Preise) (S*P (VVFIN 1=sagt) (PPER 2=er)) (VVFIN 3=steigen)))"
    )]
    [InlineData(
        "raise-nodes",
        Crossing,
        "(ROOT (S (PROAV 0=Darüber) (VMFIN 1=muss) (VP (VP (VVPP 2=nachgedacht)) (VAINF 3=werden))))"
    )]
    [InlineData(
        "boyd",
        Crossing,
        "(ROOT (S (VP* (VP* (PROAV 0=Darüber))) (VMFIN 1=muss) (VP* (VP* (VVPP 2=nachgedacht)) (VAINF 3=werden))))"
    )]
    [InlineData("boyd,unboyd", Crossing, Crossing)]
    public void ATransformDoesWhatItsNameSays(string chain, string tree, string expected) =>
        Assert.Equal(expected, Samples.Show(Apply(chain, Samples.Tree(tree))));

    [Theory]
    [InlineData(
        "(SBARQ (WHNP-1 (WP What)) (SQ (VBD did) (NP-SBJ (PRP you)) (VP (VB see) (NP (-NONE- *T*-1)))))",
        "(ROOT (SBARQ (SQ (VP (WHNP (WP 0=What)) (VB 3=see)) (VBD 1=did) (NP (PRP 2=you)))))"
    )]
    [InlineData(
        "(S (NP (NN News) (SBAR (-NONE- *ICH*-2))) (VP (VBD came) (SBAR-2 (IN that))))",
        "(ROOT (S (NP (NN 0=News) (SBAR (IN 2=that))) (VP (VBD 1=came))))"
    )]
    [InlineData(
        "(S (NP-SBJ (NP (PRP It)) (S-1 (-NONE- *EXP*))) (VP (VBZ helps) (S-1 (NP-SBJ (-NONE- *PRO*)) (VP (VBG asking)))))",
        "(ROOT (S (NP (NP (PRP 0=It)) (S (VP (VBG 2=asking)))) (VP (VBZ 1=helps))))"
    )]
    [InlineData(
        "(VP (VP (VB buy) (NP (-NONE- *RNR*-3))) (CC or) (VP (VB sell) (NP (-NONE- *RNR*-3))) (NP-3 (NN oil)))",
        "(ROOT (VP (VP (VB 0=buy)) (CC 1=or) (VP (VB 2=sell) (NP (NN 3=oil)))))"
    )]
    [InlineData(
        "(S-1 (NP (NN Oil)) (PRN (S (NP (PRP he)) (VP (VBD said) (SBAR (-NONE- 0) (S (-NONE- *T*-1)))))) (VP (VBD fell)))",
        "(ROOT (PRN (S (VP (SBAR (S (NP (NN 0=Oil)) (VP (VBD 3=fell)))) (VBD 2=said)) (NP (PRP 1=he)))))"
    )]
    [InlineData(
        "(S (CODE <TURN>) (NP-SBJ=1-2 (NN Oil)) (VP (VBN sold) (NP (-NONE- *-2)) (NP (-NONE- *T*-9))))",
        "(ROOT (S (NP (NN 0=Oil)) (VP (VBN 1=sold))))"
    )]
    [InlineData(
        "(S-1 (NP (NN Oil)) (VP (VBD said) (S (-NONE- *T*-1))))",
        "(ROOT (S (NP (NN 0=Oil)) (VP (VBD 1=said))))"
    )]
    [InlineData("(S (N-NOM puella) (V-IMP da) (CODE x1))", "(ROOT (S (N-NOM 0=puella) (V-IMP 1=da) (CODE 2=x1)))")]
    [InlineData("(R-SIMPX (NN Öl))", "(ROOT (R-SIMPX (NN 0=Öl)))")]
    public void TracesBecomeCrossingBranches(string penn, string expected) =>
        Assert.Equal(expected, Samples.Show(Apply("traces", Samples.Tree(penn))));

    [Fact]
    public void AnAntecedentTakesItsTracesFunctionAndMarkupAloneIsNoTree()
    {
        Tree tree = Apply(
            "traces",
            Samples.Tree("(SBAR (WHNP-1 (WP who)) (S (NP-SBJ (-NONE- *T*-1)) (VP (VBD left))))")
        );

        Assert.Equal("SBJ", tree.Nodes[0].Parent.Function);
        Assert.Empty(Treebank.Transform(Samples.Trees("( (CODE <p>))"), "traces"));
    }

    [Theory]
    [InlineData("binarize:h=2:v=3,unbinarize")]
    [InlineData("join-functions,split-functions")]
    [InlineData("lower-parentheticals,raise-parentheticals")]
    public void ATransformUndoesOnAnyTree(string chain) =>
        RandomTrees.Plain.Holds(
            tree => Assert.Equal(Samples.ShowAll(tree), Samples.ShowAll(Apply(chain, tree))),
            count: 1000
        );

    [Theory]
    [InlineData("np-in-pp", "flatten-pp")]
    [InlineData("lower-parentheticals", "raise-parentheticals")]
    public void TigersTransformsUndoOnRealTrees(string there, string back)
    {
        Tree[] trees = Data.Trees("pcc/train"),
            changed = [.. Treebank.Transform(trees, there)];

        Assert.NotEqual(trees.Select(Samples.Show), changed.Select(Samples.Show));
        Assert.Equal(trees.Select(Samples.ShowAll), Treebank.Transform(changed, back).Select(Samples.ShowAll));
    }

    [Theory]
    [InlineData("raise-nodes")]
    [InlineData("boyd")]
    public void UncrossedTreesAreContinuousAndContinuousOnesUnchanged(string name)
    {
        RandomTrees.Plain.Holds(tree => Assert.False(Apply(name, tree).IsDiscontinuous));
        RandomTrees.Continuous.Holds(tree => Assert.Equal(Samples.ShowAll(tree), Samples.ShowAll(Apply(name, tree))));
    }

    [Fact]
    public void EveryTransformTakesAnyTreeAndKeepsItsWords() =>
        Assert.All(
            TransformChain.Known.Where(known => known.Name is not ("remove-punct" or "reorder")),
            known =>
                RandomTrees
                    .Annotated()
                    .Holds(tree => Assert.Equal(Samples.Words(tree), Samples.Words(Apply(known.Name, tree))), count: 50)
        );

    private static Tree Apply(string chain, Tree tree) => Assert.Single(Treebank.Transform([tree], chain));
}
