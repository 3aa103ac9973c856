using System.Text.Json.Nodes;
using Espalier.Transforms.Heads;
using Espalier.Transforms.Schemes;

namespace Espalier.Native;

/// <summary>What Python asks about one tree.</summary>
internal static class TreeOperations
{
    /// <summary>
    /// Gives all that Python shows of a tree but its tokens. A node is known by its index in the tree's nodes.
    /// </summary>
    public static JsonObject Describe(Tree tree)
    {
        HeadFinder heads = TreeHeads.GetFinder(tree.Root);
        return new JsonObject
        {
            ["id"] = tree.Sentence.Id,
            ["comment"] = tree.Sentence.Comment,
            ["source"] = tree.Sentence.Source,
            ["confidence"] = tree.Confidence,
            ["is_fallback"] = tree.IsFallback,
            ["nodes"] = tree.Nodes.ToArray(node => DescribeNode(tree, node, heads)),
        };
    }

    /// <summary>The order of the members is that of <c>Token</c> in the Python package.</summary>
    public static JsonArray ListTokens(Tree tree) =>
        tree.Sentence.Tokens.ToArray(token => new JsonArray(
            token.Word,
            token.Tag,
            token.Lemma,
            token.Morphology,
            token.Offset
        ));

    public static string Format(Request request)
    {
        using StringWriter writer = new();
        Treebank.Write([request.GetObject<Tree>("tree")], writer, request.GetString("format"));
        return writer.ToString();
    }

    public static long Transform(Request request) =>
        Handles.Add(
            Treebank.Transform([request.GetObject<Tree>("tree")], request.GetString("transforms")).FirstOrDefault()
                ?? throw new ArgumentException("the transform leaves no word of this tree")
        );

    /// <summary>The order of the members is that of <c>NodeData</c> in the Python package.</summary>
    private static JsonArray DescribeNode(Tree tree, Node node, HeadFinder heads) =>
        new(
            node.Label,
            node.Function,
            node.Parent?.Index,
            node.Children.ToArray(child => child.Index),
            node.IsWord ? null : heads.ChooseHead(node).Index,
            node.IsDiscontinuous && Punctuation.FindBlocks(tree, node).Count > 1,
            node.Confidence,
            node.SecondaryEdges.ToArray(edge => new JsonArray(edge.Parent.Index, edge.Function))
        );
}
