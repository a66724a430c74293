namespace McmcAssert;

/// <summary>What a verdict's error rates rest on, from strongest to weakest.</summary>
public enum Assurance
{
    /// <summary>A finite-sample theorem, with every input declared or computed exactly.</summary>
    Guaranteed,

    /// <summary>
    /// A finite-sample theorem, with some input estimated from draws and given a stated safety margin.
    /// </summary>
    Estimated,

    /// <summary>A limit theorem, such as those behind batch means and R-hat.</summary>
    Asymptotic,
}
