using System.Runtime.CompilerServices;

namespace McmcAssert.FiniteKernels;

/// <summary>
/// What a step asks of its <see cref="Rng"/>: one of so many whole numbers, or else a uniform on a grid with this
/// spacing.
/// </summary>
internal readonly record struct Request(int Choices, double Spacing)
{
    public bool IsUniform => Choices == 0;
}

/// <summary>How a call of the step ended, and after how many requests.</summary>
/// <param name="State">The index of the next state, or one of the two constants.</param>
internal readonly record struct Ending(int State, int Requests)
{
    public const int Unlisted = -1;
    public const int Threw = -2;
}

/// <summary>
/// Calls a step from one state, again and again, with an <see cref="Rng"/> that answers from a script.
/// </summary>
internal abstract class ScriptPlayer
{
    public const int MaxCalls = 1 << 20;

    private const int MaxChoices = 1 << 16;
    private const int MaxRequests = 1 << 20;
    private const int CallsPerCount = 256;

    // Bounds the time of a step that takes many numbers in each call.
    private const long MaxRequestsInAll = 64L * MaxCalls;

    private readonly Rng untouched = new(0);
    private readonly Rng scripted;
    private readonly Action<long> count;
    private Script script;
    private int requests;
    private int firstFreeChoices;
    private double firstFreeSpacing;
    private long requestsInAll;
    private long uncounted;
    private long calls;
    private UnreadableKernelException? refusal;

    /// <param name="count">Is told of finished calls now and then, and may throw to stop the reading.</param>
    protected ScriptPlayer(Action<long> count) => (scripted, this.count) = (new(this), count);

    /// <summary>The state that every call starts from, in words.</summary>
    public abstract string Start { get; }

    /// <summary>The last call's first request past its script's head.</summary>
    public Request FirstFreeRequest => new(firstFreeChoices, firstFreeSpacing);

    /// <summary>What the last call returned or threw, if it did not end in a listed state.</summary>
    public object? Mishap { get; protected set; }

    /// <summary>Plays a script that explores. Too many of these end the reading.</summary>
    public Ending Explore(Script answers)
    {
        var ending = Play(answers);
        requestsInAll += ending.Requests;
        return ++calls > MaxCalls || requestsInAll > MaxRequestsInAll ? throw TooLarge() : ending;
    }

    public Ending Play(Script answers)
    {
        (script, requests) = (answers, 0);
        var state = Step(scripted);

        // A refusal is kept as well as thrown, since the step may have caught it.
        if (refusal is not null)
        {
            throw refusal;
        }

        if (!scripted.HasStateOf(untouched))
        {
            throw new UnreadableKernelException(
                $"the step calls NextGaussian or NextBytes at state {Start}, and their outcomes cannot be listed. "
                + "Draw with Next(n) and NextDouble(), or use McmcTargets.");
        }

        if (++uncounted == CallsPerCount)
        {
            Flush();
        }

        return new(state, requests);
    }

    public void Flush()
    {
        count(uncounted);
        uncounted = 0;
    }

    /// <summary>
    /// Not inlined: this much code in every <see cref="Rng.NextDouble"/> keeps the JIT from optimising a sampler's
    /// loop.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public long NextUniform(double spacing) => Answer(0, spacing);

    public ulong NextBelow(ulong bound) => bound switch
    {
        <= 1 => 0,
        <= MaxChoices => (ulong)Script.Choice(Answer((int)bound, 0), (int)bound),
        _ => throw (refusal = new(
            $"the step asks for one of {bound} whole numbers at state {Start}, "
            + $"and the limit is {Text.Count(MaxChoices)}. "
            + "Use Next(n) in place of Next() % n, and draw from the Rng itself "
            + "in place of seeding another generator from it.")),
    };

    public UnreadableKernelException TooLarge() => new(
        $"the step has too many ways to go from state {Start}: "
        + $"the limit is {Text.Count(MaxCalls)} calls for each state. Check one update "
        + "at a time in place of many, and compare each NextDouble() with numbers "
        + "that do not depend on another one; or use McmcTargets.");

    /// <summary>Calls the step once, and returns <see cref="Ending.State"/>.</summary>
    protected abstract int Step(Rng rng);

    private long Answer(int choices, double spacing)
    {
        if (requests == script.Head.Length)
        {
            (firstFreeChoices, firstFreeSpacing) = (choices, spacing);
        }

        return requests < MaxRequests ? script[requests++] : throw Endless();
    }

    private UnreadableKernelException Endless() => refusal = new(
        $"the step took {Text.Count(MaxRequests)} random numbers at state {Start} without returning. "
        + "Look for a loop that cannot end.");
}
