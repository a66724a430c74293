using McmcAssert.ReferenceModels;

namespace McmcAssert.SuiteBenchmark;

/// <summary>A fault of the bug zoo, written as a sampler for any target, with its correct twin.</summary>
/// <param name="Name">That of the zoo's specimen.</param>
/// <param name="Sampler">Has the fault if it is given true.</param>
internal sealed record GeneralFault(string Name, Func<TestTarget, bool, Chain<double[]>> Sampler)
{
    public static IReadOnlyList<GeneralFault> All { get; } = [.. WalkFaults.All, .. AuxiliaryFaults.All];

    /// <summary>Set where the fault leaves the law right, so that only the twin's baseline can show it.</summary>
    public bool OnlyWastesWork { get; init; }

    public static GeneralFault OfStep(string name, Func<TestTarget, bool, double[], Rng, double[]> step) =>
        new(name, (target, faulty) => Chain.Create(target.Draw, (x, rng) => step(target, faulty, x, rng)));
}
