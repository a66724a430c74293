using McmcAssert.FiniteKernels;
using McmcAssert.Measuring;
using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>Reads a finite kernel's matrix, and decides by linear algebra whether it converges to the target.</summary>
internal sealed class ExactTargetCheck<T>(CheckRun run, FiniteKernel<T> kernel, Func<T, double> logWeight)
{
    // Random calls for each row that a failure would name, and for all the other rows together. They bound the time of
    // a failure.
    private const int ConfirmationsOfASuspect = 1 << 18;
    private const int ConfirmationsOfTheRest = 1 << 21;

    // The rows of a fault are in balance with nothing, so reading ever more of them would not clear it.
    private const int MostRoundsOfSuspects = 4;

    private StateList<T> States => kernel.States;

    public Verdict Judge()
    {
        (run.Assurance, run.HandlesStopEarly) = (Assurance.Guaranteed, true);
        run.Findings = [new(BalanceWording.Change, Outcome.Inconclusive, double.NaN) { Expected = 0 }];
        return run.Judge(() =>
        {
            if (kernel.TooManyStates is { } tooMany)
            {
                throw new UndecidableException(tooMany);
            }

            var balance = Read(LogWeights());
            var wording = new BalanceWording(balance, States.Name);
            return balance.Imbalance == Imbalance.Rounding ? Convergence(balance, wording) : WrongLaw(balance, wording);
        });
    }

    /// <summary>Whether an outcome that the reading missed could be all that is wrong.</summary>
    private static bool IsInDoubt(Balance balance) => balance.Imbalance switch
    {
        Imbalance.Rounding => balance.NotErgodic(_ => "") is not null,
        Imbalance.Fault => false,
        _ => true,
    };

    private double[] LogWeights()
    {
        double[] logWeights = [.. Enumerable.Range(0, States.Count).Select(LogWeightAt)];
        return logWeights.Any(double.IsFinite)
            ? logWeights
            : throw new SamplerFaultException("logWeight is -Infinity at every state, so there is no target.");
    }

    private double LogWeightAt(int state)
    {
        double value;
        try
        {
            value = logWeight(States[state]);
        }
        catch (Exception error)
        {
            throw new SamplerFaultException(
                $"logWeight threw {error.GetType().Name} at state {States.Name(state)}: {error.Message}", error);
        }

        return value < double.PositiveInfinity
            ? value
            : throw new SamplerFaultException(
                $"logWeight returned {Text.Number(value)} at state {States.Name(state)}.");
    }

    private Balance Read(double[] logWeights)
    {
        // A step need not make sense at a state that is never entered.
        var unused = new KernelRow(new double[States.Count], 0, 0) { IsExhaustive = true };
        var rows = Enumerable.Repeat(unused, States.Count).ToArray();
        int[] possible = [.. Enumerable.Range(0, States.Count).Where(state => double.IsFinite(logWeights[state]))];
        ReadRows(possible[..1], kernel.Confirmations, closely: false, rows);
        if (run.Context.Steps * possible.Length is var projected && projected > run.Context.MaxSteps)
        {
            throw OverBudget($"about {Text.Count(projected)}");
        }

        ReadRows(possible[1..], kernel.Confirmations, closely: false, rows);
        var balance = ReadDoubtsClosely(logWeights, rows);
        var basis = kernel.Basis(rows);
        var assurance = basis.Source == InputSource.Exact ? Assurance.Guaranteed : Assurance.Estimated;
        run.Plan = new("the transition matrix, by linear algebra", assurance) { Inputs = [basis] };
        return balance;
    }

