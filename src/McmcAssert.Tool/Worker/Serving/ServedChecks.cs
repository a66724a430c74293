using McmcAssert.Checks;
using McmcAssert.Checks.Moves;
using McmcAssert.Draws;
using McmcAssert.Running;
using McmcAssert.Tool.Formats;
using McmcAssert.Verdicts;
using static McmcAssert.Tool.Worker.Serving.CheckRequest;

namespace McmcAssert.Tool.Worker.Serving;

/// <summary>Calls the library's check that a request names, on the worker's functions.</summary>
/// <param name="options">Their seed is settled.</param>
internal sealed class ServedChecks(Caller caller, CheckRequest request, McmcOptions options)
{
    private double Tol => Needed(request.Tol);

    private double Alpha => Needed(request.Alpha);

    private CallSite Site => request.Site;

    private int TrialSeed => RunSeeds.Of(options.Seed!.Value, RunSeeds.TrialSerial);

    private ServedChain Sampler => field ??= new(caller, request, TrialSeed);

    private ServedFunctions Functions { get; } = new(caller);

    /// <summary>For a check that has a start, but no chain.</summary>
    private string[]? Names => request.Names ?? Functions.AskForNames(TrialSeed);

    private Statistic<double[]> OnlyStatistic => (Sampler.Statistics, request.Bounds) switch
    {
        ([var only], null) => only,
        ([var only], [var min, var max]) => only.WithRange(min, max),
        _ => throw new InvalidDataException("the worker's check must have one statistic, and no bounds or two."),
    };

    public Verdict Run() => request.Check switch
    {
        nameof(Mcmc.EstimateWithin) => Mcmc.EstimateWithin(
            Needed(request.Expected), Sampler.Chain, OnlyStatistic, Tol, Alpha, options, expression: ""),
        nameof(Mcmc.QuantileWithin) => Mcmc.QuantileWithin(
            Needed(request.Expected), Sampler.Chain, OnlyStatistic, Needed(request.Q), Tol, Alpha, options,
            expression: ""),
        nameof(Mcmc.MomentsWithin) => Mcmc.MomentsWithin(
            Needed(request.Mean), Covariance(), Sampler.Chain, Tol, Alpha, options, expression: ""),
        nameof(Mcmc.MatchesBaseline) => Mcmc.MatchesBaseline(
            Sampler.Chain, Sampler.Statistics, Tol, Alpha, options, Needed(request.Baseline).ToOptions(),
            expression: "", Site.Member, Site.File, Site.Line),
        nameof(Mcmc.MatchesReference) => Mcmc.MatchesReference(
            Reference(), Sampler.Chain, Tol, Alpha, options, expression: ""),
        nameof(Mcmc.Targets) => VectorTargets.Judge(
            new(request.Check, Alpha, options, Site), Sampler.Chain, new(Functions, StateText.Of), Tol, Alpha),
        nameof(Mcmc.GradientMatches) => Mcmc.GradientMatches(
            Functions.LogDensity, Functions.Gradient, Functions.Start, options, Needed(request.Points), Names,
            expression: ""),
        nameof(Mcmc.DetailedBalance) => DetailedBalance(Needed(request.Moves)),
        nameof(Mcmc.Calibrated) => Calibrated(),
        nameof(Mcmc.Converged) => Converged(Needed(request.Recorded)),
        var other => throw new InvalidDataException($"this release has no check named '{Excerpt.Of(other)}'."),
    };

    private double[,] Covariance()
    {
        var rows = Needed(request.Covariance);
        if (rows.Any(row => row?.Length != rows.Length))
        {
            throw new ArgumentException("covariance must be a square matrix.");
        }

        var matrix = new double[rows.Length, rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            for (var j = 0; j < rows.Length; j++)
            {
                matrix[i, j] = rows[i][j];
            }
        }

        return matrix;
    }

    private ReferencePosterior Reference()
    {
        var reference = ReferenceFiles.Read(Needed(request.Reference), paths => AllFormats.Read(paths, new()));
        return request.Variables is { } only ? reference.Only(only) : reference;
    }

    private Verdict DetailedBalance(string[] moves)
    {
        if (moves.Length == 0)
        {
            throw new ArgumentException("A check needs at least one move.");
        }

        var sampler = new VectorSampler(Functions, Functions.Start, [.. moves.Select(Functions.Move)], Names);
        return BalanceFrame.Judge(new VectorModel(sampler), Tol, Alpha, options, Site);
    }

    private Verdict Calibrated()
    {
        var fit = new ServedFit(caller, Needed(request.Statistics));
        return Mcmc.Calibrated<double[], ServedFit.Data>(
            fit.DrawParameter, (_, rng) => fit.Simulate(rng), fit.Fit, fit.Statistics, Tol, Alpha, options,
            Needed(request.Draws), expression: "");
    }

    /// <summary>The draws go through the same steps as a file's, and so get the same notes.</summary>
    private Verdict Converged(RecordedRequest recorded)
    {
        var (names, chains) = (Needed(request.Names), Require.AtLeast(recorded.Chains, 1, "chains"));
        var table = caller.Ask("recorded", "", (rows, columns) => rows == names.Length * chains && columns > 0).Whole();
        DrawColumn[] variables =
            [.. names.Zip(table.Rows.Chunk(chains), (name, values) => new DrawColumn(name, values))];
        var file = new FileDraws("the draws", DrawFormat.InMemory, variables, []) { AreWalkers = recorded.AreWalkers };
        return file.Model.Any()
            ? Mcmc.Converged(DrawSetBuilder.Combine([file], new()), options, recorded.ToLimits(), expression: "")
            : throw new ArgumentException("There are no draws of any model variable.");
    }
}
