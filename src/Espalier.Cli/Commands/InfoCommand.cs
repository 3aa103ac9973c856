using System.CommandLine;
using Espalier.Models;
using Espalier.Parsers;

namespace Espalier.Cli.Commands;

internal sealed class InfoCommand : Command
{
    private readonly Argument<string?> model = new("MODEL")
    {
        Description = $"A built-in model or a model file [default: {ModelNames.Default}]",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> named = Flags.Value("--model", "NAME|PATH", "The same as MODEL", "-m");
    private readonly Terminal terminal;

    public InfoCommand(Terminal terminal)
        : base("info", "Check a model and describe it")
    {
        this.terminal = terminal;
        Add(model);
        Add(named);
        SetAction(Run);
    }

    private void Run(ParseResult result)
    {
        string path = result.GetValue(model) ?? result.GetValue(named) ?? ModelNames.Default;
        ModelFile file = ModelNames.Read(path);
        Parser parser = Parser.Load(file, path);
        (string Name, string Value)[] facts =
        [
            ("parser", $"{parser.Info.Family}: {Families.Named(parser.Info.Family).Description}"),
            ("format version", $"{file.Version}"),
            ("size", $"{file.Size} bytes"),
            ("checksum", $"{file.Checksum:x16} (XXH3, verified)"),
            ("options", string.Join(' ', parser.Info.Settings.Select(pair => $"--{pair.Key} {pair.Value}"))),
            .. parser.Info.History.Select(pair => (pair.Key, pair.Value)),
            .. parser.Engine.Sizes.Select(size => (size.Name, $"{size.Count}")),
            ("tags", string.Join(' ', parser.Engine.Tagset.Tags.Names)),
        ];
        terminal.Write(string.Concat(facts.Select(fact => Location.Printable($"{fact.Name,-20}{fact.Value}") + "\n")));
    }
}
