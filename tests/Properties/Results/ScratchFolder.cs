namespace McmcAssert.Tests.Results;

/// <summary>A base for tests that each need an empty folder.</summary>
public abstract class ScratchFolder : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("mcmc-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string Create(string relative, string content = "")
    {
        var path = Path.GetFullPath(relative, Folder);
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.WriteAllText(path, content);
        return path;
    }
}
