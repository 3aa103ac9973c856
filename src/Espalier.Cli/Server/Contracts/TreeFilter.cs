using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;

namespace Espalier.Cli.Server.Contracts;

/// <summary>
/// Which trees to show: every condition that is given must hold. The descriptions are published in openapi.json.
/// </summary>
internal sealed record TreeFilter
{
    [FromQuery(Name = "word")]
    [Description("A word or a lemma, in any case")]
    public string? Word { get; init; }

    [FromQuery(Name = "label")]
    [Description("The label of a phrase, a tag or an edge label, in any case")]
    public string? Label { get; init; }

    [FromQuery(Name = "discontinuous")]
    [Description("Only trees with a gap; with a label, only those with a gap in such a phrase")]
    public bool? Discontinuous { get; init; }

    [FromQuery(Name = "different")]
    [Description("Only trees whose parse differs")]
    public bool? Different { get; init; }

    [FromQuery(Name = "offset")]
    [Description("How many trees to pass over")]
    public int? Offset { get; init; }

    [FromQuery(Name = "traces")]
    [Description("Whether Penn trees keep their traces, as queries see them, instead of crossing branches")]
    public bool? Traces { get; init; }
}
