using System.ComponentModel;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Mvc;

namespace Espalier.Cli.Server;

/// <summary>What a server allows.</summary>
/// <param name="BodyBytes">The largest body of a request.</param>
/// <param name="Sentences">The most sentences in one.</param>
/// <param name="Requests">The most requests that are served or waiting at once.</param>
/// <param name="Words">The most words in a sentence, whose parse cannot be broken off.</param>
internal sealed record ServerLimits(int BodyBytes = 1 << 20, int Sentences = 1000, int Requests = 256, int Words = 250)
{
    public const int MostTrees = 32;
    public const int MostCells = 20_000_000;
}

/// <summary>The options of a parse in the query string.</summary>
internal sealed record ParseQuery(
    [property: FromQuery(Name = "model"), Description("One of GET /api/models; by default the first")] string? Model,
    [property:
        FromQuery(Name = "from"),
        Description("The format of the text, such as text, tokens or tagged; by default it is detected")
    ]
        string? From,
    [property:
        FromQuery(Name = "to"),
        Description("A format of espalier parse, or drawing, svg, html, tikz or figures; by default json")
    ]
        string? To,
    [property: FromQuery(Name = "kbest"), Description("Up to so many trees for each sentence, at most 32")] int? Kbest,
    [property: FromQuery(Name = "beam"), Description("The beam of a shift-reduce parser, at most 32")] int? Beam,
    [property: FromQuery(Name = "retag"), Description("Whether to ignore the tags that the text gives")] bool? Retag
);

/// <summary>A body in JSON: a text or else sentences of words, and options that go before those of the query.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ParseBody(
    string? Text = null,
    string[][]? Sentences = null,
    string? Model = null,
    string? From = null,
    string? To = null,
    int? Kbest = null,
    int? Beam = null,
    bool? Retag = null
);

/// <summary>A model that the server has loaded, with the name of its parser.</summary>
internal sealed record ModelSummary(string Name, string Parser, IReadOnlyList<string> Tags);

/// <summary>How many requests are being served, and how many sentences have been parsed since the start.</summary>
internal sealed record Health(string Status, long Requests, long Sentences);
