namespace VerdictLog;

/// <summary>Comparisons with a baseline. Each case records its own first, so that it can run alone.</summary>
internal static class BaselineCases
{
    private delegate Verdict Check(McmcOptions options, BaselineOptions baseline);

    public static void AddTo(CaseList cases, string scratch)
    {
        var (usual, recorded) = (Live(Normal()), Recorded(Normal()));
        var costed = Live(Normal().WithCost("gradients", _ => 1));
        var declared = Live(Declare(Normal(), 0.5), [X.WithVariance(1)]);
        Add("steps/missing", null, usual);
        Add("steps/first accepted", null, Accepting(usual));
        Add("steps/same", usual, usual);
        Add("steps/shifted", usual, Live(Normal(mean: 1)));
        Add("steps/shift accepted", usual, Accepting(Live(Normal(mean: 1))));
        Add("steps/slower", usual, Live(Normal(0.9)));
        Add("steps/other statistic", usual, Live(Normal(), [Positive]));
        Add("steps/tighter tol", usual, Live(Normal(), tol: 0.2));
        Add("steps/cost added", usual, costed);
        Add("steps/cost accepted", usual, Accepting(costed));
        Add("steps/cost removed", costed, usual);
        Add("steps/costlier", costed, Live(Normal().WithCost("gradients", _ => 5)));
        Add("steps/no cost", null, Live(Normal().WithCost("gradients", _ => 0)));
        Add("steps/means alone", MeansAlone(declared), MeansAlone(declared));
        Add("steps/weaker baseline", MeansAlone(usual), MeansAlone(declared));
        Add("steps/small budget", usual, (o, baseline) => usual(o with { MaxSteps = 8000 }, baseline));
        Add("steps/guarantee required", usual, (o, baseline) => usual(o with { RequireGuarantee = true }, baseline));
        Add("runs/same", usual, Live(Runs(Normal())));
        Add("recorded/same", recorded, recorded);
        Add("recorded/shifted", recorded, Recorded(Normal(mean: 1)));
        Add("recorded/slower", recorded, Recorded(Normal(0.85)));
        Add("recorded/near the slowdown limit", recorded, Recorded(Normal(0.72)));
        Add("recorded/too few", recorded, Recorded(Normal(), length: 200));

        void Add(string name, Check? before, Check after) => cases.AddFixedAndEarly($"MatchesBaseline/{name}", o =>
        {
            var baseline = new BaselineOptions { Path = Path.Combine(scratch, $"{o.Seed}.mcmc.json") };
            before?.Invoke(o with { Seed = 1 }, baseline with { Accept = true }).EnsurePassed();
            return after(o, baseline);
        });
    }

    private static Check Live(Chain<double> chain, Statistic<double>[]? statistics = null, double tol = 0.3) =>
        (options, baseline) => Mcmc.MatchesBaseline(chain, statistics ?? [X], tol, 0.01, options, baseline);

    private static Check Recorded(Chain<double> chain, int length = 5000) => (options, baseline) =>
    {
        var draws = Record(chain, length, seed: (int)options.Seed!.Value);
        return Mcmc.MatchesBaseline([draws], 0.3, 0.01, options, baseline, RecordedMethod.Asymptotic);
    };

    private static Check Accepting(Check check) =>
        (options, baseline) => check(options, baseline with { Accept = true });

    private static Check MeansAlone(Check check) =>
        (options, baseline) => check(options, baseline with { MaxSlowdown = double.PositiveInfinity });
}
