using Espalier.IO;

namespace Espalier.Tests;

public class OrderedPipelineTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void ResultsKeepTheirOrderAndReadingStaysJustAhead(int threads)
    {
        List<int> delivered = [];
        int furthestAhead = 0;
        IEnumerable<int> input = Enumerable
            .Range(0, 500)
            .Select(i =>
            {
                furthestAhead = Math.Max(furthestAhead, i - delivered.Count);
                return i;
            });

        OrderedPipeline<int, int>.Run(
            input,
            threads,
            i =>
            {
                Thread.SpinWait(i % 7 * 2000);
                return -i;
            },
            delivered.Add
        );

        Assert.Equal(Enumerable.Range(0, 500).Select(i => -i), delivered);
        Assert.InRange(furthestAhead, 0, 4 * threads);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFailureComesAfterAllBeforeIt(bool inReading)
    {
        static int FailAt40(int i) => i == 40 ? throw new InvalidDataException() : i;
        List<int> delivered = [];

        Assert.Throws<InvalidDataException>(() =>
            OrderedPipeline<int, int>.Run(
                Enumerable.Range(0, 99).Select(i => inReading ? FailAt40(i) : i),
                4,
                i => inReading ? i : FailAt40(i),
                delivered.Add
            )
        );
        Assert.Equal(Enumerable.Range(0, 40), delivered);
    }
}
