namespace McmcAssert.ReferenceModels.Papers;

internal static class Guard
{
    public static void That(bool holds, string name, string allowed)
    {
        if (!holds)
        {
            throw new ArgumentException($"{name} must be {allowed}.", name);
        }
    }
}
