namespace McmcAssert.Tests.Draws;

/// <summary>Other samplers' own output. The means were computed apart from this library; posteriordb's is the one it publishes.</summary>
public class RealFileTests
{
    public static TheoryData<string, DrawFormat, int, int, string, double> Readable => new()
    {
        { "cmdstan/bern_fitted_params_thin.csv", DrawFormat.Stan, 100, 1, "theta", 0.248660424 },
        { "cmdstan/bernoulli_thin.csv", DrawFormat.Stan, 1000, 1, "theta", 0.2468032105 },
        { "cmdstan/bernoulli_warmup.csv", DrawFormat.Stan, 1000, 1, "theta", 0.25371800367 },
        { "cmdstan/fixed_param_output.csv", DrawFormat.Stan, 10, 303, "y_sim_x.100", -1.0563387 },
        { "cmdstan/logistic_output_1.csv", DrawFormat.Stan, 100, 2, "beta.2", -0.526780478863 },
        { "cmdstan/logistic_output_2.csv", DrawFormat.Stan, 100, 2, "beta.2", -0.526124615719 },
        { "cmdstan/logistic_output_3.csv", DrawFormat.Stan, 100, 2, "beta.2", -0.529660945155 },
        { "cmdstan/logistic_output_4.csv", DrawFormat.Stan, 100, 2, "beta.2", -0.514697748939 },
        { "cmdstan/matrix_output.csv", DrawFormat.Stan, 10, 8, "y.2.3", 0.51955992 },
        { "cmdstan/mix_output.1.csv", DrawFormat.Stan, 1000, 5, "theta", 0.621232667 },
        { "cmdstan/mix_output.2.csv", DrawFormat.Stan, 1000, 5, "theta", 0.37891782 },
        { "cmdstan/model1-1-dense_e_metric.csv", DrawFormat.Stan, 1, 10, "theta.8", 1.97369 },
        { "cmdstan/multidim_vars.csv", DrawFormat.Stan, 20, 63, "frac_60", 45.75 },
        { "cmdstan/no_param_hmc_sample.csv", DrawFormat.Stan, 100, 83, "eta.20", 7.0069727 },
        { "cmdstan/oned_sample.csv", DrawFormat.Stan, 1000, 10, "dummy_tuple.1:2.1", 0.0455170637285 },
        { "cmdstan/output_warmup1.csv", DrawFormat.Stan, 100, 28, "Z.4.6", 4.2450225 },
        { "cmdstan/output_warmup2.csv", DrawFormat.Stan, 100, 28, "Z.4.6", 4.129928233 },
        { "cmdstan/output_warmup3.csv", DrawFormat.Stan, 100, 28, "Z.4.6", 2.412191795 },
        { "cmdstan/output_warmup4.csv", DrawFormat.Stan, 100, 28, "Z.4.6", 3.578137187 },
        { "cmdstan/rstan_doc_ex_1.csv", DrawFormat.Stan, 100, 9, "alpha", 0.5114095619 },
        { "cmdstan/rstan_doc_ex_2.csv", DrawFormat.Stan, 100, 9, "alpha", 0.5318519228 },
        { "beast/beast2_example_output.log", DrawFormat.Beast, 10, 8, "relativeDeathRate2", 0.493756772056 },
        { "beast/tutorial_run1.log", DrawFormat.Beast, 181, 18, "CoalescentConstant", -157.324943964 },
        { "beast/tutorial_run2.log", DrawFormat.Beast, 901, 18, "CoalescentConstant", -158.82600136 },
        { "mrbayes/retio_dating.run1.p", DrawFormat.MrBayes, 76, 10, "clockrate", 0.160804297368 },
        { "mrbayes/retio_dating.run2.p", DrawFormat.MrBayes, 76, 10, "clockrate", 0.166119691711 },
        { "coda/jags/CODAchain1.txt", DrawFormat.Coda, 5000, 2, "beta", 3.10751296 },
        { "coda/jags/CODAchain2.txt", DrawFormat.Coda, 5000, 2, "beta", 3.10427085 },
        { "coda/jags/CODAindex.txt", DrawFormat.Coda, 10000, 2, "beta", 3.105891905 },
        { "coda/line/line1.ind", DrawFormat.Coda, 200, 3, "sigma", 1.1826535 },
        { "coda/line/line1.out", DrawFormat.Coda, 200, 3, "sigma", 1.1826535 },
        { "coda/line/line2.ind", DrawFormat.Coda, 200, 3, "sigma", 0.98170195 },
        { "coda/line/line2.out", DrawFormat.Coda, 200, 3, "sigma", 0.98170195 },
        { "posteriordb/kidiq-kidscore_momhs.json.zip", DrawFormat.PosteriorDb, 10000, 3, "sigma", 19.8659904467 },
    };

    public static TheoryData<string, string> Refused => new()
    {
        { "cmdstan/bernoulli_no_samples.csv", "no draws below this header" },
        { "cmdstan/bernoulli_variational.csv", "variational method, which is not a Markov chain" },
        { "cmdstan/rstan_doc_ex_incomplete_1.csv", "stopped after 75 rows of warm-up" },
        { "posteriordb/kidiq-kidscore_momhs.mean_value.json", "summary, not draws" },
    };

    [ExternalDataTheory]
    [MemberData(nameof(Readable))]
    public void Read_GivesTheDrawsAfterWarmUp(string file, DrawFormat format, int draws, int variables, string lastName, double lastMean)
    {
        var set = DrawSet.Read(PathOf(file));
        var last = set.Variables[^1];
        Assert.Equal((format, draws, variables, lastName), (set.Format, last.Count, set.Variables.Count, last.Name));
        Assert.Equal(lastMean, last.Chains.SelectMany(chain => chain.ToArray()).Average(), 1e-10 * Math.Abs(lastMean));
        Assert.All(set.Notes, note => Assert.Matches("warm-up|burn-in", note));
    }

    [ExternalDataTheory]
    [MemberData(nameof(Refused))]
    public void Read_RefusesForTheRightReason(string file, string cause) =>
        Assert.Contains(cause, Assert.Throws<DrawFileException>(() => DrawSet.Read(PathOf(file))).Message);

    [ExternalDataFact]
    public void EveryFile_IsListedHere() => Assert.Equal(
        Directory.GetFiles(PathOf(""), "*", SearchOption.AllDirectories).Where(path => Path.GetExtension(path) != ".md").Order(),
        Readable.Concat(Refused).Select(row => PathOf((string)row[0])).Order());

    private static string PathOf(string file) => Path.GetFullPath(ExternalData.PathOf($"draws/{file}"));
}
