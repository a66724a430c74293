using System.Numerics;
using McmcAssert.Draws;
using Parquet;
using Parquet.Schema;

namespace McmcAssert.Tool.Formats;

/// <summary>Reads a Parquet table, whose columns then mean what they would in a CSV file.</summary>
internal sealed class ParquetFile
{
    private readonly string path;
    private readonly ReadSession session;
    private readonly ParquetReader reader;
    private readonly ParquetPages pages;
    private readonly long rows;

    private ParquetFile(string path, ReadSession session, Stream stream, ParquetReader reader)
    {
        (this.path, this.session, this.reader) = (path, session, reader);
        pages = new(stream, path, session);
        rows = reader.RowGroups.Sum(group => group.RowCount);
    }

    public static FileDraws Read(string path, ReadSession session)
    {
        var columns = ReadColumns(path, session).GetAwaiter().GetResult();
        return StoredTable.Read(path, columns, session) with { StoredAs = DrawFormat.Parquet };
    }

    /// <summary>The advice for a file that is sound, but written in a way that is not read.</summary>
    public static string Rewrite(string path) => UnreadFormats.WithPath(
        """Rewrite it in Python: pandas.read_parquet("FILE").to_csv("draws.csv", index=False)""", path);

    private static async Task<List<StoredColumn>> ReadColumns(string path, ReadSession session)
    {
        using var stream = new SynchronousFile(path);
        RefuseIfCutShort(stream, path);
        try
        {
            await using var reader = await ParquetReader.CreateAsync(stream);
            return await new ParquetFile(path, session, stream, reader).ReadColumns();
        }
        catch (Exception error) when (error is not (DrawFileException or OperationCanceledException))
        {
            throw new DrawFileException(
                path, null,
                $"the Parquet parser stopped with '{Excerpt.Of(error.GetBaseException().Message)}'. If other programs "
                + $"can open the file, it uses a feature that is not read. {Rewrite(path)}",
                error);
        }
    }

    private static void RefuseIfCutShort(Stream stream, string path)
    {
        Span<byte> end = stackalloc byte[4];
        stream.Seek(-end.Length, SeekOrigin.End);
        stream.ReadExactly(end);
        stream.Position = 0;
        if (!end.SequenceEqual("PAR1"u8))
        {
            throw new DrawFileException(path, null, "the Parquet file is cut short: its footer is missing.");
        }
    }

    private async Task<List<StoredColumn>> ReadColumns()
    {
        if (reader.Metadata!.Schema.Find(column => column.LogicalType?.FLOAT16 is not null) is { } half)
        {
            throw new DrawFileException(
                path, null, $"column '{Excerpt.Of(half.Name)}' is a 16-bit float, which is not read. {Rewrite(path)}");
        }

        var fields = reader.Schema.Fields;
        session.Limits.RefuseTooManyVariables(fields.Count, path);
        session.Reserve(long.CreateSaturating(Math.Min(1e15, (double)rows * fields.Count)), path, null);
        List<StoredColumn> columns = [];
        foreach (var field in fields)
        {
            // pandas stores an index without a name under this one, and leaves it without a name in CSV.
            var name = field.Name == "__index_level_0__" ? "" : field.Name;
            var values = new double[rows];
            var isNumeric = !session.Options.IsExcluded(name) && await Fill(values, Plain(field));
            columns.Add(new(name, values, IsText: !isNumeric));
        }

        return columns;
    }

    // Lists may well be draws, so leaving them out would hide a part of the run.
    private DataField Plain(Field field) => field as DataField is { IsArray: false } plain ? plain : throw Fault(
        field, "holds lists or records. Give each of their numbers a column of its own");

    /// <returns>Whether the column holds numbers.</returns>
    private async Task<bool> Fill(double[] values, DataField field)
    {
        var isText = field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>);
        var (codes, start) = (new Dictionary<string, int>(), 0);
        foreach (var group in reader.RowGroups.Where(group => group.RowCount > 0))
        {
            var part = new Part(group, field, values.AsMemory(start, (int)group.RowCount));
            pages.Check(group.GetMetadata(field)!.MetaData!, group.RowCount, field.Name);
            if ((isText ? part.Read<ReadOnlyMemory<char>>(Code) : Numbers(part)) is not { } reading)
            {
                return false;
            }

            await reading;
            start += part.Values.Length;
        }

        return !isText;

        double Code(ReadOnlyMemory<char> text)
        {
            codes.TryAdd(text.ToString(), codes.Count);
            return codes[text.ToString()];
        }
    }

    /// <summary>Null for dates, times and bytes.</summary>
    private static Task? Numbers(Part part) => Type.GetTypeCode(part.Field.ClrType) switch
    {
        TypeCode.Double => part.Read<double>(),
        TypeCode.Single => part.Read<float>(),
        TypeCode.Decimal => part.Read<decimal>(),
        TypeCode.Int64 => part.Read<long>(),
        TypeCode.Int32 => part.Read<int>(),
        TypeCode.Int16 => part.Read<short>(),
        TypeCode.SByte => part.Read<sbyte>(),
        TypeCode.UInt64 => part.Read<ulong>(),
        TypeCode.UInt32 => part.Read<uint>(),
        TypeCode.UInt16 => part.Read<ushort>(),
        TypeCode.Byte => part.Read<byte>(),
        TypeCode.Boolean => part.Read<bool>(flag => flag ? 1 : 0),
        _ => null,
    };

    private DrawFileException Fault(Field field, string cause) =>
        new(
            path, null,
            $"column '{Excerpt.Of(field.Name)}' {cause}, or leave it out with {Vocabulary.Current.Exclude}.");

    /// <summary>One column of one group of rows, and where its values go.</summary>
    private sealed record Part(ParquetRowGroupReader Group, DataField Field, Memory<double> Values)
    {
        public Task Read<T>()
            where T : struct, INumberBase<T> => Read<T>(double.CreateTruncating);

        /// <summary>A null becomes NaN. Parquet stores only the other values, and a level for each row.</summary>
        public async Task Read<T>(Func<T, double> convert)
            where T : struct
        {
            var (present, levels) = (new T[Values.Length], new int[Values.Length]);
            await Group.ReadRawAsync<T>(Field, present, levels, null);
            var values = Values.Span;
            for (int row = 0, next = 0; row < values.Length; row++)
            {
                values[row] = levels[row] == Field.MaxDefinitionLevel ? convert(present[next++]) : double.NaN;
            }
        }
    }

    /// <summary>
    /// Files are read on threads of the pool, which would starve it if they waited for other threads of it.
    /// </summary>
    private sealed class SynchronousFile(string path)
        : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
    {
        public override Task<int> ReadAsync(
            byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            Task.FromResult(Read(buffer, offset, count));

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            new(Read(buffer.Span));
    }
}
