using Espalier.IO;

namespace Espalier.Numerics;

/// <summary>
/// Tells what the processor can do, for native code. There, <c>IsSupported</c> says only what the code was compiled
/// for.
/// </summary>
internal static class Processor
{
    private const string LinuxDescription = "/proc/cpuinfo";

    /// <summary>
    /// Whether Linux offers all that the level x86-64-v4 adds, and the user has not turned that off as for .NET's own
    /// runtime.
    /// </summary>
    public static bool HasAvx512()
    {
        if (Environment.GetEnvironmentVariable("DOTNET_EnableAVX512") == "0")
        {
            return false;
        }

        try
        {
            string[] flags =
                FileSystem
                    .ReadLines(LinuxDescription)
                    .FirstOrDefault(line => line.StartsWith("flags", StringComparison.Ordinal))
                    ?.Split(' ')
                ?? [];
            string[] needed = ["avx512f", "avx512bw", "avx512cd", "avx512dq", "avx512vl"];
            return needed.All(flags.Contains);
        }
        catch (Exception e) when (e is InputException or IOException)
        {
            return false;
        }
    }
}
