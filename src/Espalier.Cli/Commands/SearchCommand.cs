using System.CommandLine;
using Espalier.Cli.Options;
using Espalier.Cli.Output;
using Espalier.Cli.Parsing;
using Espalier.Cli.Searching;
using Espalier.Corpora;
using Espalier.Formats;
using Espalier.IO;
using Espalier.Search;
using Espalier.Search.Indexing;
using Espalier.Search.Results;

namespace Espalier.Cli.Commands;

/// <summary><c>espalier search</c>: finds nodes by a query, and lists, counts, writes or draws them.</summary>
internal sealed class SearchCommand : Command
{
    private const string HitList = "hits";
    private const string Csv = "csv";

    private readonly Argument<string[]> treebanks = FlagFactory.CreatePaths(
        "TREEBANK",
        "Files, folders or -, with trees or with text to parse [default: standard input]",
        ArgumentArity.ZeroOrMore
    );
    private readonly Option<bool> count = FlagFactory.CreateSwitch("--count", "Print the number of hits");
    private readonly Option<string?> by = FlagFactory.CreateString(
        "--by",
        $"{CountReport.ByFile}|{CountReport.ByDocument}",
        "Count the hits in each file or document, also per thousand words"
    );
    private readonly Option<string[]> frequency = FlagFactory.CreateRepeatable(
        "--frequency",
        "[NAME.]PROPERTY,...",
        $"List how often the hit, or a node that the query names, has each {string.Join(", ", NodeProperty.Properties)}"
    );
    private readonly Option<int?> limit = FlagFactory.CreateInteger("--limit", "Stop after so many hits");
    private readonly Option<string?> to = FlagFactory.CreateString(
        "--to",
        "FORMAT",
        $"Format of the output: {string.Join(", ", OutputNames)}. "
            + "The first two list hits or counts, and the others give the trees that have hits "
            + $"[default: by the extension of -o, else {HitList}]"
    );
    private readonly Option<string?> output = FlagFactory.CreateFileOrFolderOutput();
    private readonly Option<bool> semicolons = FlagFactory.CreateSwitch(
        "--semicolons",
        "Write CSV with semicolons and decimal commas, as Excel expects in Dutch and German"
    );
    private readonly Option<string?> model = FlagFactory.CreateModel(
        "The model that parses input without trees [default: that of the text's language]"
    );
    private readonly Option<bool> noIndex = FlagFactory.CreateSwitch(
        "--no-index",
        "Read the files, even if they have an index"
    );
    private readonly Option<int?> threads = FlagFactory.CreateThreads();
    private readonly QueryFlags queryFlags;
    private readonly TransformFlags transforms;
    private readonly InputFlags input;
    private readonly Terminal terminal;

    public SearchCommand(Terminal terminal)
        : base("search", "Find, count and draw the nodes that match a query of Tregex, TIGERSearch or XPath")
    {
        this.terminal = terminal;
        queryFlags = new QueryFlags(this);
        Add(treebanks);
        this.AddOptions(count, by, frequency, limit, to, output, semicolons, model, noIndex, threads);
        transforms = new TransformFlags(this, terminal);
        input = new InputFlags(this, terminal);
        SetAction(Run);
    }

    private static string[] OutputNames =>
        [HitList, Csv, .. Format.Writable.Select(format => format.Name), .. OutputKind.DrawingNames];

    private void Run(ParseResult commandLine)
    {
        Query query = queryFlags.GetQuery(commandLine);
        CountReport? report = CreateReport(commandLine, query);
        string outputName = ChooseOutputName(commandLine, hasCounts: report is not null);
        string? outputPath = commandLine.GetValue(output);
        string[] paths = commandLine.GetPathsOrStandardInput(treebanks);
        string?[] otherInputs =
        [
            queryFlags.GetMacrosPath(commandLine),
            transforms.GetHeadRulesPath(commandLine),
            GetModelPath(commandLine),
        ];
        SearchRun run = new(query, commandLine.GetThreadCount(threads), commandLine.GetValue(limit) ?? long.MaxValue)
        {
            OnSize = report is null ? null : report.AddSize,
        };
        using SearchCorpus? index = OpenIndex(commandLine, paths);
        bool showsProgress =
            ProgressDisplay.CanShow(terminal, paths, outputPath)
            || (report is not null && ProgressDisplay.CanShow(terminal, paths));
        IEnumerable<SearchedSentence> found = index is null
            ? Scan(commandLine, run, paths, showsProgress)
            : run.LookUp(index);
        if (outputName is HitList or Csv)
        {
            using OutputText destination = OutputPaths.Open(outputPath, [.. paths, .. otherInputs], terminal);
            CsvText? csv = outputName == Csv ? new CsvText(commandLine.GetValue(semicolons) ? ';' : ',') : null;
            if (report is not null)
            {
                WriteCounts(commandLine, found, report, csv, destination);
            }
            else if (csv is not null)
            {
                HitListWriter.WriteCsv(found, query, destination, csv);
            }
            else
            {
                HitListWriter.WriteLines(
                    found,
                    destination,
                    OutputPaths.IsStandardOutput(outputPath) && terminal.UsesColour
                );
            }

            destination.Commit();
        }
        else
        {
            new MatchingTreesWriter(outputPath, OutputKind.FromName(outputName), terminal).Write(
                found,
                paths,
                otherInputs
            );
        }

        transforms.ReportEmptiedSentences();
        terminal.ReportSkippedSentences();
    }

