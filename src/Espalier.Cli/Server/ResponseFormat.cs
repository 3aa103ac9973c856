using Espalier.Cli.Output;
using Espalier.Cli.Server.Contracts;
using Espalier.Drawing;
using Espalier.Drawing.Layouts;
using Espalier.Drawing.Writers;
using Espalier.Formats;
using Microsoft.AspNetCore.Http;

namespace Espalier.Cli.Server;

/// <summary>What a request's <c>to</c> asks for: a treebank format, a kind of drawing, or the page's figures.</summary>
internal sealed class ResponseFormat
{
    private const string FiguresName = "figures";

    /// <summary>What <c>draw</c> calls text is <c>drawing</c> here, where <c>text</c> names running text.</summary>
    private const string TextMedium = "text";

    private static readonly string[] PictureNames =
    [
        OutputKind.TextDrawing,
        .. DrawingWriter.Media.Where(medium => medium != TextMedium),
        FiguresName,
    ];

    private readonly string name;

    private ResponseFormat(string name, Format? treebankFormat)
    {
        this.name = name;
        TreebankFormat = treebankFormat;
    }

    public static ResponseFormat Figures => new(FiguresName, treebankFormat: null);

    /// <summary>The format of the trees, or null if they are drawn.</summary>
    public Format? TreebankFormat { get; }

    /// <summary>Whether the response is an array of <see cref="Figure"/>.</summary>
    public bool IsFigures => name == FiguresName;

    public string ContentType => $"{MediaType}; charset=utf-8";

    private string MediaType =>
        name switch
        {
            "json" => "application/x-ndjson",
            "tiger" or "alpino" => "application/xml",
            "svg" => "image/svg+xml",
            "html" => "text/html",
            _ => "text/plain",
        };

    /// <summary>Finds the format of a name. Without a name it is JSON.</summary>
    public static ResponseFormat Parse(string? name)
    {
        name ??= Format.Json.Name;
        if (PictureNames.Contains(name))
        {
            return new ResponseFormat(name, treebankFormat: null);
        }

        Format? format = Format.Writable.FirstOrDefault(known => known.Name == name);
        if (format is null)
        {
            throw UsageException.ForUnknownName(
                "format",
                name,
                Format.Writable.Select(known => known.Name).Concat(PictureNames)
            );
        }

        return new ResponseFormat(name, format);
    }

    /// <summary>Finds a format that has a writer, which figures have not.</summary>
    /// <param name="name">The format's name.</param>
    /// <param name="otherName">A name that the caller knows, for the list in an error.</param>
    public static ResponseFormat ParseDocumentFormat(string name, string otherName)
    {
        string[] names = [.. Format.Writable.Select(known => known.Name), .. PictureNames.Except([FiguresName])];
        return names.Contains(name)
            ? Parse(name)
            : throw UsageException.ForUnknownName("format", name, [otherName, .. names]);
    }

    /// <summary>Makes the response from the trees of each sentence.</summary>
    public IResult CreateResponse(Tree[][] treesBySentence)
    {
        if (TreebankFormat is null)
        {
            ThrowIfDrawingsAreTooLarge(treesBySentence);
        }

        if (IsFigures)
        {
            return Results.Json(RenderFigures(treesBySentence), ContractJson.Default.IEnumerableFigure);
        }

        string text = ChooseWriter().RenderDocument(treesBySentence).ToString();
        return Results.Text(text, ContentType);
    }

    public FormatWriter ChooseWriter()
    {
        if (TreebankFormat is not null)
        {
            return TreebankFormat.Writer;
        }

        return DrawingWriter.CreateForMedium(name == OutputKind.TextDrawing ? TextMedium : name);
    }

    private static void ThrowIfDrawingsAreTooLarge(Tree[][] treesBySentence)
    {
        DrawingBudget budget = new();
        foreach (Tree tree in treesBySentence.SelectMany(trees => trees))
        {
            budget.Spend(new TreeLayout(tree, new DrawingOptions()));
        }
    }

    private static IEnumerable<Figure> RenderFigures(Tree[][] treesBySentence)
    {
        for (int i = 0; i < treesBySentence.Length; i++)
        {
            foreach (Tree tree in treesBySentence[i])
            {
                yield return FigureRenderer.RenderTree(tree, sentenceNumber: i + 1);
            }
        }
    }
}
