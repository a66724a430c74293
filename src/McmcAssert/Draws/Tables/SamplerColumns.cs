namespace McmcAssert.Draws;

/// <summary>
/// Tells a sampler's bookkeeping from the model's variables. A model may have a <c>step_size</c> or an <c>energy</c> of
/// its own, so a name counts only beside others that show which program wrote the table.
/// </summary>
internal static class SamplerColumns
{
    /// <param name="Telltale">Names that hardly any model would use.</param>
    /// <param name="Tuning">Names that confirm a telltale one.</param>
    /// <param name="Common">Names that prove nothing, and are set apart once the program is known.</param>
    private sealed record Dialect(string Program, string[] Telltale, string[] Tuning, string[] Common)
    {
        private readonly HashSet<string> all = [.. Telltale.Concat(Tuning).Concat(Common).Select(VariableNames.Plain)];

        public bool Wrote(HashSet<string> names)
        {
            var plain = names.Select(VariableNames.Plain).ToHashSet();
            return Telltale.Any(Has) && Telltale.Concat(Tuning).Count(Has) >= 2;

            bool Has(string name) => plain.Contains(VariableNames.Plain(name));
        }

        public bool Owns(string name) => all.Contains(VariableNames.Plain(name));
    }

    private static readonly Dialect[] Dialects =
    [
        new(
            "Turing",
            [
                "is_accept", "numerical_error", "nom_step_size", "hamiltonian_energy", "hamiltonian_energy_error",
                "max_hamiltonian_energy_error",
            ],
            ["step_size", "n_steps", "acceptance_rate", "tree_depth", "is_adapt"],
            ["lp", "log_density", "logprior", "loglikelihood", "logjoint"]),
        new(
            "ArviZ or NumPyro",
            [
                "diverging", "step_size_bar", "max_energy_error", "perf_counter_diff", "perf_counter_start",
                "process_time_diff", "accept_prob", "mean_accept_prob", "adapt_state.step_size",
                "reached_max_treedepth", "index_in_trajectory",
            ],
            [
                "step_size", "n_steps", "num_steps", "acceptance_rate", "tree_depth", "energy_error",
                "potential_energy", "lp",
            ],
            ["energy", "largest_eigval", "smallest_eigval"]),

        // As they are once a program that tidies names has cut off their underscores.
        new("Stan", ["accept_stat", "n_leapfrog"], ["stepsize", "treedepth", "divergent"], ["lp", "energy"]),
    ];

    // The keywords of thermo_style that tell time.
    private static readonly string[] LammpsClocks =
        ["Time", "Elapsed", "Elaplong", "Dt", "CPU", "T/CPU", "S/CPU", "CPULeft"];

    public static FileDraws SetApart(FileDraws file, string[] header, DrawReadOptions options)
    {
        if (Writer(file, header) is not var (program, owns))
        {
            return file;
        }

        var own = file.Model.Select(column => column.Name).Where(name => owns(name) && !options.IsVariable(name))
            .ToList();
        if (own.Count > 0)
        {
            var columns = file.Columns.Select(column => own.Contains(column.Name) ? column.AsSamplers() : column);
            file = (file with { Columns = [.. columns] })
                .Noting($"set apart as the bookkeeping of {program}: {VariableNames.List(own)}.");
        }

        return IsPhyloBayes(header) ? file.NotingUnmarkedBurnIn("PhyloBayes", options)
            : file.Format == DrawFormat.GetDist ? file.NotingUnmarkedBurnIn(GetDistColumns.Writer(header), options)
            : file;
    }

    /// <summary>
    /// Its traces start with a counter, the time of a cycle, and a count or share of the moves on the tree.
    /// </summary>
    public static bool IsPhyloBayes(string[] header) =>
        header is [_, "time", "topo", "loglik", ..] or [_, "#treegen", "time", "loglik", ..];

    private static (string Program, Func<string, bool> Owns)? Writer(FileDraws file, string[] header)
    {
        var names = file.Columns.Select(column => column.Name).ToHashSet();
        if (file.Format == DrawFormat.GetDist)
        {
            return ("the sampler", name => GetDistColumns.IsBookkeeping(name, header));
        }

        // Stan, and ArviZ with its groups, mark their own columns, so the rest are the model's.
        var marksItsOwn = names.Any(name => name.EndsWith("__", StringComparison.Ordinal))
            || header.Any(ArviZNames.HasGroup);
        return file.Format != DrawFormat.Table || marksItsOwn ? null
            : IsPhyloBayes(header) ? ("PhyloBayes", name => name is "time" or "topo" or "#treegen")
            : header[0] is "Step" or "TimeStep" && LammpsClocks.Any(names.Contains) ? ("LAMMPS", LammpsClocks.Contains)
            : Array.Find(Dialects, dialect => dialect.Wrote(names)) is { } found ? (found.Program, found.Owns)
            : null;
    }
}