    private string? GetModelPath(ParseResult commandLine) =>
        commandLine.GetValue(model) is { } name ? ModelResolver.GetFilePath(name) : null;

    /// <summary>Returns null if the hits are to be shown, and not counted.</summary>
    private CountReport? CreateReport(ParseResult commandLine, Query query)
    {
        string? grouping = commandLine.GetValue(by);
        if (grouping is not (null or CountReport.ByFile or CountReport.ByDocument))
        {
            throw UsageException.ForUnknownName(
                "value of --by",
                grouping,
                [CountReport.ByFile, CountReport.ByDocument]
            );
        }

        IEnumerable<string> names = (commandLine.GetValue(frequency) ?? []).SelectMany(list => list.Split(','));
        NodeProperty[] properties = [.. names.Select(name => NodeProperty.Parse(name, query))];
        if (grouping is null && properties.Length == 0 && !commandLine.GetValue(count))
        {
            return null;
        }

        if (grouping is not null && properties.Length > 0)
        {
            throw new UsageException("give either --by or --frequency; for both at once, list the hits with --to csv");
        }

        if (commandLine.GetValue(limit) is not null)
        {
            throw new UsageException("--limit would make the counts wrong; to count in a part, use --range");
        }

        return new CountReport(grouping, properties.Length == 0 ? null : new FrequencyList(properties));
    }

    private string ChooseOutputName(ParseResult commandLine, bool hasCounts)
    {
        string? path = commandLine.GetValue(output);
        string name = commandLine.GetValue(to) ?? ChooseByExtension(path);
        if (!OutputNames.Contains(name))
        {
            throw UsageException.ForUnknownName("format", name, OutputNames);
        }

        if (hasCounts && name is not (HitList or Csv))
        {
            throw new UsageException($"counts are written as text or as {Csv}, and not as {name}");
        }

        return name;
    }

    private string ChooseByExtension(string? path)
    {
        if (Format.GetExtension(path) == "." + Csv)
        {
            return Csv;
        }

        if (OutputKind.FindMediumByExtension(path) is { } medium)
        {
            return medium;
        }

        if (OutputPaths.IsFolder(path) || Format.FindByExtension(path) is { IsWritable: true })
        {
            return OutputPaths.ChooseFormat(path, terminal).Name;
        }

        OutputPaths.WarnOfUnknownExtension(path, "the hits are listed as text; choose with --to", terminal);
        return HitList;
    }

    /// <summary>An index holds all the trees as they are, so it cannot serve a selection or a transform.</summary>
    private SearchCorpus? OpenIndex(ParseResult commandLine, string[] paths)
    {
        bool takesAll = input.GetSelection(commandLine) == new SentenceSelection() && !transforms.AreGiven(commandLine);
        bool mayUseIndex = takesAll && !commandLine.GetValue(noIndex) && !paths.Contains(InputFiles.StandardInput);
        return mayUseIndex ? SearchIndex.TryOpen(paths, input.GetReadOptions(commandLine)) : null;
    }

    private IEnumerable<SearchedSentence> Scan(
        ParseResult commandLine,
        SearchRun run,
        string[] paths,
        bool showsProgress
    )
    {
        ParseJob job = new()
        {
            Paths = paths,
            Model = commandLine.GetValue(model) ?? ModelResolver.DefaultName,
            ChoosesByLanguage = commandLine.GetValue(model) is null,
            To = Format.Json.Name,
            Input = input.GetSpecification(commandLine),
        };
        SearchInput source = new(job, input.GetReadOptions(commandLine));
        using ProgressDisplay? progress = showsProgress ? new(terminal, () => source.Corpus.FractionRead) : null;
        IEnumerable<TreebankEntry> trees = source.ReadTrees(
            commandLine.GetThreadCount(threads),
            batch => progress?.Count(batch)
        );
        foreach (
            SearchedSentence sentence in run.Scan(transforms.Apply(commandLine, trees), () => source.Corpus.MayBlock)
        )
        {
            yield return sentence;
        }
    }

    private void WriteCounts(
        ParseResult commandLine,
        IEnumerable<SearchedSentence> found,
        CountReport report,
        CsvText? csv,
        OutputText destination
    )
    {
        foreach (SearchedSentence sentence in found)
        {
            report.Add(sentence);
        }

        destination.Write(
            csv is null ? report.ToText(startsWithTotal: commandLine.GetValue(count)) : report.ToCsv(csv)
        );
        if (terminal.ErrorIsTerminal)
        {
            terminal.Error.WriteLine(report.Summary);
        }
    }
}
