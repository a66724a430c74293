using System.Text.Json;
using McmcAssert.Tool;
using McmcAssert.Tool.Output;

namespace McmcAssert.Tests;

/// <summary>One run of the tool, from its arguments to its output and exit code.</summary>
internal sealed record ToolRun(int Code, string Output, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    public static ToolRun Of(params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        return new(Cli.Run(args, new Terminal(output, error)), output.ToString(), error.ToString());
    }

    /// <summary>Only bad input writes to standard error, and then one line and nothing else.</summary>
    public ToolRun Exits(int code, string says = "")
    {
        Assert.True(Code == code, $"Expected exit code {code}, but got {Code} with:\n{Output}{Error}");
        Assert.Empty(code == 2 ? Output : Error);
        if (code == 2)
        {
            Assert.Matches(@"\Amcmc-assert: (?!internal error)[^\n]+\n\z", Error);
        }

        Assert.True((Output + Error).Contains(says, StringComparison.Ordinal), $"Expected '{says}' in:\n{Output}{Error}");
        return this;
    }
}
