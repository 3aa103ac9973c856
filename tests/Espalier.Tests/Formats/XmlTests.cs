using Espalier.Formats;

namespace Espalier.Tests;

public class XmlTests
{
    [Fact]
    public void ASecondParentBecomesASecondaryEdgeWithOneWarning()
    {
        List<string> warnings = [];
        Tree tree = Assert
            .Single(
                Samples.Read(
                    """
                    <corpus><body><s id="s3"><graph root="c">
                    <terminals><t id="1" word="Wir"/><t id="2" word="essen"/><t id="3" word="trinken"/></terminals><nonterminals>
                    <nt id="a" cat="S"><edge label="SB" idref="1"/><edge idref="2"/></nt>
                    <nt id="b" cat="S"><edge label="OA" idref="1"/><edge idref="3"/></nt>
                    <nt id="c" cat="CS"><edge idref="a"/><edge idref="b"/></nt></nonterminals></graph></s></body></corpus>
                    """,
                    new() { OnWarning = warnings.Add }
                )
            )
            .Tree;

        Assert.Equal(("S: Wir essen", "SB"), (tree.Nodes[0].Parent.ToString(), tree.Nodes[0].Function));
        Assert.Equal(
            ("S: trinken", "OA"),
            tree.Nodes[0].SecondaryEdges.Select(edge => (edge.Parent.ToString(), edge.Function)).Single()
        );
        Assert.StartsWith(
            "<stdin>:4: sentence s3: '1' has two parents",
            Assert.Single(warnings),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void LooseWordsHangFromTheRootAndSubcorporaAreRead() =>
        Assert.Equal(
            ["(ROOT (S (V 0=Geh)) ($. 1=!))", "(ROOT (I 0=Oh))", "(ROOT (I 0=Na))"],
            Samples
                .Trees(
                    """
                    <corpus><body><subcorpus name="x"><subcorpus name="y"><s id="s1"><graph root="n">
                    <terminals><t id="1" word="Geh" pos="V"/><t id="2" word="!" pos="$."/></terminals>
                    <nonterminals><nt id="n" cat="S"><edge idref="1"/></nt></nonterminals></graph></s></subcorpus></subcorpus>
                    <s id="s2"><graph root="nowhere"><terminals><t id="1" word="Oh" pos="I"/></terminals></graph></s>
                    <s id="s3"><graph root="v"><terminals><t id="1" word="Na" pos="I"/></terminals>
                    <nonterminals><nt id="v" cat="VROOT"><edge label="--" idref="1"/></nt></nonterminals></graph></s></body></corpus>
                    """
                )
                .Select(Samples.Show)
        );

    [Fact]
    public void TigersHeadAndOwnAttributesSurviveInTiger()
    {
        string written = Samples.Write(
            Format.Tiger.Writer,
            Samples.Tree(
                "<corpus id='mine'><head><meta><name>N</name></meta></head><body><s id='s1' art='4'><graph><terminals><t id='1' word='a' case='Nom'/></terminals></graph></s></body></corpus>"
            )
        );

        Assert.All(
            (string[])
                [
                    "<corpus id=\"mine\">\n<head><meta><name>N</name></meta></head>",
                    "<s id=\"s1\" art=\"4\">",
                    "case=\"Nom\"",
                ],
            part => Assert.Contains(part, written, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void AlpinoWordsGoByBeginAndAWordlessPhraseGoes()
    {
        Tree tree = Samples.Tree(
            """
            <alpino_ds><node cat="top" rel="top"><node cat="smain" rel="--">
              <node rel="hd" word="wil" pt="ww" postag="WW(pv)" lemma="willen" begin="2"/>
              <node rel="su" word="Hij" pos="noun" index="1" begin="0"/>
              <node rel="vc" cat="inf"><node rel="su" index="1"/></node>
              <node rel="mod" cat="ap"><node rel="me" index="1"/><node rel="hd" word="graag" pt="bw" begin="3"/></node>
            </node></node><sentence sentid="7">Hij uh wil graag</sentence></alpino_ds>
            """
        );

        Assert.Equal("(ROOT (SMAIN (noun 0=Hij) (ww 2=wil) (AP (bw 3=graag))) (-- 1=uh))", Samples.Show(tree));
        Assert.Equal(
            ("7", "WW(pv)", "willen"),
            (tree.Sentence.Id, tree.Sentence.Tokens[2].Morphology, tree.Sentence.Tokens[2].Lemma)
        );
        Assert.Equal(
            ("AP: graag", "me"),
            tree.Nodes[0].SecondaryEdges.Select(edge => (edge.Parent.ToString(), edge.Function)).Single()
        );
    }

    [Fact]
    public void ADoctypeIsPassedOverAndNothingIsLoaded()
    {
        using Sandbox box = new() { ["outside.dtd"] = "<!ATTLIST node pt CDATA 'loaded'>" };

        Assert.Null(
            Samples
                .Tree(
                    $"<!DOCTYPE alpino_ds SYSTEM '{box.PathOf("outside.dtd")}'><alpino_ds><node word='a' begin='0'/></alpino_ds>"
                )
                .Sentence.Tokens[0]
                .Tag
        );
    }
}
