using System.Text;
using System.Text.Json;
using Espalier.Cli.Server.Contracts;
using Espalier.Corpora;
using Espalier.Drawing;
using Espalier.Formats;
using Microsoft.AspNetCore.Http;

namespace Espalier.Cli.Server;

/// <summary>Answers the requests that draw one tree, with hits lit or phrases folded.</summary>
internal static class FigureApi
{
    public static async Task<Figure> DrawAsync(HttpRequest request)
    {
        request.ThrowIfUnknownOption();
        (MemoryStream bytes, _) = await request.ReadTextBodyAsync();
        FigureBody body = JsonSerializer.Deserialize(bytes, ContractJson.Default.FigureBody) ?? new FigureBody();
        Tree tree = ReadTree(body.Tree ?? "");
        DrawingOptions options = DrawingOptions.ForHits(FindNodes(tree, body.Hits));
        options = options with
        {
            MarkedPhrases = options.MarkedPhrases.Concat(FindNodes(tree, body.Marked)).ToHashSet(),
        };
        return FigureRenderer.RenderFolded(tree, FindNodes(tree, body.Folded), options);
    }

    private static Tree ReadTree(string json)
    {
        MemoryStream bytes = new(Encoding.UTF8.GetBytes(json));
        ReadOptions options = new() { Format = Format.Json.Name, Encoding = Encoding.UTF8 };
        TreebankEntry[] entries = [.. Corpus.FromStream(bytes, "tree", options).ReadEntriesWithTrees().Take(2)];
        if (entries is not [{ Tree: { } tree }])
        {
            throw new UsageException("tree must be one tree in the json format");
        }

        if (tree.Nodes.Length > ServerLimits.MaxFigureNodes)
        {
            throw new BadHttpRequestException(
                $"a figure may have at most {ServerLimits.MaxFigureNodes} words and phrases",
                StatusCodes.Status413PayloadTooLarge
            );
        }

        return tree;
    }

    private static HashSet<Node> FindNodes(Tree tree, int[]? numbers) =>
        [
            .. (numbers ?? []).Select(number =>
                number >= 0 && number < tree.Nodes.Length
                    ? tree.Nodes[number]
                    : throw new UsageException($"the tree has the nodes 0 to {tree.Nodes.Length - 1}, and not {number}")
            ),
        ];
}
