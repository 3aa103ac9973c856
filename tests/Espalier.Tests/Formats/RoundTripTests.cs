using System.Text;
using Espalier.Formats;
using Espalier.Numerics;

namespace Espalier.Tests;

public class RoundTripTests
{
    public static TheoryData<string> Formats =>
        [.. Format.All.Where(format => format != Format.Text).Select(format => format.Name)];

    public static MatrixTheoryData<string, string> TreebanksAndFormats =>
        new(
            ["alpino/dev.export", "alpino/dev-xml", "pcc/dev", "masc/dev", "craft/dev/11319941.tree"],
            Format.All.Where(format => format.HasTrees).Select(format => format.Name)
        );

    [Theory]
    [MemberData(nameof(Formats))]
    public void WhatAFormatHoldsComesBack(string name)
    {
        Format format = Format.Named(name);
        RandomTrees
            .Annotated(crossing: format != Format.Bracket)
            .Holds(tree => AssertComesBack([tree, tree], format, detects: format.Holds > Layers.Tags), count: 400);
    }

    [Theory]
    [MemberData(nameof(TreebanksAndFormats))]
    public void RealTreebanksComeBack(string treebank, string name) =>
        AssertComesBack(
            [.. Treebank.Read(Data.PathOf(treebank)).Where(tree => name != "bracket" || !tree.IsDiscontinuous)],
            Format.Named(name),
            detects: true
        );

    [Theory]
    [MemberData(nameof(Formats))]
    public void AMutatedFileGivesTreesOrALocatedError(string name)
    {
        Format format = Format.Named(name);
        Rng rng = new(1);
        RandomTrees
            .Annotated(crossing: format != Format.Bracket)
            .Holds(
                tree =>
                {
                    List<byte> bytes = [.. Encoding.UTF8.GetBytes(Samples.Write(format.Writer, tree, tree))];
                    for (int edits = 1 + rng.Next(3); edits > 0 && bytes.Count > 0; edits--)
                    {
                        (int at, int other) = (rng.Next(bytes.Count), rng.Next(bytes.Count));
                        List<byte> inserted = rng.Next(4) switch
                        {
                            0 => [],
                            1 => [(byte)rng.Next(256)],
                            2 => [(byte)('0' + rng.Next(10))],
                            _ => bytes[other..Math.Min(bytes.Count, other + rng.Next(40))],
                        };
                        bytes.RemoveRange(at, Math.Min(bytes.Count - at, rng.Chance(0.05) ? bytes.Count : rng.Next(3)));
                        bytes.InsertRange(at, inserted);
                    }

                    foreach (
                        ReadOptions options in new ReadOptions[]
                        {
                            new(),
                            new() { Format = name },
                            new() { Format = name, OnBadSentence = AssertLocated },
                        }
                    )
                    {
                        if (
                            Record.Exception(() =>
                                Samples
                                    .Read([.. bytes], options)
                                    .ForEach(entry => Samples.Write(Format.Export.Writer, entry.TreeOrFlat))
                            ) is
                            { } fault
                        )
                        {
                            AssertLocated(Assert.IsType<InputException>(fault));
                        }
                    }
                },
                count: 500
            );
    }

    [Theory]
    [InlineData("alpino/train.export", 5707)]
    [InlineData("alpino/dev.export", 715)]
    [InlineData("alpino/extra.export", 16_105)]
    [InlineData("pcc/train", 1759)]
    [InlineData("pcc/dev", 223)]
    [InlineData("masc/train", 5087)]
    [InlineData("masc/dev", 338)]
    [InlineData("craft/train", 24_804)]
    [InlineData("craft/dev", 3414)]
    public void EveryTreebankReadsWhole(string treebank, int sentences) =>
        Assert.Equal(sentences, Treebank.Read(Data.PathOf(treebank)).Count());

    [Fact]
    public void AlpinosXmlGivesTheTreesOfItsExport() =>
        Assert.Equal(
            Data.Trees("alpino/dev.export")
                .Take(100)
                .Select(tree => Held(tree, Layers.OfTreebanks & ~Layers.Ids & ~Layers.Comments)),
            Data.Trees("alpino/dev-xml").Select(tree => Held(tree, Layers.OfTreebanks & ~Layers.Ids & ~Layers.Comments))
        );

    private static void AssertLocated(InputException fault) =>
        Assert.True(fault is { File: "<stdin>", Line: > 0 }, fault.Message);

    private static void AssertComesBack(Tree[] trees, Format format, bool detects)
    {
        // Formats that need an id number the sentences that have none.
        Layers layers =
            format.Holds
            & (format.HasTrees ? ~Layers.None : ~Layers.EdgeLabels)
            & (trees[0].Sentence.Id is null ? ~Layers.Ids : ~Layers.None);
        Assert.Equal(
            trees.Select(tree => Held(tree, layers)),
            Samples
                .Trees(Samples.Write(format.Writer, trees), detects ? null : format.Name)
                .Select(tree => Held(tree, layers))
        );
    }

    /// <summary>Some layers of a tree, as text.</summary>
    private static string Held(Tree tree, Layers layers)
    {
        string Keep(Layers layer, string value) => layers.HasFlag(layer) ? value : null;
        Draft draft = new(tree)
        {
            Id = Keep(Layers.Ids, tree.Sentence.Id),
            Comment = Keep(Layers.Comments, tree.Sentence.Comment),
        };
        foreach (DraftNode node in draft.Words.Concat(draft.Phrases))
        {
            node.IsRemoved = node.Token is null && !layers.HasFlag(Layers.Phrases);
            node.Function = Keep(Layers.EdgeLabels, node.Function);
            node.SecondaryEdges = layers.HasFlag(Layers.SecondaryEdges) ? node.SecondaryEdges : null;
            node.Token = node.Token is { } token
                ? token with
                {
                    Tag = Keep(Layers.Tags, token.Tag),
                    Lemma = Keep(Layers.Lemmas, token.Lemma),
                    Morphology = Keep(Layers.Morphology, token.Morphology),
                }
                : null;
        }

        return Samples.ShowAll(draft.ToTree());
    }
}
