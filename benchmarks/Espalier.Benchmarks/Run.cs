using System.Diagnostics;
using System.Globalization;

namespace Espalier.Benchmarks;

/// <summary>A finished process, measured by GNU time.</summary>
internal sealed record Run(string Output, string Error, double Seconds, double CpuSeconds, double PeakMegabytes)
{
    public static Run Of(string program, string[] arguments, string folder = "")
    {
        string report = Path.GetTempFileName();
        ProcessStartInfo start = new("/usr/bin/time", ["-f", "%U %S %M", "-o", report, program, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        Stopwatch clock = Stopwatch.StartNew();
        using Process process = Process.Start(start);
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double seconds = clock.Elapsed.TotalSeconds;
        string last = File.ReadAllLines(report)[^1];
        File.Delete(report);
        double[] figures =
            process.ExitCode == 0
                ? [.. last.Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))]
                : throw new InvalidOperationException(
                    $"{program} failed with exit code {process.ExitCode}:\n{error.Result}"
                );
        return new Run(output, error.Result, seconds, figures[0] + figures[1], figures[2] * 1024 / 1e6);
    }
}
