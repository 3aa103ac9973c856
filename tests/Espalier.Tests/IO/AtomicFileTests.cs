using Espalier.IO;

namespace Espalier.Tests;

public class AtomicFileTests
{
    [Theory]
    [InlineData(true, "new")]
    [InlineData(false, "old")]
    public void TheFileChangesOnlyOnCommit(bool commits, string expected)
    {
        using Sandbox box = new() { ["out"] = "old" };
        using (AtomicFile file = new(box.PathOf("out")))
        {
            file.Stream.Write("new"u8);
            Assert.Equal("old", box["out"]);
            if (commits)
            {
                file.Commit();
            }
        }

        Assert.Equal(expected, box["out"]);
        Assert.Equal(["out"], box.Files);
    }

    [Fact]
    public void ALinkStaysALink()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "links need a privilege on Windows");
        using Sandbox box = new() { ["real"] = "old" };
        File.CreateSymbolicLink(box.PathOf("link"), "real");
        using AtomicFile file = new(box.PathOf("link"));
        file.Stream.Write("new"u8);
        file.Commit();

        Assert.Equal("new", box["real"]);
        Assert.Equal("real", new FileInfo(box.PathOf("link")).LinkTarget);
    }
}
