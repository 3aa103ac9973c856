using System.Globalization;
using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;

namespace Espalier.Cli.Server;

/// <summary>
/// The middleware before every route. It sets the security headers, refuses API requests under overload, refuses
/// foreign host names, and answers every error with problem details (RFC 9457).
/// </summary>
/// <param name="limits">How many API requests may be under way.</param>
/// <param name="listensOnLoopback">Whether the server is meant for this machine alone.</param>
/// <param name="log">Where unexpected exceptions go, of which clients learn nothing.</param>
internal sealed class RequestGuard(ServerLimits limits, bool listensOnLoopback, TextWriter log)
{
    private const string RetryAfterSeconds = "1";

    private int activeRequests;

    /// <summary>How many API requests are being served or waiting.</summary>
    public int ActiveRequests => Volatile.Read(ref activeRequests);

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        // Words are escaped wherever they are written; this policy is a second line of defence.
        context.Response.Headers.ContentSecurityPolicy =
            "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'";
        context.Response.Headers.XContentTypeOptions = "nosniff";

        // The page and the health check are not counted, so that they are served under overload too.
        bool isApiRequest = context.Request.Path.StartsWithSegments("/api", StringComparison.OrdinalIgnoreCase);
        HttpProblem? problem = isApiRequest ? await ServeCountedAsync(context, next) : await ServeAsync(context, next);
        if (problem is not null)
        {
            Dictionary<string, object?>? extensions = problem.Position is { } position
                ? new() { ["position"] = position }
                : null;
            await Results
                .Problem(problem.Detail, statusCode: problem.Status, extensions: extensions)
                .ExecuteAsync(context);
        }
    }

    private static bool IsLoopbackHost(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    /// <summary>Says which query value has the wrong type, or returns null if none has.</summary>
    private static string? DescribeBindingFailure(HttpContext context)
    {
        var parameters = context.GetEndpoint()?.Metadata.GetOrderedMetadata<IParameterBindingMetadata>() ?? [];
        foreach (IParameterBindingMetadata parameter in parameters)
        {
            string value = context.Request.Query[parameter.Name].ToString();
            Type type = parameter.ParameterInfo.ParameterType;
            bool isBadFlag = type == typeof(bool?) && !bool.TryParse(value, out _);
            bool isBadNumber = type == typeof(int?) && !int.TryParse(value, CultureInfo.InvariantCulture, out _);
            if (value.Length > 0 && (isBadFlag || isBadNumber))
            {
                string expected = isBadFlag ? "true or false" : "a whole number";
                return $"{parameter.Name.ToLowerInvariant()} must be {expected}, not {InputLocation.Quote(value)}";
            }
        }

        return null;
    }

    /// <summary>Serves a request, unless too many are under way already.</summary>
    private async Task<HttpProblem?> ServeCountedAsync(HttpContext context, RequestDelegate next)
    {
        int requestsWithThisOne = Interlocked.Increment(ref activeRequests);
        try
        {
            if (requestsWithThisOne > limits.Requests)
            {
                context.Response.Headers.RetryAfter = RetryAfterSeconds;
                return new(StatusCodes.Status503ServiceUnavailable, $"{limits.Requests} requests are waiting already");
            }

            return await ServeAsync(context, next);
        }
        finally
        {
            Interlocked.Decrement(ref activeRequests);
        }
    }

    /// <summary>Serves a request. Returns the problem that is still to be sent, or null if there is none.</summary>
    private async Task<HttpProblem?> ServeAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            // Otherwise any web page could read the treebank by DNS rebinding: pointing its own name at this machine.
            if (listensOnLoopback && !IsLoopbackHost(context.Request.Host.Host))
            {
                return new(
                    StatusCodes.Status400BadRequest,
                    "this server answers only to localhost and loopback addresses"
                );
            }

            await next(context);

            // Routing answers an unknown path or method, or a query value of the wrong type, with only a status.
            int status = context.Response.StatusCode;
            bool isBareError = status >= StatusCodes.Status400BadRequest && !context.Response.HasStarted;
            return isBareError ? new HttpProblem(status, DescribeBindingFailure(context)) : null;
        }
        catch (Exception exception) when (!context.Response.HasStarted)
        {
            return context.RequestAborted.IsCancellationRequested ? null : Explain(exception);
        }
        catch (Exception exception) when (!context.RequestAborted.IsCancellationRequested)
        {
            // The status of a download has been sent. Its last line says what is wrong, and the exception makes the
            // web server close the connection without ending the response, so that no client takes it for complete.
            await context.Response.WriteAsync($"\nerror: {Explain(exception).Detail}\n", context.RequestAborted);
            throw;
        }
    }

    private HttpProblem Explain(Exception exception)
    {
        switch (exception)
        {
            case BadHttpRequestException badRequest:
                return new(badRequest.StatusCode, badRequest.Message);
            case JsonException json:
                return new(
                    StatusCodes.Status400BadRequest,
                    $"the JSON is malformed, or has a wrong member, at {json.Path} on line {json.LineNumber + 1}"
                );
            case QueryException query:
                return new(StatusCodes.Status400BadRequest, query.Message, query.Position);
            case UsageException or InputException:
                return new(StatusCodes.Status400BadRequest, exception.Message);
            default:
                log.WriteLine(exception);
                return new(StatusCodes.Status500InternalServerError, Detail: null);
        }
    }

    /// <summary>An error status, with an explanation for the client where the status does not say it all.</summary>
    /// <param name="Status">The status.</param>
    /// <param name="Detail">The explanation, if any.</param>
    /// <param name="Position">Where a query is malformed, from zero.</param>
    private sealed record HttpProblem(int Status, string? Detail, int? Position = null);
}
