namespace VerdictLog;

/// <summary>Checks of recorded draws, by both methods.</summary>
internal static class RecordedCases
{
    public static void AddTo(CaseList cases, string scratch)
    {
        AddFile(cases, Path.Combine(scratch, "interleaved.csv"));
        var (good, other, shifted) = (Record(Normal()), Record(Normal(), seed: 2), Record(Normal(mean: 1), seed: 3));
        var declared = good.Reversible().WithSpectralGap(0.5).StartsStationary();
        var chains = Draws(Normal());
        var samples = new Dictionary<string, RecordedDraws>
        {
            ["right"] = good,
            ["wrong"] = shifted,
            ["one chain"] = Record(Normal(), 8000, chains: 1),
            ["many short chains"] = Record(Normal(), 30, chains: 200),
            ["short chains that stay put"] = Record(Normal(0.999), 30, chains: 200),
            ["short chains that drift"] = Record(Metropolis(LogNormal, 2.4, _ => 8), 30, chains: 200),
            ["chains disagree"] = new("x", chains.Select((chain, i) => Array.ConvertAll(chain, x => x + 0.15 * i))),
            ["not converged"] = Record(TwoModes(), 500, chains: 8),
            ["wild first draw"] = new("x", chains.Select(chain => chain.Prepend(5000).ToArray())),
            ["stuck"] = Record(Stuck(), 100),
            ["one draw"] = new("x", [[0.0]]),
            ["NaN"] = new("x", [chains[0], [0, 1, double.NaN]]),
            ["outside its range"] = good.WithRange(-1, 1),
            ["wide range"] = good.WithRange(-1000, 1000),
            ["gap, variance"] = declared.WithVariance(1),
            ["pseudo gap, variance"] = good.WithPseudoSpectralGap(0.7).StartsStationary().WithStandardDeviation(1),
            ["gap, event"] = declared.Select("x > 2", x => x > 2),
            ["reversible event"] = good.Reversible().Select("x > 2", x => x > 2),
            ["false variance"] = declared.WithVariance(0.1),
            ["slightly false variance"] = declared.WithVariance(0.65),
            ["barely false variance"] = Record(Normal(0)).WithVariance(0.6),
            ["false gap"] = Record(Normal(0.9)).Reversible().WithSpectralGap(0.9),
        };

        foreach (var method in Enum.GetValues<RecordedMethod>())
        {
            foreach (var (name, draws) in samples)
            {
                cases.Add($"EstimateWithin/recorded/{name}, {method}", o =>
                    Mcmc.EstimateWithin(0, draws, 0.25, 0.01, o, method));
            }

            foreach (var tol in new[] { 0.4, 0.01 })
            {
                Add($"right, tol {tol}", other, tol, method);
                Add($"wrong, tol {tol}", shifted, tol, method);
                Add($"declared, tol {tol}", declared.WithVariance(1), tol, method);
            }

            Add("stuck, tol 0.4", samples["stuck"], 0.4, method);
            Add("two values, tol 0.4", Record(Coin(1)), 0.4, method);
        }

        cases.AddRequiringGuarantee("EstimateWithin/recorded/estimated", o =>
            Mcmc.EstimateWithin(0, good, 0.3, 0.01, o));
        cases.AddFixedAndEarly("QuantileWithin/recorded/margin", o =>
            Mcmc.QuantileWithin(0, declared, 0.5, 0.3, 0.01, o, probabilityMargin: 0.1));

        void Add(string situation, RecordedDraws draws, double tol, RecordedMethod method)
        {
            var name = $"recorded/{situation}, {method}";
            cases.Add($"EstimateWithin/{name}", o => Mcmc.EstimateWithin(0, draws, tol, 0.01, o, method));
            cases.Add($"QuantileWithin/{name}", o => Mcmc.QuantileWithin(0, draws, 0.5, tol, 0.01, o, method));
            cases.Add($"SameMean/{name}", o => Mcmc.SameMean(other, draws, tol, 0.01, o, method));
        }
    }

    // Eight chains take turns in one column, with nothing to label them.
    private static void AddFile(CaseList cases, string path)
    {
        var chains = Draws(Normal(0.8), 3000, chains: 8);
        var rows = Enumerable.Range(0, 3000).SelectMany(step => chains.Select(chain => $"{chain[step]}"));
        File.WriteAllLines(path, rows.Prepend("x"));
        foreach (var layout in new[] { null, ChainLayout.Interleaved(8), ChainLayout.Walkers(8) })
        {
            var name = $"recorded/file, {layout?.ToString() ?? "no layout"}";
            cases.Add($"EstimateWithin/{name}", o => Mcmc.EstimateWithin(0, Read(layout)["x"], 0.3, 0.01, o));
            cases.Add($"Converged/{name}", o => Mcmc.Converged(Read(layout), o));
        }

        DrawSet Read(ChainLayout? layout) => DrawSet.Read([path], new() { Layout = layout });
    }
}
