using System.Runtime.InteropServices;
using Espalier.IO;

namespace Espalier.Cli.Slurm;

/// <summary>Makes the shell script that every job of a submission runs.</summary>
internal static class JobScript
{
    /// <summary>
    /// Returns a script that calls <c>slurm work</c> with the stage that is its argument, and in an array with the
    /// task's index. The user's paths and options are in the plan, so they never pass through the shell.
    /// </summary>
    public static string Create(string folderPath)
    {
        string tool = NativeBuild.IsRunning ? QuoteForShell(NativeBuild.ProgramPath) : DescribePortableCommand();
        return $"#!/bin/sh\nexec {tool} slurm work {QuoteForShell(folderPath)} \"$1\" $SLURM_ARRAY_TASK_ID\n";
    }

    /// <summary>Quotes any text as one word of the POSIX shell.</summary>
    public static string QuoteForShell(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static string DescribePortableCommand()
    {
        // The runtime is in shared/Microsoft.NETCore.App/VERSION under the folder of the dotnet program.
        string dotnetPath = SystemPath.GetFullPath(
            Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet")
        );
        return $"{QuoteForShell(dotnetPath)} {QuoteForShell(Path.Join(AppContext.BaseDirectory, "Espalier.Cli.dll"))}";
    }
}
