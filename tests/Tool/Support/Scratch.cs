using System.Text;

namespace McmcAssert.Tests;

/// <summary>A base for tests that write files, in a folder that goes when they end.</summary>
public abstract class Scratch : IDisposable
{
    private int files;

    protected string Folder { get; } = Directory.CreateTempSubdirectory("mcmc-assert-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Write(string text, string? name = null) => Write(Encoding.UTF8.GetBytes(text), name);

    /// <summary>The default name has no extension, so that only the content can tell the format.</summary>
    protected string Write(byte[] bytes, string? name = null)
    {
        var path = PathOf(name ?? $"file{++files}");
        File.WriteAllBytes(path, bytes);
        return path;
    }

    protected DrawSet Read(params string[] texts) => DrawSet.Read(texts.Select(text => Write(text)));

    protected void AssertRefused(string text, long? line, string cause)
    {
        var path = Write(text);
        var error = Assert.Throws<DrawFileException>(() => DrawSet.Read(path));
        Assert.Contains(cause, error.Message);
        Assert.Equal((path, line), (error.Path, error.Line));
        Assert.StartsWith(line is null ? $"{path}: " : $"{path}, line {line}: ", error.Message);
    }

    protected static void AssertDraws(RecordedDraws actual, params double[][] chains) =>
        Assert.Equal(chains, actual.Chains.Select(chain => chain.ToArray()));

    protected static void AssertNames(IEnumerable<RecordedDraws> actual, params string[] names) =>
        Assert.Equal(names, actual.Select(variable => variable.Name));

    protected static void AssertNote(DrawSet draws, string words) =>
        Assert.Contains(draws.Notes, note => note.Contains(words, StringComparison.Ordinal));
}
