using System.Runtime.ExceptionServices;

namespace McmcAssert.Draws;

/// <summary>Finds files, tells their format from their content, and reads them side by side.</summary>
internal static class DrawFiles
{
    public static DrawSet Read(IEnumerable<string> patterns, DrawReadOptions options)
    {
        var paths = patterns.SelectMany(pattern => Guard(pattern, () => Expand(pattern))).ToList();
        if (paths.GroupBy(Path.GetFullPath).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new DrawFileException(
                twice.First(), null,
                "the file is named twice. A chain always agrees with itself, which would feign convergence.");
        }

        var session = new ReadSession(options, paths.Sum(path => new FileInfo(path).Length));
        var files = ReadAll(paths, session);
        var coda = Guard(paths[0], () => CodaFiles.Pair(files, path => ReadOne(path, session)).ToList());
        return DrawSetBuilder.Combine(
            [.. files.OfType<FileDraws>().Concat(coda).Select(file => AsMeant(file, session))], options);
    }

    /// <summary>
    /// The steps that are the same for every format: the user's say on columns, then weights, then hidden chains.
    /// </summary>
    private static FileDraws AsMeant(FileDraws file, ReadSession session)
    {
        var options = session.Options;
        var byFate = file.Columns.ToLookup(column => options.IsExcluded(column.Name));
        var kept = byFate[false]
            .Select(column => options.IsVariable(column.Name) ? column with { Kind = ColumnKind.Model } : column);
        file = file with
        {
            Columns = [.. kept],
            Excluded = [.. file.Excluded, .. byFate[true].Select(column => column.Name)],
        };
        return RowChains.Settle(Weights.Settle(file, session), options);
    }

    public static string[] Expand(string pattern)
    {
        if (File.Exists(pattern))
        {
            return [pattern];
        }

        var (folder, name) = (Path.GetDirectoryName(pattern) ?? "", Path.GetFileName(pattern));
        string[] matches = name.AsSpan().ContainsAny('*', '?')
            ? [.. Directory.EnumerateFiles(folder == "" ? "." : folder, name)
                .Select(file => Path.Combine(folder, Path.GetFileName(file)))]
            : [];
        return matches.Length > 0
            ? [.. matches.OrderBy(file => file.Length).ThenBy(file => file, StringComparer.Ordinal)]
            : throw new DrawFileException(
                pattern, null,
                Directory.Exists(pattern) ? UnreadFormats.ExplainFolder(pattern) : "there is no such file.");
    }

    // Break lets earlier files finish, so the error reported is the first in the order given, on any number of threads.
    private static FileContent[] ReadAll(List<string> paths, ReadSession session)
    {
        var (files, errors) = (new FileContent[paths.Count], new ExceptionDispatchInfo?[paths.Count]);
        var oneForEachCore = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, paths.Count, oneForEachCore, (i, loop) =>
        {
            try
            {
                files[i] = ReadOne(paths[i], session);
            }
            catch (Exception error)
            {
                errors[i] = ExceptionDispatchInfo.Capture(error);
                loop.Break();
            }
        });
        Array.Find(errors, error => error is not null)?.Throw();
        return files;
    }

    private static FileContent ReadOne(string path, ReadSession session) => Guard(path, () =>
    {
        using var file = new SourceFile(path, session);
        if (NumPyReader.Matches(file))
        {
            return new NumPyReader(file, session).Read();
        }

        if (ToolFormats.Of(file) is { } format)
        {
            return ToolFormats.Read(format, file, session);
        }

        try
        {
            return ReadText(file, session);
        }
        catch (DrawFileException) when (UnreadFormats.Explain(file) is { } cause)
        {
            // Only now, since a table's first name may happen to be a signature.
            throw file.Fault(cause);
        }
    });

    private static FileContent ReadText(SourceFile source, ReadSession session)
    {
        using var file = new TextFile(source);
        var path = source.Path;
        var lines = new LineReader(file, session.Limits);
        if (PosteriorDbReader.Matches(lines.Opening))
        {
            return new PosteriorDbReader(path, lines.ReadJson().Span, session).Read();
        }

        var sample = lines.Peek();
        return sample.Count == 0
            ? throw new DrawFileException(path, null, "there are no draws: the file is empty, or holds only comments.")
            : CodaIndex.Matches(sample) ? CodaIndex.Read(lines, session.Limits)
            : CodaValues.Matches(sample, lines.Comments) ? CodaValues.Read(lines, session)
            : TableReader.Read(lines, session);
    }

    /// <summary>Turns the system's errors into those that name the file.</summary>
    public static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            var cause = error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file.",
                InvalidDataException => "the zip is damaged or cut short.",
                _ => $"the file cannot be read. {error.Message}",
            };
            throw new DrawFileException(path, null, cause, error);
        }
    }
}
