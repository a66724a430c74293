using System.CommandLine;
using System.Globalization;
using McmcAssert.Calibration;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var seeds = new Option<int>("--seeds")
{
    Description = "Seeds for each cell; fewer for slow samplers and for "
    + "variations on the main check.",
    DefaultValueFactory = _ => 1000
};
var samplerFilter = new Option<string>("--sampler")
{
    Description = "Only samplers whose name "
    + "contains this.",
    DefaultValueFactory = _ => ""
};
var assertionFilter = new Option<string>("--assertion")
{
    Description = "Only assertions whose name "
    + "contains this.",
    DefaultValueFactory = _ => ""
};
var cost = new Option<bool>("--cost") { Description = "Measure the steps that checks take, in place of their errors." };
var traps = new Option<bool>("--traps") { Description = "Measure the errors on samplers that can fool a pilot." };
var moves =
    new Option<bool>("--moves") { Description = "Measure both error rates of DetailedBalance, and nothing else." };
var targets = new Option<bool>("--targets") { Description = "Measure Targets on its own list of targets and faults." };
var faultSizes = new Option<bool>("--fault-sizes") { Description = "Measure how far those faults move a probe." };
var command = new RootCommand(
    "Measures how often each assertion errs on correct samplers. Tables go to standard output, and each cell to "
    + "standard error.")
{
    seeds,
    samplerFilter,
    assertionFilter,
    cost,
    traps,
    targets,
    faultSizes,
    moves,
};
command.SetAction(arguments =>
{
    if (arguments.GetValue(cost))
    {
        Console.WriteLine(string.Join('\n', Costs.Lines()));
        return 0;
    }

    if (arguments.GetValue(traps))
    {
        foreach (var line in TrapTable.Lines(arguments.GetValue(seeds), arguments.GetRequiredValue(samplerFilter)))
        {
            Console.WriteLine(line);
        }

        return 0;
    }

    if (arguments.GetValue(moves))
    {
        return MoveRates.Print(arguments.GetValue(seeds)) ? 0 : 1;
    }

    if (arguments.GetValue(targets) || arguments.GetValue(faultSizes))
    {
        var report = new TargetReport(arguments.GetRequiredValue(samplerFilter), arguments.GetValue(seeds));
        return arguments.GetValue(faultSizes) ? report.WriteFaultSizes() : report.WriteErrors();
    }

    var baselines = Directory.CreateTempSubdirectory("mcmc-calibration-");
    try
    {
        var cells = (
            from assertion in Cell.Assertions(baselines.FullName)
            where assertion.Name.Contains(
                arguments.GetRequiredValue(assertionFilter), StringComparison.OrdinalIgnoreCase)
            from sampler in assertion.Samplers
            where sampler.Name.Contains(arguments.GetRequiredValue(samplerFilter), StringComparison.OrdinalIgnoreCase)
            from facts in Enum.GetValues<Facts>()
            from alpha in Cell.Alphas
            select Logged(() => Cell.Measure(assertion, sampler, facts, alpha, assertion.SeedsFor(
                sampler, arguments.GetValue(seeds))))).OfType<Cell>().ToList();
        Console.WriteLine(string.Join('\n', Report.Lines(cells)));
        return cells.Count == 0 || cells.Exists(cell => cell.ExceedsAlpha) ? 1 : 0;
    }
    finally
    {
        baselines.Delete(recursive: true);
    }
});
return command.Parse(args).Invoke();

static Cell? Logged(Func<Cell?> measure)
{
    var started = Environment.CpuUsage.TotalTime;
    var cell = measure();
    if (cell is not null)
    {
        Console.Error.WriteLine(
            $"{cell.Assertion} | {cell.Sampler} | {cell.Facts} | {cell.Alpha} | {cell.Wrong} wrong | "
            + $"{cell.Inconclusive} inconclusive | "
            + $"{cell.MedianSteps:N0} steps | {(Environment.CpuUsage.TotalTime - started).TotalSeconds:F2} "
            + $"s{(cell.Share > cell.Alpha ? "\n" + cell.Example : "")}");
    }

    return cell;
}
