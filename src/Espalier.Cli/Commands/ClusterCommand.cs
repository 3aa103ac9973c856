using System.CommandLine;
using System.Globalization;
using System.Text;
using Espalier.Formats;
using Espalier.IO;
using Espalier.Learning;

namespace Espalier.Cli.Commands;

internal sealed class ClusterCommand : Command
{
    private readonly Argument<string[]> files = Flags.Paths(
        "FILE",
        "Text, tokens or treebanks: files, folders or -",
        ArgumentArity.OneOrMore
    );
    private readonly Option<string?> output = Flags.Output();
    private readonly Option<int?> classes = Flags.Count(
        "--classes",
        "How many clusters to make [default: 500]",
        most: 5000
    );
    private readonly Option<int?> words = Flags.Count(
        "--words",
        "Cluster only so many of the most frequent words [default: 250000]"
    );
    private readonly Option<int?> least = Flags.Count(
        "--min-count",
        "Cluster only the words that occur so often [default: 3]"
    );
    private readonly Option<int?> passes = Flags.Count("--passes", "The most passes over the words [default: 15]");
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public ClusterCommand(Terminal terminal)
        : base(
            "cluster",
            "Sort the words of a text into clusters, for train --clusters; writes a word and a number a line"
        )
    {
        this.terminal = terminal;
        Add(files);
        Array.ForEach<Option>([output, classes, words, least, passes], Add);
        input = new InputFlags(this, terminal);
        SetAction(Run);
    }

    private void Run(ParseResult result)
    {
        string[] paths = result.GetRequiredValue(files);
        using OutputText destination = Destination.Open(result.GetValue(output), paths, terminal);
        Corpus corpus = new(paths, input.Options(result)) { Selection = input.SelectionOf(result) };
        Exchange exchange = new(
            corpus.Entries().WithoutTraces().Select(entry => entry.Sentence),
            result.GetValue(classes) ?? 500,
            result.GetValue(words) ?? 250_000,
            result.GetValue(least) ?? 3
        );
        terminal.ReportSkipped();
        if (exchange.Words.Length == 0)
        {
            throw new Location(paths[0]).Error("has no word that occurs often enough; see --min-count");
        }

        for (int pass = 1, moved = 1; pass <= (result.GetValue(passes) ?? 15) && moved > 0; pass++)
        {
            terminal.Error.WriteLine($"pass {pass}: {moved = exchange.Pass()} of {exchange.Words.Length} words moved");
        }

        StringBuilder text = new();
        foreach ((int number, string word) in exchange.Words.Index())
        {
            text.AppendEscaped(word).Append(CultureInfo.InvariantCulture, $" {exchange.ClassOf(number)}\n");
        }

        destination.Write(text);
        destination.Commit();
    }
}
