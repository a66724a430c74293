using System.Diagnostics;

namespace McmcAssert.Tests.Run;

/// <summary>A base for tests that start tools/TestSampler, which can leave a file for each of its starts.</summary>
public abstract class SamplerScratch : Scratch
{
    protected SamplerScratch() => Directory.CreateDirectory(StartsFolder);

    protected string Work => PathOf("work");

    /// <summary>The argument that makes the sampler note its starts.</summary>
    protected string NoteStarts => $"starts={StartsFolder}";

    protected IReadOnlyList<Start> Starts => [.. Directory.GetFiles(StartsFolder).Select(file => new Start(file))];

    private string StartsFolder => PathOf("starts");

    protected static string Program(string name) => Path.Combine(AppContext.BaseDirectory, name + (OperatingSystem.IsWindows() ? ".exe" : ""));

    protected static string[] Sampler(params string[] arguments) => [Program("TestSampler"), .. arguments];

    protected void AwaitStarts(int count) => Assert.True(SpinWait.SpinUntil(() => Starts.Count >= count, TimeSpan.FromMinutes(1)));

    protected void AssertNothingIsLeft() => Assert.All(Starts, start =>
    {
        Assert.True(SpinWait.SpinUntil(() => !start.IsRunning, TimeSpan.FromSeconds(20)), "The sampler is still running.");
        Assert.False(Directory.Exists(Path.GetDirectoryName(start.Output)));
    });

    protected sealed class Start(string file)
    {
        public int Seed => Field(0);

        public int Draws => Field(1);

        public string Output => File.ReadAllText(file);

        public bool IsRunning
        {
            get
            {
                try
                {
                    // One that has ended but is not yet reaped holds no memory.
                    using var process = Process.GetProcessById(Field(2));
                    return process.WorkingSet64 > 0;
                }
                catch (Exception error) when (error is ArgumentException or InvalidOperationException)
                {
                    return false;
                }
            }
        }

        private int Field(int index) => int.Parse(Path.GetFileName(file).Split(' ')[index], null);
    }
}