    /// <summary>
    /// Reads again until nothing is in doubt: first the rows that a failure would name, then all the rest.
    /// </summary>
    private Balance ReadDoubtsClosely(double[] logWeights, KernelRow[] rows)
    {
        var balance = new Balance(logWeights, rows);
        var unsearched = balance.States.Where(state => !rows[state].IsExhaustive).ToList();
        for (var round = 0; unsearched.Count > 0 && IsInDoubt(balance); round++)
        {
            int[] named = balance.Imbalance != Imbalance.Rounding && balance.WorstPair() is var (from, to)
                ? [balance.WorstState, from, to]
                : [];
            int[] suspects = round < MostRoundsOfSuspects ? [.. named.Intersect(unsearched)] : [];
            var shared = Math.Clamp(
                ConfirmationsOfTheRest / unsearched.Count, kernel.Confirmations, ConfirmationsOfASuspect);
            var (states, confirmations) =
                suspects.Length > 0 ? (suspects, ConfirmationsOfASuspect) : ([.. unsearched], shared);
            ReadRows(states, confirmations, closely: true, rows);
            unsearched = [.. unsearched.Except(states)];
            balance = new(logWeights, rows);
        }

        return balance;
    }

    private void ReadRows(int[] states, int confirmations, bool closely, KernelRow[] rows)
    {
        var phase = closely ? "confirming" : "reading";

        // The budget is checked between batches, so that the outcome does not depend on the number of threads.
        foreach (var batch in states.Chunk(64))
        {
            run.Context.Map([.. batch.Select(state => run.Context.Replicates(phase, count: 1, first: state)[0])], Read);
            if (run.Context.Remaining < 0)
            {
                throw OverBudget($"at least {Text.Count(run.Context.Steps)}");
            }
        }

        KernelRow Read(Replicate replicate)
        {
            try
            {
                var from = replicate.Index;
                return rows[from] = kernel.ReadRow(from, replicate.Rng, confirmations, replicate.Count, closely);
            }
            catch (UnreadableKernelException unreadable)
            {
                throw unreadable.IsFault
                    ? new SamplerFaultException(unreadable.Message, unreadable.InnerException)
                    : new UndecidableException(unreadable.Message);
            }
        }
    }

    private UndecidableException OverBudget(string calls) => new(
        $"reading the matrix takes {calls} calls of the step, and {Vocabulary.Current.MaxSteps} is "
        + $"{Text.Count(run.Context.MaxSteps)}. Raise it, or check a smaller instance of the model.");

    private (Outcome, string) WrongLaw(Balance balance, BalanceWording wording)
    {
        var outcome = balance.Imbalance is Imbalance.Fault or Imbalance.SmallFault
            ? Outcome.Failed
            : Outcome.Inconclusive;
        run.Findings = [wording.ChangeFinding(outcome)];
        run.Note(balance.Imbalance == Imbalance.SmallFault && balance.CanHide ? BalanceWording.Assumption : null);
        return (outcome, wording.WrongLaw());
    }

    private (Outcome, string) Convergence(Balance balance, BalanceWording wording)
    {
        var change = wording.ChangeFinding(Outcome.Passed);
        if (balance.NotErgodic(States.Name) is { } problem)
        {
            var outcome = balance.OutcomesRecur ? Outcome.Inconclusive : Outcome.Failed;
            run.Findings = [new("absolute spectral gap", outcome, 0), change];
            return (outcome, wording.NoConvergence(problem));
        }

        var states = balance.StatesThatMatter();
        if (balance.States.Except(states).Where(state => balance.Target[state] > 0).ToList() is [_, ..] unreached)
        {
            run.Note(wording.LeftOut(unreached));
        }

        var (gap, pair) = (balance.Gap(states), balance.WorstPair());
        var departure = pair is var (a, b) ? balance.Flow(a, b) - balance.Flow(b, a) : 0;
        run.Findings =
        [
            change,
            new("spectral gap", Outcome.Passed, gap) { Detail = pair is null ? null : "of (P + P*)/2" },
            new("largest departure from detailed balance", Outcome.Passed, departure)
            {
                Detail = pair is { } worst
                    ? $"not reversible, which is no fault: {wording.Flows(worst)}"
                    : "reversible",
            },
        ];
        return (Outcome.Passed,
            "the target is the sampler's stationary law, to rounding, and the sampler converges to it. "
            + $"It is {(pair is null ? "reversible" : "not reversible")}, and its spectral gap is {Text.Number(gap)}.");
    }
}
