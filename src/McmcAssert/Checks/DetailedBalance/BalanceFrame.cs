using System.Runtime.ExceptionServices;

namespace McmcAssert.Checks.Moves;

/// <summary>
/// All that the check of single moves needs from the engine: seeds, threads, budgets and the verdict.
/// </summary>
internal sealed class BalanceFrame
{
    private readonly CheckRun run;

    private BalanceFrame(CheckRun run, SequentialLevels levels) => (this.run, Levels) = (run, levels);

    /// <summary>The error rates of each move's test.</summary>
    public SequentialLevels Levels { get; }

    public long StepsLeft => run.Context.Remaining;

    public static Verdict Judge(IMoveModel model, double tol, double alpha, McmcOptions? options, CallSite site)
    {
        Require.Positive(tol);
        var run = new CheckRun(nameof(Mcmc.DetailedBalance), alpha, options, site);
        var frame = new BalanceFrame(run, AlphaLedger.OfSequentialTests(alpha, model.MoveNames.Count, haveCap: false));
        var wording = new BalanceWording(model, tol, run.Context.Seed);
        run.Plan = wording.Plan;
        run.Findings = wording.Undecided();
        run.Note(run.StopsEarly(byDefault: true) ? null : BalanceWording.AlwaysStopsEarly);
        return run.Judge(() =>
        {
            try
            {
                var results = new BalanceCheck(frame, model, tol).Run();
                run.Findings = wording.Findings(results);
                run.Note(wording.Notes(results));
                run.Exception = results.OfType<Broken>().Select(broken => broken.Error)
                    .FirstOrDefault(e => e is not null);
                return (run.Findings[0].Outcome, wording.Reason(results));
            }
            catch (ModelFaultException fault)
            {
                throw new SamplerFaultException(BalanceWording.Describe(fault), fault.InnerException);
            }
        });
    }

    /// <summary>Does some work, and returns false if the time limit cut it short.</summary>
    public static bool InTime(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (TimeLimitException)
        {
            return false;
        }
    }

    /// <summary>Runs the pilot on one stream, where the time limit can give up on it.</summary>
    public T Pilot<T>(Func<StepMeter, Rng, T> work)
    {
        try
        {
            var pilot = run.Context.Replicates("pilot", count: 1);
            var (value, error) = run.Context.Map(pilot, replicate =>
                Captured(() => work(new StepMeter(StepsLeft, replicate.Count), replicate.Rng)))[0];
            error?.Throw();
            return value;
        }
        finally
        {
            run.Plan = run.Plan! with { PilotSteps = run.Context.Steps };
        }
    }

    /// <summary>The waves of one move's test. A replicate is a batch of tosses.</summary>
    public SequentialRun Waves(string move, SequentialTest test, int batches) =>
        new(run.Context, $"test of {move}", [test]) { WaveSize = batches };

    /// <summary>Runs the next wave of a move's batches in parallel, and returns them in order.</summary>
    /// <param name="draw">Given a batch's place in the wave and the key of its random stream, makes that batch.</param>
    public static T[] NextWave<T>(SequentialRun waves, int batches, Func<int, long, T> draw, Func<T, long> stepsOf)
    {
        var first = waves.Count;
        var wave = waves.NextWave(batches, replicate => Captured(() =>
        {
            var batch = draw(replicate.Index - first, replicate.Rng.NextInt64());
            replicate.Count(stepsOf(batch));
            return batch;
        }));
        Array.ForEach(wave, batch => batch.Error?.Throw());
        return [.. wave.Select(batch => batch.Value)];
    }

    /// <summary>
    /// The user's code is guarded where it is called, so what escapes must not be blamed on the sampler.
    /// </summary>
    private static (T Value, ExceptionDispatchInfo? Error) Captured<T>(Func<T> work)
    {
        try
        {
            return (work(), null);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return (default!, ExceptionDispatchInfo.Capture(error));
        }
    }
}
