using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;

namespace Espalier.Cli.Server.Contracts;

/// <summary>The options of a parse in the query string. The descriptions are published in openapi.json.</summary>
internal sealed record ParseQuery
{
    [FromQuery(Name = "model")]
    [Description("One of GET /api/models; by default that of the text's language, or else the first")]
    public string? Model { get; init; }

    [FromQuery(Name = "from")]
    [Description("The format of the text, such as text, lines, html or tokens; by default it is detected")]
    public string? From { get; init; }

    [FromQuery(Name = "to")]
    [Description("A format of espalier parse, or drawing, svg, html, tikz or figures; by default json")]
    public string? To { get; init; }

    [FromQuery(Name = "kbest")]
    [Description("Up to so many trees for each sentence, at most 32")]
    public int? Kbest { get; init; }

    [FromQuery(Name = "beam")]
    [Description("The beam of a shift-reduce parser, at most 32")]
    public int? Beam { get; init; }

    [FromQuery(Name = "retag")]
    [Description("Whether to ignore the tags that the text gives")]
    public bool? Retag { get; init; }

    [FromQuery(Name = "column")]
    [Description("The column of a table that holds the text")]
    public string? Column { get; init; }

    [FromQuery(Name = "id_column")]
    [Description("The column of a table that holds the id of each document")]
    public string? IdColumn { get; init; }

    /// <summary>These options, with those that a JSON body gives in their place.</summary>
    public ParseQuery OverrideWith(ParseBody body) =>
        new()
        {
            Model = body.Model ?? Model,
            From = body.From ?? From,
            To = body.To ?? To,
            Kbest = body.Kbest ?? Kbest,
            Beam = body.Beam ?? Beam,
            Retag = body.Retag ?? Retag,
            Column = body.Column ?? Column,
            IdColumn = body.IdColumn ?? IdColumn,
        };
}
