using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;

namespace Espalier.Cli.Server;

/// <summary>
/// Stands before every route: it turns away what is too much, and makes every error a problem detail.
/// </summary>
internal sealed partial class Guard(ServerLimits limits, bool isLocal, TextWriter log)
{
    private int requests;

    public int Requests => Volatile.Read(ref requests);

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        // Words are escaped wherever they go; the policy is there in case one is not.
        context.Response.Headers.ContentSecurityPolicy =
            "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'";
        context.Response.Headers.XContentTypeOptions = "nosniff";
        bool isWork = context.Request.Path.StartsWithSegments("/api", StringComparison.OrdinalIgnoreCase);
        (int Status, string? Detail)? problem = null;
        try
        {
            if (isWork && Interlocked.Increment(ref requests) > limits.Requests)
            {
                context.Response.Headers.RetryAfter = "1";
                problem = (StatusCodes.Status503ServiceUnavailable, $"{limits.Requests} requests are waiting already");
            }
            else if (isLocal && !IsLocal(context.Request.Host.Host))
            {
                // Otherwise any web page could read the treebank, by pointing a name of its own at this machine.
                problem = (
                    StatusCodes.Status400BadRequest,
                    "this server answers only to localhost and loopback addresses"
                );
            }
            else
            {
                await next(context);
                problem = context.Response is { StatusCode: >= 400, HasStarted: false }
                    ? (context.Response.StatusCode, null)
                    : null;
            }
        }
        catch (Exception e) when (!context.Response.HasStarted)
        {
            problem = context.RequestAborted.IsCancellationRequested ? null : Explain(e);
        }
        finally
        {
            Interlocked.Add(ref requests, isWork ? -1 : 0);
        }

        if (problem is var (status, detail))
        {
            await Results.Problem(detail, statusCode: status).ExecuteAsync(context);
        }
    }

    private static bool IsLocal(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    /// <summary>How the framework words a value of the wrong type in the query.</summary>
    [GeneratedRegex(
        """^Failed to bind parameter "Nullable<(bool|int)> (\w+)" from "(.*)"\.$""",
        RegexOptions.Singleline
    )]
    private static partial Regex Unbound();

    private (int, string?) Explain(Exception e)
    {
        (int Status, string? Detail) problem = e switch
        {
            BadHttpRequestException bad when Unbound().Match(bad.Message) is { Success: true, Groups: var parts } => (
                bad.StatusCode,
                $"{parts[2].Value.ToLowerInvariant()} must be {(parts[1].Value == "bool" ? "true or false" : "a whole number")}, not {Location.Quote(parts[3].Value)}"
            ),
            BadHttpRequestException bad => (bad.StatusCode, bad.Message),
            JsonException json => (
                StatusCodes.Status400BadRequest,
                $"the JSON is malformed, or has a wrong member, at {json.Path} on line {json.LineNumber + 1}"
            ),
            UsageException or InputException => (StatusCodes.Status400BadRequest, e.Message),
            _ => (StatusCodes.Status500InternalServerError, null),
        };
        if (problem.Detail is null)
        {
            log.WriteLine(e);
        }

        return problem;
    }
}
