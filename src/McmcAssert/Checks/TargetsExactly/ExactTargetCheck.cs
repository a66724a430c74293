using McmcAssert.Bounds;
using McmcAssert.FiniteKernels;
using McmcAssert.Measuring;
using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>Reads a finite kernel's matrix, and decides by linear algebra whether it converges to the target.</summary>
internal sealed class ExactTargetCheck<T>(CheckRun run, FiniteKernel<T> kernel, Func<T, double> logWeight)
{
    private const int ConfirmationsBeforeFailing = 1 << 18;
    private const string Change = "largest |πP − π|";

    private StateList<T> States => kernel.States;

    public Verdict Judge()
    {
        (run.Assurance, run.HandlesStopEarly) = (Assurance.Guaranteed, true);
        run.Findings = [new(Change, Outcome.Inconclusive, double.NaN) { Expected = 0 }];
        return run.Judge(() =>
        {
            if (kernel.TooManyStates is { } tooMany)
            {
                throw new UndecidableException(tooMany);
            }

            var balance = Read(LogWeights());
            return balance.WorstState is { } worst ? WrongLaw(balance, worst) : Convergence(balance);
        });
    }

    private static string Probability(double value, double difference) => Text.Resolved(value, 10 * Math.Abs(difference));

    private double[] LogWeights()
    {
        double[] logWeights = [.. Enumerable.Range(0, States.Count).Select(LogWeightAt)];
        return logWeights.Any(double.IsFinite) ? logWeights : throw new SamplerFaultException("logWeight is -Infinity at every state, so there is no target.");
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
            throw new SamplerFaultException($"logWeight threw {error.GetType().Name} at state {States.Name(state)}: {error.Message}", error);
        }

