using System.Globalization;
using McmcAssert;
using McmcAssert.Gradients;

// Arguments: the number of targets of each family, and the first seed.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var count = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 50;
var firstSeed = args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : 1000;
var falseFailures = 0;
Console.WriteLine("| Targets | Right: failed | Right: inconclusive | 0.1% off: failed | 5% off: failed | Calls |");
Console.WriteLine("|---|---|---|---|---|---|");
foreach (var (name, make) in Families.All)
{
    var trials = Enumerable.Range(firstSeed, count).Select(seed => (Seed: seed, Target: make(new Rng(seed)))).ToList();
    var (right, slightly, plainly) = (Check(factor: 1), Check(factor: 1.001), Check(factor: 1.05));
    falseFailures += Count(right, Outcome.Failed);
    Console.WriteLine(
        $"| {name} | {Count(right, Outcome.Failed)} | {Count(right, Outcome.Inconclusive)} "
        + $"| {Count(slightly, Outcome.Failed)} | {Count(plainly, Outcome.Failed)} "
        + $"| {right.Select(verdict => verdict.Steps).Order().ElementAt(count / 2):N0} |");
    foreach (var verdict in right.Where(verdict => verdict.Outcome != Outcome.Passed).Take(2))
    {
        Console.Error.WriteLine($"{name}, seed {verdict.Seed}: {verdict.Reason}");
    }

    // The first coordinate is the one that has the bound, the kink or the narrow feature.
    List<Verdict> Check(double factor) => trials.ConvertAll(trial => Mcmc.GradientMatches(
        trial.Target.LogDensity,
        x => [.. trial.Target.Gradient(x).Select((partial, i) => i == 0 ? factor * partial : partial)],
        trial.Target.At,
        new() { Seed = trial.Seed }));
}

return falseFailures == 0 ? 0 : 1;

static int Count(List<Verdict> verdicts, Outcome outcome) => verdicts.Count(verdict => verdict.Outcome == outcome);
