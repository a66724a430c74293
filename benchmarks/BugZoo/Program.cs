using System.CommandLine;
using System.Globalization;
using McmcAssert.Detection;
using McmcAssert.ReferenceModels;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var seeds = new Option<int>("--seeds") { Description = "Seeds for each sampler and test.", DefaultValueFactory = _ => 20 };
var faultFilter = new Option<string>("--fault") { Description = "Only faults whose name contains this.", DefaultValueFactory = _ => "" };
var command = new RootCommand(
    "Measures which tests catch each fault of the bug zoo. The table goes to standard output, and progress to standard "
    + "error.") { seeds, faultFilter };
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

    var tallies = new List<Tally>();
    foreach (var specimen in specimens)
    {
        Measure(Detector.Checks);

        // The usual tests get the steps that EstimateWithin chose for the correct twin.
        var steps = tallies.Single(tally => (tally.Specimen, tally.Detector, tally.Faulty) == (specimen, Detector.Mean, false)).MedianSteps;
        Measure(UsualPractice.With((int)steps));
        Console.Error.WriteLine($"{specimen.Name}: done, {Environment.CpuUsage.TotalTime.TotalSeconds:F0} CPU-seconds so far");

        void Measure(IEnumerable<Detector> detectors) => tallies.AddRange(
            from detector in detectors
            where detector.AppliesTo(specimen)
            from faulty in Enumerable.Range(0, 2)
            select Tally.Measure(specimen, detector, faulty == 1, arguments.GetValue(seeds)));
    }

    Console.WriteLine(string.Join('\n', Report.Lines(tallies)));
    return Report.Escaped(tallies).Any() ? 1 : 0;
});
return command.Parse(args).Invoke();