        return value < double.PositiveInfinity ? value : throw new SamplerFaultException($"logWeight returned {Text.Number(value)} at state {States.Name(state)}.");
    }

    private Balance Read(double[] logWeights)
    {
        // A step need not make sense at a state that is never entered.
        var rows = Enumerable.Repeat(new KernelRow(new double[States.Count], 0, 0) { IsExhaustive = true }, States.Count).ToArray();
        int[] possible = [.. Enumerable.Range(0, States.Count).Where(state => double.IsFinite(logWeights[state]))];
        ReadRows(possible[..1], "reading", kernel.Confirmations, rows);
        if (run.Context.Steps * possible.Length is var projected && projected > run.Context.MaxSteps)
        {
            throw OverBudget($"about {Text.Count(projected)}");
        }

        ReadRows(possible[1..], "reading", kernel.Confirmations, rows);
        run.Plan = new("the transition matrix, by linear algebra", Assurance.Guaranteed) { Inputs = [kernel.Basis(rows)] };

        // An outcome that the reading missed would look like a fault, so the rows that a failure names get a far longer search first.
        var unsearched = possible.Where(state => !rows[state].IsExhaustive).ToHashSet();
        while (true)
        {
            var balance = new Balance(logWeights, rows);
            int[] named = balance.WorstState is { } worst && balance.WorstPair() is var (from, to) ? [worst, from, to] : [];
            int[] suspects = [.. named.Where(unsearched.Remove)];
            if (suspects.Length == 0 || run.Context.Remaining < 2L * suspects.Length * ConfirmationsBeforeFailing)
            {
                return balance;
            }

            ReadRows(suspects, "confirming", ConfirmationsBeforeFailing, rows);
        }
    }

    private void ReadRows(int[] states, string phase, int confirmations, KernelRow[] rows)
    {
        // The budget is checked between batches, so that the outcome does not depend on the number of threads.
        foreach (var batch in states.Chunk(64))
        {
            run.Context.Map([.. batch.Select(state => run.Context.Replicates(phase, count: 1, first: state)[0])], replicate =>
            {
                try
                {
                    return rows[replicate.Index] = kernel.ReadRow(replicate.Index, replicate.Rng, confirmations, replicate.Count);
                }
                catch (UnreadableKernelException unreadable)
                {
                    throw unreadable.IsFault
                        ? new SamplerFaultException(unreadable.Message, unreadable.InnerException)
                        : new UndecidableException(unreadable.Message);
                }
            });
            if (run.Context.Remaining < 0)
            {
                throw OverBudget($"at least {Text.Count(run.Context.Steps)}");
            }
        }
    }

    private UndecidableException OverBudget(string calls) => new(
        $"reading the matrix takes {calls} calls of the step, and {Vocabulary.Current.MaxSteps} is {Text.Count(run.Context.MaxSteps)}. "
        + "Raise it, or check a smaller instance of the model.");

    private (Outcome, string) WrongLaw(Balance balance, int worst)
    {
        var (target, net) = (balance.Target[worst], balance.Changes[worst].Net);
        run.Findings = [ChangeFinding(balance, Outcome.Failed, worst)];
        var reason = $"the sampler does not keep its target: one step takes the probability of state {States.Name(worst)} "
            + $"from {Probability(target, net)} to {Probability(target + net, net)}.";
        if (balance.LongRunLaw() is { } law)
        {
            var state = balance.States.MaxBy(one => Math.Abs(law[one] - balance.Target[one]));
            var error = law[state] - balance.Target[state];
            reason += $" In the long run it visits state {States.Name(state)} too {(error > 0 ? "often" : "seldom")}: "
                + $"{Probability(law[state], error)} of the time, for {Probability(balance.Target[state], error)}.";
        }

        return (Outcome.Failed, balance.WorstPair() is { } pair ? $"{reason} Look at the move where flows disagree most: {Flows(balance, pair)}." : reason);
    }

    private (Outcome, string) Convergence(Balance balance)
    {
        var change = ChangeFinding(balance, Outcome.Passed, balance.States.MaxBy(state => Math.Abs(balance.Changes[state].Net)));
        var states = balance.StatesThatMatter();
        if (TransitionMatrix.NotErgodic(states.Length, (from, to) => balance.CanMove(states[from], states[to]), i => States.Name(states[i])) is { } problem)
        {
            run.Findings = [new("absolute spectral gap", Outcome.Failed, 0), change];
            return (Outcome.Failed, $"the sampler keeps its target but does not converge to it. Its chain {problem}.");
        }

        if (balance.States.Except(states).Where(state => balance.Target[state] > 0).ToList() is [var example, ..] unreached)
        {
            run.Notes.Add(
                $"Left out: {Text.Count(unreached.Count)} of the states, such as {States.Name(example)}, which are never reached and too unlikely "
                + $"for a random number to resolve ({Text.Number(unreached.Sum(state => balance.Target[state]), 2)} in all).");
        }

        var (gap, pair) = (balance.Gap(states), balance.WorstPair());
        run.Findings =
        [
            change,
            new("spectral gap", Outcome.Passed, gap) { Detail = pair is null ? null : "of (P + P*)/2" },
            new("largest departure from detailed balance", Outcome.Passed, pair is var (a, b) ? balance.Flow(a, b) - balance.Flow(b, a) : 0)
            {
                Detail = pair is { } worst ? $"not reversible, which is no fault: {Flows(balance, worst)}" : "reversible",
            },
        ];
        return (Outcome.Passed, "the target is the sampler's stationary law, to rounding, and the sampler converges to it. "
            + $"It is {(pair is null ? "reversible" : "not reversible")}, and its spectral gap is {Text.Number(gap)}.");
    }

    private Finding ChangeFinding(Balance balance, Outcome outcome, int state) => new(Change, outcome, Math.Abs(balance.Changes[state].Net))
    {
        Expected = 0,
        Detail = $"at state {States.Name(state)}, where rounding explains up to {Text.Number(balance.Changes[state].Rounding, 2)}",
    };

    private string Flows(Balance balance, (int From, int To) pair)
    {
        var (there, back) = (balance.Flow(pair.From, pair.To), balance.Flow(pair.To, pair.From));
        return $"{Probability(there, there - back)} goes from state {States.Name(pair.From)} to state {States.Name(pair.To)}, "
            + $"and {Probability(back, there - back)} comes back";
    }
}
