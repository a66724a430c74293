using System.Text;
using System.Text.Json;
using McmcAssert.Tool.Worker;
using McmcAssert.Tool.Worker.Serving;

namespace McmcAssert.Tests.Run;

/// <summary>The protocol's side of the tool, against a script. The Python package's tests have real samplers.</summary>
public class ServeTests
{
    private const string Mean = "@mcmc hello 1\n@mcmc check "
        + """{"check": "EstimateWithin", "sampler": {"steps": true}, "statistics": ["f"], """
        + """ "expected": 0, "tol": 1, "alpha": 0.01}""" + "\n";

    // Any eight bytes are a number, and these are a finite one.
    private const string Started = Mean + "@mcmc table 1 1 1\n00000000@mcmc table 2 1 1\n00000000";
    private const string Replayed = "@mcmc table 4 1 1\n00000000";
    private const string Raised = """0 0 {"error": "KeyError: 'mu'"}""";

    [Theory]
    [InlineData($"@mcmc table 3 {Raised}\n{Replayed}@mcmc table 5 {Raised}", "raised an exception at step 1")]
    [InlineData("@mcmc failed 3 step returned None.", "assert_estimate_within failed: step returned None.")]
    public void FaultOfTheSampler_FailsTheCheck(string answer, string says)
    {
        var (code, sent) = Serve($"{Started}{answer}\n");

        Assert.Equal((1, "step 3 1 16"), (code, sent[2]));
        Assert.Contains(says, MessageOf(sent[^1], "verdict"));
    }

    [Theory]
    [InlineData("", "closed its output")]
    [InlineData("@mcmc table 4 1 2\n", "in place of '@mcmc table 3 ROWS COLUMNS'")]
    [InlineData("@mcmc table 3 1 5\n", "wrong size")]
    [InlineData("@mcmc table 3 0 2\n", "wrong size")]
    [InlineData("@mcmc table 3 1 2\n0000", "in the middle of a table")]
    [InlineData("@mcmc table 3 1 2 {\n", "JSON")]
    public void BreachOfTheProtocol_IsNoVerdict(string answer, string says)
    {
        var (code, sent) = Serve(Started + answer);

        Assert.Equal(2, code);
        Assert.Contains(says, MessageOf(sent[^1], "refused"));
    }

    [Fact]
    public void OtherVersion_IsRefused() =>
        Assert.Contains("version '2'", Assert.Throws<InvalidDataException>(() => Serve("@mcmc hello 2\n")).Message);

    [Fact]
    public void Message_IsFoundWhereverThePipeCutsIt()
    {
        var reader = new MessageReader(
            new ByteByByte("50% @m@@mcmc done 1\r\n@mcmc don"u8.ToArray()), longestLine: 100);

        Assert.Equal(new("done", "1"), reader.Next());
        Assert.Null(reader.Next());
        Assert.Equal("50% @m@", reader.Printed);
    }

    private static (int Code, string[] Sent) Serve(string script)
    {
        using MemoryStream input = new(Encoding.UTF8.GetBytes(script)), output = new();
        var code = ServedCheck.Run(new(input, output));
        return (code, Encoding.UTF8.GetString(output.ToArray()).TrimEnd().Split('\n'));
    }

    private static string MessageOf(string line, string verb)
    {
        var last = Message.Parse(line);
        Assert.Equal(verb, last.Verb);
        return JsonSerializer.Deserialize<JsonElement>(last.Rest).GetProperty("message").GetString()!;
    }

    private sealed class ByteByByte(byte[] bytes) : MemoryStream(bytes)
    {
        public override int Read(Span<byte> buffer) => base.Read(buffer[..1]);
    }
}
