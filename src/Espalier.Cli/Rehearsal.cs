using Espalier.Formats;
using Espalier.Transforms;

namespace Espalier.Cli;

/// <summary>
/// Most of a short run goes to compiling code. This reads and writes one sentence to no end, so that a spare core
/// compiles those parts while the main thread reads the arguments and loads the model.
/// </summary>
internal static class Rehearsal
{
    public static void Run()
    {
        Corpus corpus = new(["-"], new() { StandardInput = () => new MemoryStream("a/A b/B ./P\n"u8.ToArray()) });
        Preparation preparation = new(RaisesPunctuation: true);
        new TreeOutput(Format.Discbracket.Writer, _ => { }).Run(
            corpus.InBatches(corpus.Entries().WithoutTraces(), words: 1),
            threads: 1,
            batch => [.. batch.Select(entry => new[] { preparation.Undo(new Draft(entry.Sentence)) })]
        );
    }
}
