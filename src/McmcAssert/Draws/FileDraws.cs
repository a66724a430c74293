namespace McmcAssert.Draws;

/// <summary>What one file turned out to hold.</summary>
internal abstract record FileContent(string Path);

/// <summary>The draws of one file, without the warm-up that it marks.</summary>
/// <param name="Notes">Sentences that continue "file: ".</param>
internal sealed record FileDraws(string Path, DrawFormat Format, IReadOnlyList<(string Name, double[][] Chains)> Columns, IReadOnlyList<string> Notes)
    : FileContent(Path);
