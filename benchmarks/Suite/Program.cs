using System.CommandLine;
using System.Globalization;
using McmcAssert;
using McmcAssert.ReferenceModels;
using McmcAssert.SuiteBenchmark;

const double Tol = 0.05, Alpha = 1e-6;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var seed = new Option<long>("--seed")
{
    Description = "The suite's seed.",
    DefaultValueFactory = _ => 1,
    Recursive = true
};
var draws = new Option<int>("--draws")
{
    Description = "The length of a run.",
    DefaultValueFactory = _ => 200,
    Recursive = true
};
var filter =
    new Option<string>("--fault")
    {
        Description = "Only faults whose name contains this.",
        DefaultValueFactory = _ => ""
    };
var targets = new Option<string[]>("--target") { Description = "Only this target. It may repeat.", Recursive = true };

var speed = new Command("speed", "Runs the whole suite on a random walk, and shows its scorecard and its CPU time.");
speed.SetAction(arguments =>
{
    var started = CpuSeconds();
    var card = Run(Moves.RandomWalk, arguments);
    var judged = CpuSeconds();
    Console.WriteLine(card);
    Console.WriteLine($"\n{card.Rows.Sum(row => row.Verdict.Steps):N0} steps. "
        + $"CPU time: {judged - started:F1} s for the verdicts, and {CpuSeconds() - judged:F1} s for the table.");
    return card.Outcome == Outcome.Passed ? 0 : 1;
});

var zoo = new Command(
    "zoo", "Runs the whole suite on each general-purpose fault of the bug zoo, and on its twin.") { filter };
zoo.SetAction(arguments =>
{
    var name = arguments.GetRequiredValue(filter);
    var faults = GeneralFault.All.Where(
        fault => fault.Name.Contains(name, StringComparison.OrdinalIgnoreCase)).ToList();
    if (faults.Count == 0)
    {
        Console.Error.WriteLine(
            $"--fault must be part of one of: {string.Join("; ", GeneralFault.All.Select(f => f.Name))}.");
        return 2;
    }

    Console.WriteLine("| Fault | Outcome | Simplest target | Targets that show it | Twin |\n|---|---|---|--:|---|");
    var wrong = faults.Count(fault => !IsToldFromItsTwin(fault, arguments));
    Console.WriteLine($"\nCPU time: {CpuSeconds():F0} s.");
    return wrong == 0 ? 0 : 1;
});

return new RootCommand("Measures SamplerSuite.") { seed, draws, targets, speed, zoo }.Parse(args).Invoke();

static double CpuSeconds() => Environment.CpuUsage.TotalTime.TotalSeconds;

Scorecard Run(Func<TestTarget, Chain<double[]>> sampler, ParseResult arguments)
{
    var chosen = arguments.GetValue(targets) is [_, ..] names ? names.Select(TestTargets.Named) : null;
    var options = new McmcOptions { Seed = arguments.GetValue(seed) };
    return SamplerSuite.Run(sampler, Tol, Alpha, options, chosen, arguments.GetValue(draws));
}

bool IsToldFromItsTwin(GeneralFault fault, ParseResult arguments)
{
    var twin = Run(target => fault.Sampler(target, false), arguments);
    var faulty = Run(target => fault.Sampler(target, true), arguments);
    var (outcome, where, count) = fault.OnlyWastesWork
        ? AgainstBaseline(twin, faulty)
        : (faulty.Outcome, faulty.FirstProblem?.Target.Name, faulty.Rows.Count(row => row.Outcome != Outcome.Passed));
    var how = fault.OnlyWastesWork ? " by the baseline" : "";
    Console.WriteLine($"| {fault.Name} | {outcome}{how} | {where} | {count} | {twin.Outcome} |");
    return outcome != Outcome.Passed && twin.Outcome == Outcome.Passed;
}

static (Outcome, string?, int) AgainstBaseline(Scorecard twin, Scorecard faulty)
{
    var folder = Directory.CreateTempSubdirectory("mcmc-suite-");
    var baseline = new BaselineOptions { Path = Path.Combine(folder.FullName, "twin.mcmc.json"), Accept = false };
    twin.MatchesBaseline(Alpha, baseline with { Accept = true });
    var verdict = faulty.MatchesBaseline(Alpha, baseline);
    folder.Delete(recursive: true);
    var lost = verdict.Findings.Where(finding => finding.Outcome == Outcome.Failed).ToList();
    var simplest = TestTargets.All.FirstOrDefault(
        target => lost.Any(finding => finding.Name.StartsWith($"{target.Name} (", StringComparison.Ordinal)));
    return (verdict.Outcome, simplest?.Name, lost.Count);
}
