using System.Diagnostics;
using Espalier.Formats;
using Espalier.Numerics;

namespace Espalier.Tests;

/// <summary>The tool as a process that is killed, interrupted, or cut off from its disk or its reader.</summary>
public sealed class InterruptionTests : IDisposable
{
    private const string Earlier = "an earlier result";

    private static readonly string Trees = Samples.Write(Format.Export.Writer, ToyTreebank.Make(1500));

    private readonly Sandbox box = new();

    public InterruptionTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        (box["trees"], box["out"]) = (Trees, Earlier);
    }

    public static TheoryData<string> Commands =>
        [
            "convert @trees --to tiger -o @out",
            "parse @trees --threads 1 -o @out",
            "train @trees --parser plcfrs -o @out",
        ];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private bool IsWriting => box.Files.Any(name => name.EndsWith(".tmp", StringComparison.Ordinal));

    public void Dispose() => box.Dispose();

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task KilledAtAnyMomentItLeavesTheEarlierFileOrTheWholeNewOne(string command)
    {
        Stopwatch clock = Stopwatch.StartNew();
        using Process unhurt = Start(command);
        await unhurt.WaitForExitAsync(Token);
        (byte[] whole, TimeSpan usual, Rng rng, int spared) = (
            File.ReadAllBytes(box.PathOf("out")),
            clock.Elapsed,
            new(1),
            0
        );
        foreach (double moment in (double[])[0.1, rng.NextDouble(), rng.NextDouble(), 0.9])
        {
            box["out"] = Earlier;
            using Process tool = Start(command);
            await Task.Delay(usual * moment, Token);
            tool.Kill();
            await tool.WaitForExitAsync(Token);
            spared += box["out"] == Earlier ? 1 : 0;
            Assert.True(box["out"] == Earlier || File.ReadAllBytes(box.PathOf("out")).SequenceEqual(whole));
        }

        Assert.Equal(0, unhurt.ExitCode);
        Assert.NotEqual(0, spared);
    }

    /// <summary>
    /// A limit on the size of files stands in for the end of the disk, which only root could arrange.
    /// </summary>
    [Theory]
    [MemberData(nameof(Commands))]
    public async Task OutOfRoomItSaysSoAndLeavesTheEarlierFile(string command)
    {
        using Process tool = Start(command, "trap '' XFSZ; ulimit -f 1; export DOTNET_EnableWriteXorExecute=0;");
        string error = await tool.StandardError.ReadToEndAsync(Token);
        await tool.WaitForExitAsync(Token);

        Assert.Equal((1, Earlier, false), (tool.ExitCode, box["out"], IsWriting));
        Assert.Contains("out: cannot be written, and is left as it was", error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 143)]
    public async Task ASignalEndsItWithoutLitterThoughItsInputNeverEnds(string signal, int code)
    {
        using Process tool = Start("parse --from tokens -o @out", launcher: "env --default-signal=INT");
        await Programs.Until(() => IsWriting);
        using Process kill = Programs.Start("/bin/sh", "-c", $"kill -{signal} {tool.Id}");
        await Programs.Until(() => tool.HasExited);

        Assert.Equal((code, Earlier, false), (tool.ExitCode, box["out"], IsWriting));
    }

    [Theory]
    [InlineData("parse @trees")]
    [InlineData("convert @trees --to tiger")]
    [InlineData("draw @trees")]
    public async Task AClosedPipeEndsItQuietly(string command)
    {
        using Process tool = Start(command);
        Assert.NotNull(await tool.StandardOutput.ReadLineAsync(Token));
        tool.StandardOutput.Close();
        string error = await tool.StandardError.ReadToEndAsync(Token);
        await tool.WaitForExitAsync(Token);

        Assert.Equal((0, ""), (tool.ExitCode, error));
    }

    private Process Start(string command, string before = "", string launcher = "") =>
        Programs.Start(
            "/bin/sh",
            [
                "-c",
                $"{before} exec {(OperatingSystem.IsLinux() ? launcher : "")} \"$@\"",
                "sh",
                .. Programs.Tool,
                .. box.Arguments(command),
            ]
        );
}
