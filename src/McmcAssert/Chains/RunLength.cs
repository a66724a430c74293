namespace McmcAssert;

/// <summary>The length of a run as the user ships it: the draws that count, and those that are dropped first.</summary>
internal sealed record RunLength(int Draws, int BurnIn)
{
    public long Total => (long)Draws + BurnIn;
}
