using System.Diagnostics;

// A sampler for the tests of `mcmc-assert run`: independent draws of x, uniform on [0, 1], and of y[1] = x + 1 and y[2] = 2 - x.
// Each argument is NAME=VALUE. The seed and the draws come from the environment, unless they are given.
var given = new Dictionary<string, string>();
foreach (var argument in args)
{
    var split = argument.IndexOf('=');
    given[argument[..split]] = argument[(split + 1)..];
}

var seed = int.Parse(Setting("seed") ?? Environment.GetEnvironmentVariable("MCMC_SEED")!, null);
var draws = int.Parse(Setting("draws") ?? Environment.GetEnvironmentVariable("MCMC_DRAWS")!, null);
var shift = double.Parse(Setting("shift") ?? "0", null);
var fault = Setting("fault");

// One file for each start, named for the run and the process.
if (Setting("starts") is { } starts)
{
    var isFirst = Directory.GetFiles(starts, $"{seed} {draws} *").Length == 0;
    File.WriteAllText(Path.Combine(starts, $"{seed} {draws} {Environment.ProcessId}"), Environment.GetEnvironmentVariable("MCMC_OUTPUT"));
    fault = fault == "crash-once" && isFirst ? "crash" : fault;
}

fault = draws >= int.Parse(Setting("fault-from") ?? "0", null) ? fault : null;
if (Setting("say") is { } words)
{
    Console.Error.Write(words);
}

if (Setting("log") is { } log)
{
    File.AppendAllText(log, "started\n");
}

switch (fault)
{
    case "crash":
        Console.Error.WriteLine(new string('.', 200_000) + "\nthe matrix is singular");
        return 7;
    case "killed":
        Process.GetCurrentProcess().Kill();
        break;
    case "silent":
        return 0;
    case "hang-with-child":
        Process.Start(Environment.ProcessPath!, ["fault=hang", $"starts={Setting("starts")}"]);
        goto case "hang";
    case "hang":
        Thread.Sleep(TimeSpan.FromMinutes(2));
        break;
}

var random = fault switch { "unseeded" => new Random(), "coarse-seed" => new Random(seed / 2), _ => new Random(seed) };
using var writer = new StreamWriter(Setting("output") is { } output ? File.Create(output) : Console.OpenStandardOutput());
writer.WriteLine(fault switch { "rename" => "x,y[1],z", "weights" => "x,y[1],log_weight", _ => "x,y[1],y[2]" });
var rows = fault switch { "short" => draws - 1, "long" => draws + 10, _ => draws };
for (var row = 0; row < rows; row++)
{
    var x = random.NextDouble() + shift;
    writer.Write(x);
    writer.Write(',');
    writer.Write(x + 1);
    writer.Write(',');
    writer.WriteLine(2 - x);
}

return 0;

string? Setting(string name) => given.GetValueOrDefault(name);
