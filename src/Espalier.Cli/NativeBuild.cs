using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Espalier.IO;
using Espalier.Numerics;

namespace Espalier.Cli;

/// <summary>
/// What differs when the tool is compiled to native code. There are then two programs side by side, one for AVX2 and
/// one for AVX-512, and the models are files that both share.
/// </summary>
internal static class NativeBuild
{
    /// <summary>Whether this is native code. The compiler drops what is reached only if it is not.</summary>
    [FeatureSwitchDefinition("Espalier.IsNative")]
    public static bool IsRunning => !RuntimeFeature.IsDynamicCodeSupported;

    /// <summary>The program for AVX2, which every run starts in.</summary>
    public static string ProgramPath => Path.Join(AppContext.BaseDirectory, "Espalier.Cli");

    public static Stream OpenModel(string name) =>
        FileSystem.OpenRead(Path.Join(AppContext.BaseDirectory, "models", $"{name}.espalier"));

    /// <summary>
    /// Replaces this process by the program for AVX-512 if the processor can run that. If it cannot be started, this
    /// one goes on.
    /// </summary>
    public static void HandOverIfFaster(string[] args)
    {
        if (!Avx512F.IsSupported && Processor.HasAvx512())
        {
            Posix.TryReplaceProcess($"{ProgramPath}.Avx512", args);
        }
    }
}
