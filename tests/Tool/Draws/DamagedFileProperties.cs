using System.Globalization;
using System.IO.Compression;
using System.Text;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace McmcAssert.Tests.Draws;

public class DamagedFileProperties : Scratch
{
    private static readonly byte[][] Files =
    [
        .. new[]
        {
            Fixtures.Table, Fixtures.Stan, Fixtures.CodaIndex, Fixtures.CodaChain, Fixtures.MrBayes, Fixtures.PosteriorDb, Fixtures.Beast(0, 1, 2, 3, 4),
            "\"\";\"iter\";\"warmup\";\"b[1,2]\";\"t\"\r\n\"1\";1;1;0,5;\"a\"\r\n\"2\";2;0;1,5;\"b\"\r\n",
        }.Select(Encoding.UTF8.GetBytes),
        Zipped(Fixtures.PosteriorDb),
    ];

    private static readonly byte[][] Splinters =
    [
        .. "\"|\"\"|,|;|\t| |\n|\r|#|\0|[|]|{|}|-|.|e|1e999|99999999999|0|nan|NA|__|chain|state|\uFEFF|\u001b[2J|\\ud800|# thin = 0\n|# Adaptation terminated\n"
            .Split('|').Select(Encoding.UTF8.GetBytes),
        [0xFF, 0xFE],
        [0x1F, 0x8B],
    ];

    [Property(MaxTest = 2000, Replay = "11,7")]
    public Property Read_DamagedFile_GivesDrawsOrNamesTheFile()
    {
        var edit =
            from place in Gen.Choose(0, 1 << 20)
            from length in Gen.Choose(0, 40)
            from kind in Gen.Choose(-4, Splinters.Length - 1)
            select (place, length, kind);
        var cases = Gen.Zip(Gen.Choose(0, Files.Length - 1), Gen.Choose(1, 5).SelectMany(edit.ArrayOf), (file, edits) => (File: file, Edits: edits));
        Write(Fixtures.CodaIndex, "a.ind");
        Write(Fixtures.CodaChain, "b.out");
        return Prop.ForAll(cases.ToArbitrary(), damage =>
        {
            // Each half of a CODA pair is named so that it finds the other.
            var path = Write(damage.Edits.Aggregate(Files[damage.File], Damage), damage.File == 2 ? "b.ind" : "a.out");
            var reading = Task.Run(() => Record.Exception(() => Assert.All(DrawSet.Read(path).Variables, variable => Assert.All(variable.Chains, chain => Assert.False(chain.IsEmpty)))));
            Assert.True(reading.Wait(TimeSpan.FromMinutes(1)), "The reader hangs.");
            if (reading.Result is { } error)
            {
                Assert.True(error is DrawFileException, error.ToString());
                Assert.StartsWith(Folder, error.Message);
                Assert.DoesNotContain(error.Message, char.IsControl);
            }
        });
    }

    [Property(MaxTest = 150, Replay = "3,5")]
    public Property Read_AnyNumbers_ComeBackExactly()
    {
        var tables = ArbMap.Default.GeneratorFor<double>().ArrayOf(3).NonEmptyListOf();
        return Prop.ForAll(tables.ToArbitrary(), Gen.Elements(',', ';', '\t', ' ').ToArbitrary(), (rows, separator) =>
        {
            var lines = rows.Select(row => string.Join(separator, row.Select(value => value.ToString(CultureInfo.InvariantCulture))) + "\n");
            var draws = Read($"a{separator}b{separator}c\n{string.Concat(lines)}");
            Assert.All([0, 1, 2], column => AssertDraws(draws.Variables[column], [.. rows.Select(row => row[column])]));
        });
    }

    private static byte[] Damage(byte[] bytes, (int Place, int Length, int Kind) edit)
    {
        var start = edit.Place % (bytes.Length + 1);
        var end = Math.Min(bytes.Length, start + edit.Length);
        return edit.Kind switch
        {
            -4 => bytes[..start],
            -3 or -2 => [.. bytes[..start], .. bytes[end..]],
            -1 => [.. bytes[..end], .. bytes[start..]],
            _ => [.. bytes[..start], .. Splinters[edit.Kind], .. bytes[Math.Min(end, start + edit.Length % 3)..]],
        };
    }

    private static byte[] Zipped(string text)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            var entry = zip.CreateEntry("draws.json");
            entry.LastWriteTime = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
            using var stream = entry.Open();
            stream.Write(Encoding.UTF8.GetBytes(text));
        }

        return bytes.ToArray();
    }
}
