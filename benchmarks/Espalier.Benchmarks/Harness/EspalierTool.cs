using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Espalier.Benchmarks;

/// <summary>One build of the command-line tool.</summary>
internal sealed class EspalierTool(string program)
{
    private const int FingerprintLength = 12;

    /// <summary>The build that is measured.</summary>
    public static EspalierTool Current => new(BenchmarkSettings.Tool);

    /// <summary>The earlier build that <see cref="Current"/> is compared with.</summary>
    public static EspalierTool Baseline =>
        new(BenchmarkSettings.RequirePath("ESPALIER_BASELINE", "an earlier build of the tool"));

    /// <summary>Settings of the form NAME=VALUE that are added to the tool's environment.</summary>
    public string[] Variables { get; init; } = [];

    /// <summary>Splits options that are written as on a command line. No option may hold a space.</summary>
    public static string[] SplitOptions(string options) => options.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public TimedProcess Run(params string[] arguments)
    {
        TimedProcess process = TimedProcess.Run("env", [.. Variables, program, .. arguments]);
        return process with { Command = TimedProcess.Describe([.. Variables, "espalier", .. arguments]) };
    }

    /// <summary>
    /// Runs <c>espalier parse</c>. Its own clock leaves out starting and loading the model. It includes reading,
    /// writing and, in the portable tool, just-in-time compilation.
    /// </summary>
    public TimedParse Parse(string input, params string[] options)
    {
        string parsesFile = WorkFiles.Locate("parsed.discbracket");
        TimedProcess process = Run(["parse", input, .. options, "--stats", "-o", parsesFile]);
        string lastLine = process.Error.TrimEnd().Split('\n')[^1];
        double parsingSeconds = JsonElement.Parse(lastLine).GetProperty("parse_seconds").GetDouble();
        return new TimedParse(process, parsingSeconds, parsesFile);
    }

    /// <summary>Scores parses with the defaults of <c>espalier eval</c>, and returns "F1 / Disc. F1".</summary>
    public string Score(string goldFile, string parsesFile)
    {
        JsonElement scores = JsonElement.Parse(Run("eval", goldFile, parsesFile, "--json").Output);
        double f1 = scores.GetProperty("f1").GetDouble();
        double discontinuousF1 = scores.GetProperty("disc_f1").GetDouble();
        return $"{f1:F2} / {discontinuousF1:F1}";
    }

    /// <summary>
    /// Returns the place in the work folder for the model that this build trains with these options. It depends on
    /// both, so that a model that was kept never stands in for that of another build.
    /// </summary>
    public string LocateModel(string[] trainingOptions)
    {
        string build = Fingerprint(File.ReadAllBytes(LocateLibrary()));
        string options = Fingerprint(Encoding.UTF8.GetBytes(TimedProcess.Describe(trainingOptions)));
        return WorkFiles.Locate($"espalier/{build}/{options}/model.espalier");
    }

    private static string Fingerprint(byte[] bytes) =>
        Convert.ToHexStringLower(SHA256.HashData(bytes))[..FingerprintLength];

    /// <summary>An installed tool has no library beside it, and is taken to be built from this source.</summary>
    private string LocateLibrary()
    {
        string ownLibrary = typeof(Tree).Assembly.Location;
        string besideTool = Path.Join(Path.GetDirectoryName(program), Path.GetFileName(ownLibrary));
        return File.Exists(besideTool) ? besideTool : ownLibrary;
    }
}
