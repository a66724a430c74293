using System.Text;

namespace McmcAssert.Tests.Draws;

public class UnreadFormatTests : Scratch
{
    [Theory]
    [InlineData("table.feather", "a Feather or Arrow file. Export it in Python: pandas.read_feather(")]
    [InlineData("draws.rds", "an R data file (.rds). Export it in R: write.csv(")]
    public void RealFile_IsNamedWithItsExport(string file, string words) =>
        ToolRun.Of("summary", Fixtures.File(file)).Exits(2, words);

    [Theory]
    [InlineData("CDF\u0001\0\0\0\0", "nccopy -k nc4")]
    [InlineData("BZh91AY&SY\0\u0001", "bzip2 -dc")]
    [InlineData("\u0080\u0004\u0095\0", "a pickle")]
    [InlineData("#NEXUS\nBegin trees;\ntree a = (1,2);\nEnd;\n", "parameter log")]
    [InlineData("LAMMPS (2 Aug 2023)\nunits lj\n  Step Temp\n 0 1.4\n 100 0.7\nLoop time of 1.2 on 1 procs\n", "awk '")]
    public void Signature_IsNamedWithItsExport(string start, string words) =>
        ToolRun.Of("summary", Write(Encoding.Latin1.GetBytes(start))).Exits(2, words);

    [Theory]
    [InlineData("zarr.json")]
    [InlineData(".zgroup")]
    public void ZarrFolder_IsNamedWithItsExport(string marker)
    {
        Write("{}", marker);
        ToolRun.Of("summary", Folder).Exits(2, "a Zarr store. Export it in Python: xarray.open_datatree(");
    }

    [Fact]
    public void PathThatNeedsQuoting_StaysOutOfTheLine() =>
        ToolRun.Of("summary", Write("BZh91AY&SY\0", "a;b")).Exits(2, "bzip2 -dc FILE");

    [Theory]
    [InlineData("PAR1")]
    [InlineData("ARROW1")]
    public void ColumnNamedLikeASignature_IsRead(string name) =>
        AssertDraws(Read($"{name},b\n1,2\n3,4\n")[name], [1, 3]);
}
