using System.Diagnostics;
using VerdictLog;

if (args.Length is not (1 or 2))
{
    Console.Error.WriteLine("Usage: VerdictLog OUT [name filter]");
    return 2;
}

// Settings such as MCMC_MAX_STEPS would change the verdicts.
foreach (var variable in Environment.GetEnvironmentVariables().Keys.Cast<string>())
{
    if (variable.StartsWith("MCMC_", StringComparison.Ordinal))
    {
        Environment.SetEnvironmentVariable(variable, null);
    }
}

var scratch = Directory.CreateTempSubdirectory("verdict-log-");
try
{
    var all = new CaseList();
    RouteCases.AddTo(all);
    ClaimCases.AddTo(all);
    PilotCases.AddTo(all);
    AuditCases.AddTo(all);
    FaultCases.AddTo(all);
    RecordedCases.AddTo(all, scratch.FullName);
    ConvergedCases.AddTo(all);
    TargetsCases.AddTo(all);
    FiniteCases.AddTo(all);
    ReplicateCases.AddTo(all);
    SandwichCases.AddTo(all);
    BaselineCases.AddTo(all, scratch.FullName);
    CommandCases.AddTo(all, scratch.FullName);

    var chosen = all.Containing(args.Length == 2 ? args[1] : "");
    if (chosen.Count == 0)
    {
        Console.Error.WriteLine($"No case has '{args[1]}' in its name.");
        return 2;
    }

    using var file = new StreamWriter(args[0]) { NewLine = "\n" };
    foreach (var one in chosen)
    {
        var clock = Stopwatch.StartNew();
        new CaseLog(file, one.Name, scratch.FullName).Write(one.Run());
        Console.WriteLine($"{clock.ElapsedMilliseconds,6} ms  {one.Name}");
    }

    Console.WriteLine($"{chosen.Count} cases are in {args[0]}.");
    return 0;
}
finally
{
    scratch.Delete(recursive: true);
}
