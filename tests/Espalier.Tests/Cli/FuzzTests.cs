using Espalier.Formats;
using Espalier.Numerics;

namespace Espalier.Tests;

/// <summary>Seeded mutations of the files that steer a command. Treebanks and models have tests of their own.</summary>
public class FuzzTests
{
    private static readonly string[] Pieces =
    [
        "\t",
        " ",
        "\n",
        "0",
        "1",
        ",",
        "-1",
        "99999999999",
        "1e400",
        "/",
        "\"",
        "[",
        "]",
        "{",
        "}",
        "=",
        ".",
        "_2",
        "|<",
        "+",
        "*",
        "\0",
        "😀",
        "ROOT",
    ];

    [Theory]
    [InlineData(
        "eval @trees @trees --params @file",
        "LABELED 1\nCUTOFF_LEN 40\nDELETE_LABEL ROOT\nEQ_LABEL ADVP PRT\nDISC_ONLY 0\nDELETE_WORD .\n"
    )]
    [InlineData(
        "convert @trees --transform binarize --head-rules @file",
        "S left VVFIN VAFIN\nNP rightdis NN\nPP like NP\n% a comment\n"
    )]
    [InlineData("train @trees --parser lexicalized --clusters @file -o @model", "Hund 1\nBaum 1\nder 2\n")]
    [InlineData(
        "train @trees --epochs 1 --layers 1 --hidden 64 --vectors @file -o @model",
        "2 3\nHund 0.5 -1 2e-1\nBaum 1 0 0\n"
    )]
    [InlineData(
        "grammar import @file @words -o @model; parse @text --model @model --kbest 3",
        "ROOT\tS\t0\t1\nS\tVP_2\tN\t010\t1/2\nVP_2\tN\tV\t0,1\t2\nS\tS\t0\t0.1\nS\tN\tS\t01\t1\n"
    )]
    [InlineData("grammar import @rules @file -o @model; parse @text --model @model", "a\tN 1\tV 1/2\nb\tV 3\n")]
    [InlineData(
        "experiment @file --list",
        "title = \"t\"\n[data]\ntrain = [\"trees\"]\ntest = { path = \"trees\", range = \"1-2\" }\n[[system]]\nparser = \"gap\"\ntrain.beam = [1, 2]\n[system.parse]\nretag = true\n"
    )]
    public void AMutatedFileWorksOrIsRefusedByName(string commands, string sound)
    {
        using Sandbox box = new();
        (box["trees"], box["text"], box["words"], box["rules"]) = (
            Samples.Write(Format.Export.Writer, ToyTreebank.Make(2)),
            "a a b\n",
            "a\tN 1\nb\tV 1\n",
            "S\tN\tV\t01\t1\n"
        );
        (Rng rng, int refused) = (new(1), 0);
        for (int round = 0; round < 120; round++)
        {
            string text = sound;
            for (int change = round == 0 ? 0 : 1 + rng.Next(3); change > 0; change--)
            {
                int at = rng.Next(text.Length);
                text = text.Remove(at, Math.Min(rng.Next(4), text.Length - at - 1))
                    .Insert(at, rng.Chance(0.3) ? "" : Pieces[rng.Next(Pieces.Length)]);
            }

            File.WriteAllBytes(box.PathOf("file"), System.Text.Encoding.UTF8.GetBytes(text));
            if (
                commands.Split("; ").Select(command => box.Run(command)).FirstOrDefault(outcome => outcome.Code != 0) is
                { } refusal
            )
            {
                Assert.True(round > 0 && refusal.Code == 1, $"{text}\n{refusal}");
                Assert.Matches(@"(?m)^(file|words|rules)(:\d+)?: ", refusal.Error);
                refused++;
            }
        }

        Assert.InRange(refused, 1, 119);
    }
}
