namespace McmcAssert.Tests.Integration;

/// <summary>How a command ended. Its assertions show the whole output when they fail.</summary>
internal sealed record CommandResult(int ExitCode, string Output)
{
    public CommandResult Succeeded() => Expect(ExitCode == 0, "success");

    public CommandResult Failed() => Expect(ExitCode != 0, "failure");

    public CommandResult Says(string text) => Expect(Output.Contains(text, StringComparison.Ordinal), $"'{text}'");

    public CommandResult DoesNotSay(string text) => Expect(!Output.Contains(text, StringComparison.Ordinal), $"no '{text}'");

    private CommandResult Expect(bool holds, string expected)
    {
        Assert.True(holds, $"Expected {expected}, but the command ended with {ExitCode} and wrote:\n{Output}");
        return this;
    }
}
