using Espalier.Formats;
using Espalier.IO;

namespace Espalier.Cli;

/// <summary>Opens a command's output, but never over one of its inputs.</summary>
internal static class Destination
{
    /// <summary>The file, or without one standard output.</summary>
    public static OutputText Open(string? path, IEnumerable<string?> inputs, Terminal terminal) =>
        path is null or "-" ? new OutputText(terminal.Output) : new OutputText(Checked(path, inputs));

    /// <summary>
    /// The format of trees that are written to a path, with a warning if its extension promises another.
    /// </summary>
    public static Format FormatOf(string? path, Terminal terminal)
    {
        if (Format.OfPath(path) is null)
        {
            WarnOfExtension(
                path,
                $"{Format.Discbracket} is written; choose with --to, or for a picture use espalier draw",
                terminal
            );
        }

        return Format.ForOutput(null, path);
    }

    /// <summary>
    /// For a path whose extension means nothing to a command. Those that promise nothing are let pass.
    /// </summary>
    public static void WarnOfExtension(string? path, string consequence, Terminal terminal)
    {
        if (Format.ExtensionOf(path) is not ("" or ".txt" or ".out") and var extension && extension.Any(char.IsLetter))
        {
            terminal.Warn($"the extension {Location.Quote(extension)} names no format here, so {consequence}");
        }
    }

    /// <summary>
    /// For output that is written while the input is yet to be read again, and must not become part of it.
    /// </summary>
    public static string Outside(string path, IEnumerable<string> inputs) =>
        inputs
            .Where(Directory.Exists)
            .FirstOrDefault(input =>
                AtomicFile
                    .RealPath(path)
                    .StartsWith(
                        AtomicFile.RealPath(Path.TrimEndingDirectorySeparator(input)) + Path.DirectorySeparatorChar,
                        StringComparison.Ordinal
                    )
            )
            is { } around
            ? throw new UsageException(
                $"the output is inside the input folder {Location.Quote(around)}; write to another"
            )
            : path;

    public static string OfModel(string path, IEnumerable<string?> inputs) =>
        path == "-"
            ? throw new UsageException("a model is written to a file, not to standard output")
            : Checked(path, inputs);

    public static string Checked(string path, IEnumerable<string?> inputs)
    {
        string target =
            path.Length > 0 ? AtomicFile.RealPath(path) : throw new UsageException("the name of the output is empty");
        IEnumerable<string> files = InputFiles
            .Expand(inputs.OfType<string>().Where(input => input is not ("" or InputFiles.StandardInput)))
            .Select(file => file.Path);
        return File.Exists(target) && target != "/dev/null" && files.Any(file => AtomicFile.RealPath(file) == target)
            ? throw new UsageException($"the output {Location.Quote(path)} is also an input; write to another file")
            : path;
    }
}
