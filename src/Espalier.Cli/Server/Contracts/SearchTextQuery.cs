using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;

namespace Espalier.Cli.Server.Contracts;

/// <summary>How to read a text that is to be searched. The descriptions are published in openapi.json.</summary>
internal sealed record SearchTextQuery
{
    [FromQuery(Name = "model")]
    [Description("The model that parses a text without trees; by default that of its language")]
    public string? Model { get; init; }

    [FromQuery(Name = "from")]
    [Description("The format of the text or trees; by default it is detected")]
    public string? From { get; init; }

    [FromQuery(Name = "column")]
    [Description("The column of a table that holds the text")]
    public string? Column { get; init; }

    [FromQuery(Name = "id_column")]
    [Description("The column of a table that holds the id of each document")]
    public string? IdColumn { get; init; }

    public static string[] Names => ["model", "from", "column", "id_column"];

    public ParseQuery ToParseQuery() =>
        new()
        {
            Model = Model,
            From = From,
            Column = Column,
            IdColumn = IdColumn,
        };
}
