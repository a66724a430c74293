using McmcAssert.Draws;
using PureHDF;

namespace McmcAssert.Tool.Formats;

/// <summary>
/// Reads emcee's HDF backend: a group whose <c>chain</c> is indexed by step, walker and parameter, and whose
/// <c>log_prob</c> by the first two.
/// </summary>
internal static class EmceeReader
{
    private const int StepAxis = 0, WalkerAxis = 1;

    /// <summary>The backend's group. It is named mcmc unless the user chose otherwise.</summary>
    public static IH5Group? Find(List<IH5Group> groups, string path) =>
        groups.FindAll(IsBackend) switch
        {
            [] => null,
            [var only] => only,
            var runs => throw new DrawFileException(
                path, null,
                $"the file holds several emcee runs: {VariableNames.List(runs.ConvertAll(run => run.Name))}. Save each "
                + "to a file of its own."),
        };

    public static FileDraws Read(IH5Group backend, Hdf5Arrays arrays)
    {
        var chain = backend.Dataset("chain");
        if (chain.Space.Dimensions is not [var room, var walkers, _] || !Hdf5Arrays.IsNumeric(chain.Type)
            || Hdf5Arrays.Number(backend, "iteration") is not (>= 0 and var taken) || taken > room)
        {
            throw arrays.Fault("emcee's chain must hold numbers by step, walker and parameter, for every step taken.");
        }

        // emcee makes room for the whole run at its start, so a run that was killed ends in zeros.
        var steps = (ulong)taken;
        var parameters = arrays.Elements(chain, WalkerAxis, StepAxis, steps);
        var columns = parameters.Select((chains, i) => new DrawColumn($"x[{i}]", chains)).ToList();
        if (backend.LinkExists("log_prob") && backend.Dataset("log_prob") is var density
            && density.Space.Dimensions.SequenceEqual([room, walkers]))
        {
            columns.Add(new("log_prob", arrays.Elements(density, WalkerAxis, StepAxis, steps)[0], ColumnKind.Sampler));
        }

        string?[] notes =
        [
            steps < room
                ? $"the run is unfinished, with {Text.Count((long)steps)} of its {Counted.Of((long)room, "step")}."
                : null,
            backend.LinkExists("blobs") ? "left out the blobs." : null,
        ];
        var draws = new FileDraws(arrays.Path, DrawFormat.Emcee, columns, [.. notes.OfType<string>()]);
        return draws.NotingUnmarkedBurnIn("emcee", arrays.Options) with { AreWalkers = true };
    }

    private static bool IsBackend(IH5Group group) =>
        group.AttributeExists("nwalkers") && group.AttributeExists("iteration") && group.LinkExists("chain");
}
