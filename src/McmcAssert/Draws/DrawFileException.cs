namespace McmcAssert;

/// <summary>
/// A file could not be read as draws. The message gives the file, the line if one is to blame, and the cause.
/// </summary>
public sealed class DrawFileException : Exception
{
    internal DrawFileException(string path, long? line, string cause, Exception? inner = null)
        : base(
            LabelledLines.OneLine(
                line is { } number
                    ? FormattableString.Invariant($"{path}, line {number}: {cause}")
                    : $"{path}: {cause}"),
            inner) =>
        (Path, Line) = (path, line);

    /// <summary>The file, as it was named.</summary>
    public string Path { get; }

    /// <summary>The line, counted from 1; null if the file as a whole is at fault.</summary>
    public long? Line { get; }

    /// <summary>Whether the file may be sound, and only an option can say how to read it.</summary>
    internal bool IsAmbiguous { get; init; }
}
