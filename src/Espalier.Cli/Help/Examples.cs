using System.CommandLine;

namespace Espalier.Cli.Help;

/// <summary>A line for a shell, and what it is for.</summary>
internal sealed record Example(string Purpose, string CommandLine);

/// <summary>The examples with which each command's help opens. A test parses them all.</summary>
internal static class Examples
{
    /// <summary>Lists a command's examples. One that only groups others has the first example of each.</summary>
    public static Example[] ListFor(Command command) =>
        command.GetPath() switch
        {
            "" =>
            [
                new("Draw the tree of a sentence", "echo \"Wat heb je gezien?\" | espalier parse"),
                new("Parse a text into a treebank", "espalier parse article.txt -o article.export"),
                new("See the examples and options of a command", "espalier help parse"),
            ],
            "parse" =>
            [
                new("Draw the trees of a text", "espalier parse article.txt"),
                new(
                    "Write them to a file, in the format of its extension",
                    "espalier parse article.txt -o article.export"
                ),
                new("Take each line as one sentence", "espalier parse sentences.txt --from lines --to json"),
                new("Parse a column of a spreadsheet", "espalier parse answers.csv --column text --id-column id"),
                new("Parse with a model of your own", "espalier parse article.txt --model my.espalier"),
            ],
            "search" =>
            [
                new("List the noun phrases that have a PP, in Tregex", "espalier search 'NP < PP' wsj/"),
                new(
                    "Count them in each file, in TIGERSearch",
                    "espalier search '[cat=\"NP\"] > [cat=\"PP\"]' tiger/ --by file"
                ),
                new(
                    "Draw the relative clauses of a text, in XPath",
                    "espalier search '//node[@cat=\"rel\"]' artikel.txt -o hits.html"
                ),
                new(
                    "List the words that head a PP",
                    "espalier search 'PP <# __=p' wsj/ --frequency p.word -o heads.csv"
                ),
            ],
            "labels" =>
            [
                new("Explain some labels", "espalier labels PPART whd OA NP-SBJ"),
                new("Find the labels for a construction", "espalier labels relative"),
                new("List the labels of German trees", "espalier labels --scheme tiger"),
            ],
            "index" =>
            [
                new("Make searches of a large corpus quick", "espalier index corpus.export"),
                new("Index a folder that has some malformed trees", "espalier index treebank/ --skip-bad"),
            ],
            "train" =>
            [
                new(
                    "Train the most accurate parser, and keep its best epoch",
                    "espalier train train.export --dev dev.export -o my.espalier"
                ),
                new("Train a parser that learns faster", "espalier train train.export --parser gap -o my.espalier"),
                new("Adapt a built-in model to your trees", "espalier train my-trees.xml --init nl -o my.espalier"),
            ],
            "ensemble" =>
            [
                new(
                    "Join two models that were trained with different seeds",
                    "espalier ensemble first.espalier second.espalier -o both.espalier"
                ),
            ],
            "calibrate" =>
            [
                new(
                    "Make a model's confidences true for trees like yours",
                    "espalier calibrate dev.export --model my.espalier -o new.espalier"
                ),
            ],
            "segmenter" =>
            [
                new(
                    "Teach a model the abbreviations and sentences of your texts",
                    "espalier segmenter train.export --model my.espalier --text letters.txt -o new.espalier"
                ),
            ],
            "pretrain" =>
            [
                new(
                    "Learn an encoder from a folder of text",
                    "espalier pretrain texts/ --treebank train.export -o my.encoder"
                ),
                new("Train a parser on top of it", "espalier train train.export --encoder my.encoder -o my.espalier"),
            ],
            "eval" =>
            [
                new("Score a file of parses", "espalier eval dev.export parses.discbracket"),
                new("Parse and score at once", "espalier parse dev.export --retag | espalier eval dev.export -"),
                new("Test whether two systems differ", "espalier eval dev.export first.export --compare second.export"),
            ],
            "convert" =>
            [
                new(
                    "Write a treebank in the format of an extension",
                    "espalier convert treebank.xml -o treebank.export"
                ),
                new("Take the short sentences", "espalier convert treebank.export --max-length 15 --to discbracket"),
                new(
                    "Turn Penn traces into crossing branches",
                    "espalier convert wsj/ --transform traces -o wsj.export"
                ),
            ],
            "draw" =>
            [
                new("Draw the seventh tree", "espalier draw treebank.export --range 7"),
                new("Make a web page of twenty trees", "espalier draw treebank.export --range 1-20 -o trees.html"),
                new(
                    "Mark where parses differ from the gold trees",
                    "espalier draw dev.export --parses parses.discbracket"
                ),
            ],
            "stats" =>
            [
                new("Describe a treebank", "espalier stats treebank.export"),
                new(
                    "Count without punctuation, for a script",
                    "espalier stats treebank.export --transform remove-punct --json"
                ),
            ],
            "info" =>
            [
                new("Describe a built-in model", "espalier info en"),
                new("See how a model was trained", "espalier info my.espalier"),
            ],
            "grammar export" =>
            [
                new("Write a model's rules and words", "espalier grammar export my.espalier my.rules my.lex"),
            ],
            "grammar import" =>
            [
                new("Make a model of an edited grammar", "espalier grammar import my.rules my.lex -o edited.espalier"),
            ],
            "grammar fragments" =>
            [
                new(
                    "List the fragments that occur ten times or more",
                    "espalier grammar fragments dop.espalier --min-count 10"
                ),
            ],
            "cluster" =>
            [
                new("Cluster the words of a folder of text", "espalier cluster texts/ --classes 500 -o words.clusters"),
                new(
                    "Train a parser with them",
                    "espalier train train.export --parser gap --clusters words.clusters -o model"
                ),
            ],
            "experiment" =>
            [
                new("Check a file, and list its systems", "espalier experiment systems.toml --list"),
                new("Run those that are not done yet", "espalier experiment systems.toml --data treebanks/"),
            ],
            "serve" =>
            [
                new("Parse in a browser, at http://127.0.0.1:8000/", "espalier serve"),
                new(
                    "Browse a treebank beside its parses",
                    "espalier serve --treebank dev.export --parses parses.discbracket"
                ),
            ],
            "slurm submit" =>
            [
                new("Parse a folder as a job array", "espalier slurm submit corpus/ -o corpus.export.gz"),
                new("Give each task four cores", "espalier slurm submit corpus/ -o corpus.export.gz --threads 4"),
            ],
            "slurm status" => [new("See how far it is", "espalier slurm status corpus.export.gz")],
            "slurm resubmit" =>
            [
                new(
                    "Give the parts that failed more time",
                    "espalier slurm resubmit corpus.export.gz --sbatch=--time=4:00:00"
                ),
            ],
            "completion" =>
            [
                new("For bash, put this in ~/.bashrc", "eval \"$(espalier completion bash)\""),
                new("For zsh, put this in ~/.zshrc", "eval \"$(espalier completion zsh)\""),
                new("For fish, run this once", "espalier completion fish > ~/.config/fish/completions/espalier.fish"),
                new(
                    "For PowerShell, put this in $PROFILE",
                    "espalier completion powershell | Out-String | Invoke-Expression"
                ),
            ],
            "help" =>
            [
                new("See the examples and options of a command", "espalier help parse"),
                new("The same for a command of two words", "espalier help slurm submit"),
            ],
            _ => [.. command.ListVisibleSubcommands().SelectMany(below => ListFor(below).Take(1))],
        };
}
