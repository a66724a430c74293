namespace McmcAssert.Checks.Moves;

/// <summary>A target and its moves, as the check sees them. There is one for vectors, and one for a prior.</summary>
internal interface IMoveModel
{
    IReadOnlyList<string> MoveNames { get; }

    /// <summary>Whether the target is a prior and a likelihood, with statistics in place of coordinates.</summary>
    bool HasPrior { get; }

    /// <summary>
    /// Runs a pilot, and designs the test of each move from it. The pilot cannot cause a false failure.
    /// </summary>
    /// <param name="settle">Takes a move's number and its result, where the pilot has already settled that.</param>
    /// <returns>A design for each move, or null for one that was settled.</returns>
    /// <exception cref="OutOfStepsException">The budget does not cover the pilot.</exception>
    MoveDesign?[] Design(StepMeter meter, Rng rng, Action<int, MoveResult> settle);
}

/// <summary>What to measure of a move, and some ways of choosing its starts.</summary>
internal sealed record MoveDesign(FeatureSet Features, IReadOnlyList<TossSource> Sources);

/// <summary>One way of choosing starts.</summary>
/// <param name="Candidates">How many candidates each start is picked from. Each costs a call of the density.</param>
/// <param name="Draw">
/// Makes so many attempts at a start, and moves once from each. It may throw <see cref="MoveSettledException"/>.
/// </param>
internal sealed record TossSource(int Candidates, Func<int, Rng, TossBatch> Draw);

/// <summary>The tosses from some attempts. A step that stays where it is gives none.</summary>
/// <param name="Steps">The attempts that found a start inside the support.</param>
/// <param name="Unjudged">The steps that went where no start could have been, and so say nothing.</param>
internal sealed record TossBatch(int Steps, int Unjudged, List<Toss> Tosses);

/// <summary>Counts the pilot's steps against the budget.</summary>
internal sealed class StepMeter(long budget, Action<long> count)
{
    private long spent;

    /// <summary>Whether the pilot may grow by so much. It leaves three quarters of the budget to the tests.</summary>
    public bool CanSpare(long steps) => spent + steps <= budget / 4;

    /// <summary>
    /// Counts steps that are about to be taken. The check may be cancelled here, even if there are none.
    /// </summary>
    public void Spend(long steps)
    {
        if (spent + steps > budget)
        {
            throw new OutOfStepsException();
        }

        spent += steps;
        count(steps);
    }
}

/// <summary>The budget ran out in the pilot.</summary>
internal sealed class OutOfStepsException : Exception;

/// <summary>One move needs no more testing, as when it threw. The other moves go on.</summary>
internal sealed class MoveSettledException(int move, MoveResult result) : Exception
{
    public int Move { get; } = move;

    public MoveResult Result { get; } = result;
}

/// <summary>A part of the model threw or gave an impossible value, before any move had touched the state.</summary>
/// <param name="value">What it returned, if it did not throw.</param>
internal sealed class ModelFaultException(string culprit, string? state, double? value, Exception? inner)
    : Exception(null, inner)
{
    public string Culprit { get; } = culprit;

    public string? State { get; } = state;

    public double? Value { get; } = value;
}
