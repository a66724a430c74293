namespace McmcAssert.Checks.Moves;

/// <summary>
/// Tests every move: a pilot, then waves of tosses in turn, then a diagnosis of each move that failed.
/// </summary>
internal sealed class BalanceCheck(BalanceFrame frame, IMoveModel model, double tol)
{
    private readonly MoveResult?[] settled = new MoveResult?[model.MoveNames.Count];
    private readonly MoveTrial?[] trials = new MoveTrial?[model.MoveNames.Count];

    /// <summary>The result of each move, in order.</summary>
    public MoveResult[] Run()
    {
        try
        {
            var cause = BalanceFrame.InTime(Test) ? Shortfall.OverBudget : Shortfall.OutOfTime;
            return Results(cause);
        }
        catch (OutOfStepsException)
        {
            return Results(Shortfall.PilotOverBudget);
        }
    }

    private void Test()
    {
        var designs = frame.Pilot((meter, rng) => model.Design(meter, rng, (move, result) => settled[move] = result));
        for (var move = 0; move < designs.Length; move++)
        {
            trials[move] = designs[move] is { } design ? new(frame, model.MoveNames[move], design, tol) : null;
        }

        // Taking turns shares the steps and the time, so that a slow move cannot hide a fault in a later one.
        var running = trials.OfType<MoveTrial>().ToList();
        while (running.Count > 0)
        {
            running.RemoveAll(trial => !trial.TestFurther());
        }

        // Diagnosis only improves the message, so it gets what is left.
        foreach (var trial in trials.OfType<MoveTrial>())
        {
            trial.Diagnose();
        }
    }

    private MoveResult[] Results(Shortfall cause) =>
        [.. settled.Zip(trials, (result, trial) => result ?? trial?.Conclude(cause) ?? new Undecided(cause, Steps: 0))];
}
