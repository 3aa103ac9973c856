using System.Diagnostics;
using System.Net;
using System.Text.RegularExpressions;
using Espalier.Formats;

namespace Espalier.Benchmarks;

/// <summary>
/// The server with the built-in Dutch model beside the command line, both on all cores and writing JSON. The clients
/// run in this process, and so take their share of those cores.
/// </summary>
internal static class ServerBenchmark
{
    public static void Run()
    {
        Tree[] dev = Bench.Alpino("dev");
        string many = Bench.Write("many.tokens", Format.Tokens, dev, 30);
        double Plain() => Bench.Parse(many, "--to", "json").WordsPerSecond;
        using Process server = Process.Start(
            new ProcessStartInfo(Bench.Tool, ["serve", "--port", "0", "--model", "nl"]) { RedirectStandardError = true }
        );
        try
        {
            using HttpClient client = new(new SocketsHttpHandler { UseProxy = false })
            {
                BaseAddress = new(Regex.Match(server.StandardError.ReadLine(), @"http\S+").Value),
            };
            Console.WriteLine(
                "| Clients | Sentences a request | Seconds | Words a second | Of the command line's | Refused | Errors | MB, at even intervals |\n|---|---|---|---|---|---|---|---|"
            );
            double plain = Plain();
            foreach (
                (int clients, int size, int seconds) in new[] { (64, 10, 60), (64, 1, 15), (600, 10, 10), (64, 10, 5) }
            )
            {
                Task<(double Speed, int Refused, int Errors)> load = Load(
                    client,
                    [.. dev.Chunk(size)],
                    clients,
                    seconds
                );
                List<long> memory = [];
                for (int sample = 0; sample < 5; sample++)
                {
                    Thread.Sleep(seconds * 200);
                    server.Refresh();
                    memory.Add(server.WorkingSet64 / 1_000_000);
                }

                (double speed, int refused, int errors) = load.Result;
                Console.WriteLine(
                    $"| {clients} | {size} | {seconds} | {speed:N0} | {100 * speed / plain:F0}% | {refused} | {errors} | {string.Join(", ", memory)} |"
                );
            }

            Console.WriteLine($"The command line: {plain:N0} words a second before, {Plain():N0} after.");
        }
        finally
        {
            server.Kill();
        }
    }

    private static async Task<(double, int, int)> Load(HttpClient client, Tree[][] requests, int clients, int seconds)
    {
        string[] bodies = [.. requests.Select(trees => string.Join('\n', trees.Select(tree => tree.Sentence)))];
        (Stopwatch clock, long words, int refused, int errors, int next) = (Stopwatch.StartNew(), 0, 0, 0, 0);
        async Task Client()
        {
            while (clock.Elapsed.TotalSeconds < seconds)
            {
                int request = Interlocked.Increment(ref next) % bodies.Length;
                using HttpResponseMessage response = await client.PostAsync(
                    "api/parse?from=tokens",
                    new StringContent(bodies[request])
                );
                if (response.StatusCode == HttpStatusCode.ServiceUnavailable)
                {
                    Interlocked.Increment(ref refused);
                    await Task.Delay(response.Headers.RetryAfter.Delta.Value);
                }
                else if (
                    response.IsSuccessStatusCode
                    && (await response.Content.ReadAsByteArrayAsync()).AsSpan().Count((byte)'\n')
                        == requests[request].Length
                )
                {
                    Interlocked.Add(ref words, requests[request].Sum(tree => tree.Length));
                }
                else
                {
                    Interlocked.Increment(ref errors);
                }
            }
        }

        await Task.WhenAll(Enumerable.Range(0, clients).Select(_ => Client()));
        return (words / clock.Elapsed.TotalSeconds, refused, errors);
    }
}
