using System.Text;

namespace McmcAssert.Tests.Draws;

/// <summary>Each format, with names beyond ASCII, saved with every encoding and line end.</summary>
public class EncodingTests : Scratch
{
    private static readonly Encoding[] Unicode =
    [
        new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32,
    ];

    private static readonly Encoding[] Unmarked = [Encoding.Latin1, new UnicodeEncoding(false, byteOrderMark: false)];

    // The second text is that of a file beside the first.
    public static TheoryData<string, string, string, string?, string?> Samples => new()
    {
        { "größe", "t.csv", "b,größe\n0.5,1\n0.7,2\n", null, null },
        { "größe", "t.tsv", "b\tgröße\n0.5\t1\n0.7\t2\n", null, null },
        { "größe", "t.ssv", "b;größe\n0,5;1\n0,7;2\n", null, null },
        { "b", "labels.csv", "chain,b\nä,1\nä,2\nö,3\nö,4\n", null, null },
        { "größe", "c.txt", "# weight minuslogpost größe\n1 0.5 1\n1 0.7 2\n", null, null },
        { "größe", "p.json", "[\n{\"größe\": [1, 2]}\n]\n", null, null },
        { "größe", "a.out", "1 1\n2 2\n", "a.ind", "größe 1 2\n" },
        { "größe", "g_1.txt", "1 0.5 1\n1 0.7 2\n", "g.paramnames", "größe label\n" },
    };

    [Theory]
    [MemberData(nameof(Samples))]
    public void Sample_KeepsItsDraws_OrAsksForUtf8(
        string variable, string name, string text, string? otherName, string? otherText)
    {
        foreach (var lineEnd in new[] { "\n", "\r\n", "\r" })
        {
            Assert.All(Unicode, encoding => Assert.Equal([1, 2], Read(encoding, lineEnd)[variable].Values[0]));
            Assert.All(Unmarked, encoding => Assert.Contains(
                "as UTF-8", Assert.Throws<DrawFileException>(() => Read(encoding, lineEnd)).Message));
        }

        DrawSet Read(Encoding encoding, string lineEnd)
        {
            if (otherText is not null)
            {
                File.WriteAllText(PathOf(otherName!), otherText.ReplaceLineEndings(lineEnd), encoding);
            }

            File.WriteAllText(PathOf(name), text.ReplaceLineEndings(lineEnd), encoding);
            return DrawSet.Read(PathOf(name));
        }
    }
}
