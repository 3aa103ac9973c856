using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Mvc;

namespace Espalier.Cli.Server.Contracts;

/// <summary>The generated JSON code for all that the API takes and gives, which OpenAPI also describes.</summary>
[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(Figure))]
[JsonSerializable(typeof(FigureBody))]
[JsonSerializable(typeof(Health))]
[JsonSerializable(typeof(IEnumerable<Figure>))]
[JsonSerializable(typeof(IEnumerable<ModelSummary>))]
[JsonSerializable(typeof(LabelSummary[]))]
[JsonSerializable(typeof(ParseBody))]
[JsonSerializable(typeof(ProblemDetails))]
[JsonSerializable(typeof(SearchBody))]
[JsonSerializable(typeof(SearchResult))]
[JsonSerializable(typeof(TreePage))]
internal sealed partial class ContractJson : JsonSerializerContext;
