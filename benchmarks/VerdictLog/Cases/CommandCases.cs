namespace VerdictLog;

/// <summary>A sampler in another process. It is written in awk, which starts far faster than a .NET program.</summary>
internal static class CommandCases
{
    // Uniform draws from Park and Miller's generator, since awk's own differs between its implementations.
    private const string Script = """
        BEGIN {
            draws = ENVIRON["MCMC_DRAWS"] + (fault == "long" ? 10 : fault == "short" ? -1 : 0)
            state = 1 + (fault == "unseeded" ? 0 : ENVIRON["MCMC_SEED"] % 2147483646)
            if (fault == "crash") { print "the matrix is singular" > "/dev/stderr"; exit 7 }
            if (fault == "silent") exit 0
            print (fault == "renamed" && ENVIRON["MCMC_SEED"] % 2 ? "y" : "x")
            for (i = 0; i < draws; i++) {
                state = state * 48271 % 2147483647
                printf "%.9f\n", state / 2147483647 * (fault == "wrong" ? 0.6 : 1)
            }
        }
        """;

    public static void AddTo(CaseList cases, string scratch)
    {
        File.WriteAllText(Path.Combine(scratch, "sampler.awk"), Script);
        var usual = new CommandOptions { StartIn = scratch, StartCost = 1000 };
        var x = new Statistic<double[]>("x", state => state[0]);
        foreach (var fault in new[] { "none", "wrong", "long", "short", "crash", "silent", "unseeded", "renamed" })
        {
            Add($"fault {fault}", fault, usual);
        }

        Add("retried", "crash", usual with { Retries = 1 });
        Add("unknown variable", "none", usual with { Variables = ["z"] });
        Add("short runs", "none", usual with { MaxDrawsPerRun = 1024 });
        cases.Add("EstimateWithin/command/declared", o =>
            Mcmc.EstimateWithin(0.5, Declare(Command("none", usual), 1), x.WithRange(0, 1), 0.03, Alpha, o));
        cases.Add("Converged/command/right", o => Mcmc.Converged(Command("none", usual), x, 1000, o));
        foreach (var fault in new[] { "none", "wrong" })
        {
            cases.Add($"Targets/command/fault {fault}", o =>
                Mcmc.Targets(LogUniform, Command(fault, usual), 0.15, Alpha, o));
        }

        void Add(string name, string fault, CommandOptions options) => cases.Add($"EstimateWithin/command/{name}", o =>
            Mcmc.EstimateWithin(0.5, Command(fault, options), x, 0.05, Alpha, o));
    }

    private static double LogUniform(double[] state) => state[0] is >= 0 and <= 1 ? 0 : double.NegativeInfinity;

    private static Chain<double[]> Command(string fault, CommandOptions options) =>
        Chain.FromCommand(["awk", "-v", $"fault={fault}", "-f", "sampler.awk"], warmUp: 10, options);
}
