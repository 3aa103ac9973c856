using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;

namespace Espalier.Cli.Server.Contracts;

/// <summary>The options of a search in the query string. The descriptions are published in openapi.json.</summary>
internal sealed record SearchQuery
{
    [FromQuery(Name = "query")]
    [Description("The query, in Tregex, TIGERSearch or XPath")]
    public string? Query { get; init; }

    [FromQuery(Name = "syntax")]
    [Description("tregex, tiger or xpath; by default it is told from the query")]
    public string? Syntax { get; init; }

    [FromQuery(Name = "macros")]
    [Description("The text of a file of macros, not its name")]
    public string? Macros { get; init; }

    [FromQuery(Name = "offset")]
    [Description("How many hits, or rows of counts, to pass over")]
    public int? Offset { get; init; }

    [FromQuery(Name = "limit")]
    [Description("The most hits or rows; by default 20 hits in JSON, and otherwise all")]
    public int? Limit { get; init; }

    [FromQuery(Name = "count")]
    [Description("Whether to count the hits instead of listing them")]
    public bool? Count { get; init; }

    [FromQuery(Name = "by")]
    [Description("Count for each file or each document")]
    public string? By { get; init; }

    [FromQuery(Name = "frequency")]
    [Description("Count the values of properties, as in label or verb.lemma,object.word")]
    public string? Frequency { get; init; }

    [FromQuery(Name = "to")]
    [Description("csv; or for the trees with a hit a format, drawing, svg, html or tikz")]
    public string? To { get; init; }

    public static string[] Names => ["query", "syntax", "macros", "offset", "limit", "count", "by", "frequency", "to"];

    /// <summary>These options, with those that a JSON body gives in their place.</summary>
    public SearchQuery OverrideWith(SearchBody body) =>
        new()
        {
            Query = body.Query ?? Query,
            Syntax = body.Syntax ?? Syntax,
            Macros = body.Macros ?? Macros,
            Offset = body.Offset ?? Offset,
            Limit = body.Limit ?? Limit,
            Count = body.Count ?? Count,
            By = body.By ?? By,
            Frequency = body.Frequency ?? Frequency,
            To = body.To ?? To,
        };
}
