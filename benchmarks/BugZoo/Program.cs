using System.CommandLine;
using System.Globalization;
using McmcAssert.Detection;
using McmcAssert.ReferenceModels;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var seeds = new Option<int>("--seeds") { Description = "Seeds for each sampler and test.", DefaultValueFactory = _ => 20 };
var faultFilter = new Option<string>("--fault") { Description = "Only faults whose name contains this.", DefaultValueFactory = _ => "" };
var checkFilter = new Option<string>("--check") { Description = "Only the check whose column has this name." };
var command = new RootCommand(
    "Measures which tests catch each fault of the bug zoo. The table goes to standard output, and progress to standard "
    + "error.") { seeds, faultFilter, checkFilter };
command.SetAction(arguments =>
{
    var specimens = BugZoo.All.Where(
        specimen => specimen.Name.Contains(arguments.GetRequiredValue(faultFilter), StringComparison.OrdinalIgnoreCase)).ToList();
    if (specimens.Count == 0 || arguments.GetValue(seeds) < 1)
    {
        Console.Error.WriteLine(
            specimens.Count == 0
                ? $"--fault must be part of one of these names: {string.Join("; ", BugZoo.All)}."
                : "--seeds must be at least 1.");
        return 2;
    }

    var only = arguments.GetValue(checkFilter);
    var checks = Detector.Checks
        .Where(check => only is null || check.Name.Equals(only, StringComparison.OrdinalIgnoreCase))
        .ToList();
    if (!checks.Exists(check => specimens.Exists(specimen => check.AppliesTo(specimen))))
    {
        var names = Detector.Checks.Where(check => specimens.Any(check.AppliesTo)).Select(check => check.Name);
        Console.Error.WriteLine($"--check must be one of these: {string.Join(", ", names)}.");
        return 2;
    }

    var tallies = new List<Tally>();
    foreach (var specimen in specimens)
    {
        Measure(checks);
        if (only is null)
        {
            // The usual tests get the steps that EstimateWithin chose for the correct twin.
            var twin =
                tallies.Single(one => (one.Specimen, one.Detector, one.Faulty) == (specimen, Detector.Mean, false));
            Measure(UsualPractice.With((int)twin.MedianSteps));
        }

        Console.Error.WriteLine($"{specimen.Name}: done, {Environment.CpuUsage.TotalTime.TotalSeconds:F0} CPU-seconds so far");

        void Measure(IEnumerable<Detector> detectors) => tallies.AddRange(
            from detector in detectors
            where detector.AppliesTo(specimen)
            from faulty in Enumerable.Range(0, 2)
            select Tally.Measure(specimen, detector, faulty == 1, arguments.GetValue(seeds)));
    }

    Console.WriteLine(string.Join('\n', Report.Lines(tallies)));
    return only is null && Report.Escaped(tallies).Any() ? 1 : 0;
});
return command.Parse(args).Invoke();
