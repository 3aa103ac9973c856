using System.CommandLine;
using Espalier.Cli.Experiments;

namespace Espalier.Cli.Commands;

internal sealed class ExperimentCommand : Command
{
    private readonly Argument<string> file = new("FILE.toml")
    {
        Description = """
            Data and systems, as in:
              [data]
              train = "train.export"
              test = "dev.export"
              [[system]]
              parser = "gap"
              train = { features = ["baseline", "spans"] }
              parse = { beam = 32, retag = true }
            """,
    };
    private readonly Option<string?> data = Flags.Value(
        "--data",
        "FOLDER",
        "Where the paths in the file start from [default: the file's folder]"
    );
    private readonly Option<string?> output = Flags.Value(
        "--output",
        "FOLDER",
        "For models, parses, tables and the plot [default: FILE.results, here]",
        "-o"
    );
    private readonly Option<int?> threads = Flags.Threads();
    private readonly Option<bool> list = Flags.Switch("--list", "Only check the file, and list its systems");
    private readonly Terminal terminal;

    public ExperimentCommand(Terminal terminal)
        : base(
            "experiment",
            "Train, parse and score a list of systems, skipping what is done; writes tables and a plot"
        )
    {
        this.terminal = terminal;
        Add(file);
        Array.ForEach<Option>([data, output, threads, list], Add);
        SetAction(Run);
    }

    private void Run(ParseResult result)
    {
        string path = result.GetRequiredValue(file),
            folder = result.GetValue(output) ?? Path.GetFileNameWithoutExtension(path) + ".results";
        Design design = Design.Read(path, result.GetValue(data) ?? Path.GetDirectoryName(path) ?? "");
        if (result.GetValue(list))
        {
            terminal.Write(string.Concat(design.Contenders.Select(contender => contender.Name + "\n")));
            return;
        }

        List<(string, string, Result)> rows = [];
        foreach (Dataset dataset in design.Datasets)
        {
            Laboratory laboratory = new(
                folder,
                dataset,
                result.GetValue(threads) ?? Environment.ProcessorCount,
                terminal
            );
            rows.AddRange(
                design.Contenders.Select(contender => (dataset.Name, contender.Name, laboratory.Run(contender)))
            );
        }

        Results results = new(design.Title, rows);
        foreach (
            (string extension, string text) in new[]
            {
                ("md", results.Markdown),
                ("csv", results.Csv),
                ("tex", results.Latex),
                ("svg", results.Svg),
            }
        )
        {
            Records.WriteText(Path.Join(folder, $"results.{extension}"), text);
        }

        terminal.Write(results.Markdown);
        terminal.Error.WriteLine($"wrote {Path.Join(folder, "results")}.md, .csv, .tex and .svg");
    }
}
