namespace McmcAssert.Tool.Formats;

/// <summary>The one way in which the tool reads draws.</summary>
internal static class AllFormats
{
    public static DrawSet Read(IEnumerable<string> paths, DrawReadOptions options) => DrawSet.Read(paths, options);
}
