using MathNet.Numerics.Statistics.Mcmc;
using McmcAssert;

// Mcmc.X returns the verdict that Assert.McmcX would throw in a test.
Console.OutputEncoding = System.Text.Encoding.UTF8;
var surprises = 0;

var metropolis = Chain.Create(
    start: rng => rng.NextGaussian(),
    step: (x, rng) =>
    {
        var y = x + 2.4 * rng.NextGaussian();
        return Math.Log(rng.NextDouble()) < (x * x - y * y) / 2 ? y : x;
    });

Show(
    "1. A correct sampler for the standard normal. Nothing is declared, so a pilot sizes the run.",
    Outcome.Passed,
    Mcmc.EstimateWithin(1.0, metropolis, x => x * x, tol: 0.05, alpha: 1e-6));

var known = metropolis.Reversible().WithSpectralGap(0.1).StartsStationary();
Console.WriteLine("2. With its gap and start declared, the plan is guaranteed, and known before any step is taken.\n");
Console.WriteLine(Mcmc.PlanEstimateWithin(0.5, known, x => x > 0, tol: 0.01, alpha: 1e-6) + "\n");

Show(
    "3. The same check may stop as soon as the draws decide.",
    Outcome.Passed,
    Mcmc.EstimateWithin(0.5, known, x => x > 0, tol: 0.01, alpha: 1e-6, new McmcOptions { StopEarly = true }));

var hmc = Chain.FromSampler(rng => new UnivariateHybridMC(0, LogDensity, 10, 0.15, 0, pSdv: 1.1, rng), s => s.Sample());
Show(
    "4. A real bug, found from the log density alone: with pSdv: 1.1, Math.NET 5.0.0's HMC draws wider momentum but keeps unit mass.",
    Outcome.Failed,
    Mcmc.Targets(LogDensity, hmc, tol: 0.05, alpha: 1e-6));

Show(
    "5. A check that cannot be afforded is refused, not passed.",
    Outcome.Inconclusive,
    Mcmc.EstimateWithin(0.5, known, x => x > 0, tol: 0.0001, alpha: 1e-6));

return surprises;

static double LogDensity(double x) => -x * x / 2;

void Show(string title, Outcome intended, Verdict verdict)
{
    Console.WriteLine($"{title}\n\n{verdict}\n");
    surprises += verdict.Outcome == intended ? 0 : 1;
}
