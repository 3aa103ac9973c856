using Espalier.Models;
using Espalier.Numerics;

namespace Espalier.Tests;

public class ModelFileTests
{
    private static readonly byte[] Model = ToyParsers.Bytes(ToyParsers.Of("gap"));

    public static TheoryData<string> Names => ToyParsers.Names;

    [Fact]
    public void EachKindOfDamageHasItsMessage()
    {
        static string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => ToyParsers.Load(bytes)).Message;
        static byte[] With(int place, byte value) => [.. Model[..place], value, .. Model[(place + 1)..]];

        Assert.Equal("model: is not an Espalier model", Refusal([]));
        Assert.Equal("model: is not an Espalier model", Refusal("#BOS 1\nwords and more words"u8.ToArray()));
        Assert.Contains("cut short", Refusal(Model[..12]), StringComparison.Ordinal);
        Assert.Contains("cut short", Refusal(Model[..^1]), StringComparison.Ordinal);
        Assert.Contains("cut short", Refusal(With(18, 0x7F)), StringComparison.Ordinal);
        Assert.Contains(
            "checksum",
            Refusal(With(Model.Length / 2, (byte)~Model[Model.Length / 2])),
            StringComparison.Ordinal
        );
        Assert.Contains("format version 99", Refusal(With(8, 99)), StringComparison.Ordinal);
    }

    /// <summary>A checksum stops accidents, not a body that was made to be wrong.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void AWrongBodyWithARightChecksumIsRefusedOrParses(string name)
    {
        byte[] body = ToyParsers.Bytes(ToyParsers.Train(name, ToyTreebank.Make(2)))[20..^8];
        Rng rng = new(1);
        int refused = 0;
        for (int round = 0; round < 300; round++)
        {
            byte[] changed = [.. body];
            changed[rng.Next(1 + rng.Next(body.Length))] = (byte)rng.Next(256);
            using MemoryStream file = new();
            ModelFile.Write(file, changed);
            try
            {
                Assert.Equal(4, ToyParsers.Load(file.ToArray()).Parse(Samples.Sentence("der Hund sieht .")).Length);
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.NotEqual(0, refused);
    }
}
