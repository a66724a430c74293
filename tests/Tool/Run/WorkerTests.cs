using McmcAssert.Commands;

namespace McmcAssert.Tests.Run;

public class WorkerTests : ShellScratch
{
    private const string Greet = "echo '@mcmc hello 1';";
    private const string Done = "echo \"@mcmc done $id\";";
    private const string Draw = """
        awk -v s=$seed -v n=$draws 'BEGIN { srand(s); print "x"; for (i = 0; i < n; i++) print rand() }' > "$output";
        """;

    public static TheoryData<string, int, string> Misdeeds => new()
    {
        { Serving("echo boom >&2; exit 7;"), 1, "exited with code 7. Its error output ends: \"boom\"" },
        { Serving("exit 0;"), 1, "exited without answering" },
        { Serving("kill -9 $$;"), 3, "was killed" },
        { Serving("echo stuck >&2; sleep 120 >&- 2>&- & wait;"), 3, "timed out" },
        { Serving($"{Draw} {Done} {Done}"), 1, "answered '@mcmc done 1' in place of '@mcmc done 2'" },
        { Serving("echo \"@mcmc failed $id no convergence\";"), 1, "a run failed: \"no convergence\"" },
        { Serving(Done), 1, "wrote nothing to the file" },
        { "read request", 3, "It must flush" },
        { "echo '@mcmc hello 2'; read request", 2, "version '2' of the protocol" },
        { "echo x", 2, "leave out --worker" },
    };

    private List<int> WorkerIds => [.. File.ReadAllLines(PathOf("ids")).Select(id => int.Parse(id, null))];

    [UnixFact]
    public void Pool_GivesTheVerdictOfSeparateStarts()
    {
        var chatter = "echo 'mcmc done 1'; printf 'progress: 50%% @mc'; head -c 100000 /dev/zero;";

        var pooled = CheckWorker(Serving($"{Draw} {chatter} {Done}"), "--jobs", "2", "--start-cost", "10000").Exits(0);

        Assert.Equal(Check(Uniform).Output, pooled.Output);
        Assert.InRange(WorkerIds.Count, 1, 2);
    }

    [LinuxTheory]
    [MemberData(nameof(Misdeeds))]
    public void WorkerThatMisbehaves_IsNamedAndEnded(string script, int code, string says)
    {
        var timeout = says switch { "It must flush" => "0.2", "timed out" => "2", _ => "60" };

        CheckWorker(script, "--jobs", "1", "--run-timeout", timeout).Exits(code, says).Exits(code, "the worker (sh -c");

        Assert.All(WorkerIds, id => Assert.Null(LinuxProcess.Find(id)));
    }

    [LinuxTheory]
    [InlineData("(setsid sleep 120 > /dev/null 2>&1 & echo $! >> IDS);")]
    public void WhatAWorkerStarted_EndsWithThePool(string leave)
    {
        CheckWorker(leave.Replace("IDS", $"'{PathOf("ids")}'") + Serving(Draw + Done), "--jobs", "1").Exits(0);

        Assert.Equal([null, null], WorkerIds.Select(LinuxProcess.Find));
    }

    [UnixFact]
    public void LostRun_IsRetriedByANewWorker()
    {
        var dieOnce = $"mkdir '{PathOf("died")}' && exit 7;";

        var run = CheckWorker(Serving(dieOnce + Draw + Done), "--jobs", "1", "--retries", "1");

        Assert.Equal((0, 2), (run.Code, WorkerIds.Count));
    }

    [UnixFact]
    public void ArrayWithAmbiguousAxes_IsBadInput()
    {
        var header = "{'descr': '<f8', 'fortran_order': False, 'shape': (100, 20), }\n"u8;
        var array = Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. new byte[100 * 20 * 8]]);

        CheckWorker(Serving($"cp '{array}' \"$output\"; {Done}")).Exits(2, "--axes draw,variable");
    }

    [Fact]
    public void Placeholder_IsRefused() =>
        ToolRun.Of(["run", "--worker", .. Claim, "--", "sampler", "{seed}"]).Exits(2, "takes no {seed}");

    private static string Serving(string run) => $"{Greet} while read -r verb id seed draws output; do {run} done";

    private ToolRun CheckWorker(string script, params string[] options) =>
        Check($"echo $$ >> '{PathOf("ids")}'; {script}", ["--worker", .. options]);
}
