namespace McmcAssert.Tool;

internal static class ExitCode
{
    public const int Passed = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Inconclusive = 3;

    public static int Of(Outcome outcome) => outcome switch
    {
        Outcome.Passed => Passed,
        Outcome.Failed => Failed,
        _ => Inconclusive,
    };
}
