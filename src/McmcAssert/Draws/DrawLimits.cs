namespace McmcAssert.Draws;

/// <summary>The most that a reader accepts. docs/draw-files.md states these.</summary>
internal sealed record DrawLimits
{
    /// <summary>Of one file, on disk and again once unpacked.</summary>
    public long FileBytes { get; init; } = 16_000_000_000;

    /// <summary>Lower, because JSON is parsed in memory.</summary>
    public int JsonLength { get; init; } = 500_000_000;

    public int LineLength { get; init; } = 32_000_000;

    public int Columns { get; init; } = 1_000_000;

    public int Chains { get; init; } = 10_000;

    /// <summary>In all files together.</summary>
    public long Values { get; init; } = 500_000_000;

    public void RefuseTooManyVariables(long count, string path)
    {
        if (count > Columns)
        {
            throw new DrawFileException(
                path, null, $"there are more than the limit of {Text.Count(Columns)} variables.");
        }
    }

    public void RefuseTooManyChains(long count, string path)
    {
        if (count > Chains)
        {
            throw new DrawFileException(path, null, $"there are more than the limit of {Text.Count(Chains)} chains.");
        }
    }
}
