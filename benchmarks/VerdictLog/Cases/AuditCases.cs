namespace VerdictLog;

/// <summary>False declarations, with and without room in the budget for fresh chains that test them.</summary>
internal static class AuditCases
{
    public static void AddTo(CaseList cases)
    {
        var (normal, independent) = (Declare(Normal(), 0.5), Declare(Normal(0), 1));
        var spiked = Declare(Independent(rng => rng.NextDouble() < 1e-3 ? 1e9 : rng.NextGaussian()), 1);
        var logNormal = Declare(Independent(rng => Math.Exp(2 * rng.NextGaussian())), 1);
        Add("false gap, event", Declare(Coin(0.02), 0.5), Positive, 0.5, 0.03);
        Add("slightly false gap", Declare(Coin(0.3), 0.5), Positive, 0.5, 0.02);
        Add("false gap, variance", Declare(Normal(0.95), 0.5), X.WithVariance(1), 0, 0.05);
        Add("false gap, estimated variance", Declare(Normal(0.99), 0.9), X, 0, 0.1);
        Add("false mixing time", Coin(0.01).WithMixingTime(1), Positive, 0.5, 0.05);
        Add("false variance", normal, X.WithVariance(0.1), 0, 0.03);
        Add("slightly false variance", independent, X.WithVariance(0.65), 0, 0.05);
        Add("false variance, wrong mean", normal, X.WithVariance(0.1), 1, 0.03);
        Add("false run variance", Normal(0.8).StartsStationary(), X.WithRunVariance(1), 0, 0.03);
        Add("false asymptotic variance", normal, X.WithVariance(1).WithAsymptoticVariance(0.3), 0, 0.02);
        Add("huge value", spiked, X.WithVariance(1), 0, 0.03);
        Add("declared but stuck", Declare(Stuck(), 0.5), Positive, 0.5, 0.1);
        Add("declared but seldom moves", Declare(Coin(0.5, 1e-4), 0.5), Positive, 0, 0.2);
        var chaos = Chain.Create(_ => 0.3, (x, _) => 3.99 * x * (1 - x));
        Add("declared but identical", Declare(chaos, 0.5), X.WithRange(0, 1), 0.5, 0.02);

        var variance = Math.Exp(4) * (Math.Exp(4) - 1);
        cases.AddSeeds("EstimateWithin/steps/heavy tail, half its variance", 8, o =>
            Mcmc.EstimateWithin(Math.Exp(2), logNormal, X.WithVariance(variance / 2), 5, Alpha, o));
        cases.Add("QuantileWithin/steps/false gap", o =>
            Mcmc.QuantileWithin(0, Declare(Normal(0.98), 0.5), X, 0.5, 0.2, Alpha, o, probabilityMargin: 0.05));
        cases.Add("EstimateWithin/steps/ignores its Rng", o =>
        {
            var own = new Rng(1);
            return Mcmc.EstimateWithin(0, Independent(_ => own.NextGaussian()), X, 0.1, Alpha, o);
        });

        void Add(string name, Chain<double> chain, Statistic<double> f, double mean, double tol)
        {
            cases.AddFixedAndEarly($"EstimateWithin/steps/{name}", o =>
                Mcmc.EstimateWithin(mean, chain, f, tol, Alpha, o));
            cases.Add($"EstimateWithin/steps/{name}, no room to audit", o =>
            {
                var planned = Mcmc.PlanEstimateWithin(mean, chain, f, tol, Alpha, o).TotalSteps;
                return Mcmc.EstimateWithin(mean, chain, f, tol, Alpha, o with { MaxSteps = planned });
            });
        }
    }
}
