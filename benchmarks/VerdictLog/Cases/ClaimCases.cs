namespace VerdictLog;

/// <summary>The checks that are built on means, each on every kind of live sampler.</summary>
internal static class ClaimCases
{
    public static void AddTo(CaseList cases)
    {
        foreach (var (name, mean) in new[] { ("right", 0), ("wrong", 0.6) })
        {
            var chain = Normal(mean: mean);
            AddScalar(cases, $"steps/{name}", chain);
            AddScalar(cases, $"steps/declared, {name}", Declare(chain, 0.5));
            AddScalar(cases, $"stateful/{name}", Stateful(chain));
            AddScalar(cases, $"runs/{name}", Runs(chain, warmUp: 100));

            var pair = Independent<double[]>(rng => [rng.NextGaussian(), mean + 2 * rng.NextGaussian()]);
            AddVector(cases, $"steps/vector, {name}", pair.WithCoordinateNames("a", "b"));
            AddVector(cases, $"runs/vector, {name}", Runs(pair));
        }

        AddQuantiles(cases);
        AddComparisons(cases);
        AddVector(cases, "steps/too few coordinates", Independent<double[]>(rng => [rng.NextGaussian()]));
        cases.Add("MomentsWithin/steps/small budget", 30_000, o => Mcmc.MomentsWithin(0, 1, Normal(), 0.01, Alpha, o));
        cases.Add("EstimatesWithin/steps/small budget", 30_000, o =>
            Mcmc.EstimatesWithin([new(0, X, 0.01), new(1, Square, 0.02)], Normal(), Alpha, o));
        cases.AddFixedAndEarly("DistributionWithin/steps/atoms", o => Mcmc.DistributionWithin(
            x => Math.Clamp((Math.Floor(x) + 1) / 6, 0, 1), Independent(rng => rng.Next(6)), x => x, 0.04, Alpha, o));
    }

    private static void AddScalar(CaseList cases, string name, Chain<double> chain)
    {
        cases.AddFixedAndEarly($"MeanAbove/{name}", o => Mcmc.MeanAbove(0.5, chain, x => x < 0, 0.05, Alpha, o));
        cases.AddFixedAndEarly($"MeanBelow/{name}", o => Mcmc.MeanBelow(0, chain, X.WithVariance(1), 0.1, Alpha, o));
        cases.AddFixedAndEarly($"MomentsWithin/{name}", o => Mcmc.MomentsWithin(0, 1, chain, 0.15, Alpha, o));
        cases.AddFixedAndEarly($"QuantileWithin/{name}", o => Mcmc.QuantileWithin(0.52, chain, X, 0.7, 0.2, Alpha, o));
        cases.AddFixedAndEarly($"SameMean/{name}", o =>
            Mcmc.SameMean(Declare(Normal(), 0.5), chain, X.WithVariance(1), 0.15, Alpha, o));
        cases.AddFixedAndEarly($"DistributionWithin/{name}", o =>
            Mcmc.DistributionWithin(NormalCdf, chain, X, 0.06, Alpha, o, gridPoints: 9));
        cases.AddFixedAndEarly($"EstimatesWithin/{name}", o =>
            Mcmc.EstimatesWithin([new(1, Square, 0.15), new(0.5, Positive, 0.05)], chain, Alpha, o));
    }

    private static void AddVector(CaseList cases, string name, Chain<double[]> chain) =>
        cases.AddFixedAndEarly($"MomentsWithin/{name}", o =>
            Mcmc.MomentsWithin([0, 0], new double[,] { { 1, 0 }, { 0, 4 } }, chain, 0.12, Alpha, o));

    private static void AddQuantiles(CaseList cases)
    {
        var declared = Declare(Normal(), 0.5);
        cases.AddRequiringGuarantee("QuantileWithin/steps/margin", o =>
            Mcmc.QuantileWithin(0, declared, X, 0.5, 0.2, Alpha, o, probabilityMargin: 0.05));
        cases.AddRequiringGuarantee("QuantileWithin/steps/no margin", o =>
            Mcmc.QuantileWithin(0, declared, X, 0.5, 0.2, Alpha, o));
        cases.Add("QuantileWithin/steps/too low", o => Mcmc.QuantileWithin(1, Normal(), X, 0.5, 0.2, Alpha, o));
        cases.Add("QuantileWithin/steps/tail", o => Mcmc.QuantileWithin(2.33, Normal(), X, 0.99, 0.2, Alpha, o));
        cases.Add("QuantileWithin/steps/at a step", 200_000, o =>
            Mcmc.QuantileWithin(0, Coin(1), X, 0.5, 0.1, Alpha, o));
        cases.Add("QuantileWithin/steps/on an atom", o => Mcmc.QuantileWithin(0, Coin(1), X, 0.3, 0.1, Alpha, o));
    }

    private static void AddComparisons(CaseList cases)
    {
        cases.Add("SameMean/steps/both estimated", o => Mcmc.SameMean(Normal(0.8), Normal(), X, 0.15, Alpha, o));
        cases.Add("SameMean/steps/before stuck", 100_000, o => Mcmc.SameMean(Stuck(), Normal(), X, 0.2, Alpha, o));
        cases.Add("SameMean/steps/after split", 100_000, o => Mcmc.SameMean(Normal(), TwoModes(), X, 0.2, Alpha, o));
        cases.Add("SameMean/steps/small budget", 50_000, o => Mcmc.SameMean(Normal(), Normal(), X, 0.01, Alpha, o));
        cases.Add("SameMean/steps/false gap", o =>
            Mcmc.SameMean(Declare(Coin(0.5), 0.5), Declare(Coin(0.02), 0.5), Positive, 0.05, Alpha, o));
        cases.AddRequiringGuarantee("SameMean/steps/estimated", o =>
            Mcmc.SameMean(Normal(), Normal(), X, 0.2, Alpha, o));
    }
}
