using System.Runtime.CompilerServices;

namespace McmcAssert.Sampling;

/// <summary>What the samplers of every recipe share: the resource that they hold from their first chain on.</summary>
internal abstract class Sampler<T>(Recipe<T> recipe) : ISampler<T>
{
    private readonly Lock acquiring = new();
    private IDisposable? resource;

    public abstract bool CanResume { get; }

    public bool HidesItsState => recipe is not KernelRecipe<T>;

    public virtual IEnumerable<string> Notes => [];

    public virtual Func<T, Rng, T>? SymmetrisedStep => null;

    /// <summary>The one place where the engine asks what kind a chain is.</summary>
    public static ISampler<T> Of(Chain<T> chain) => chain.Recipe is WholeRunRecipe<T> runs
        ? new WholeRunSampler(runs, chain.StepsPerDraw)
        : new SteppedSampler((SteppedRecipe<T>)chain.Recipe, chain.StepsPerDraw);

    public abstract RunCosts Costs(int? stateSize = null);

    public Walker<T> Start(Replicate replicate, long draws)
    {
        replicate.Context.Own(this);
        lock (acquiring)
        {
            resource ??= recipe.Acquire?.Invoke();
        }

        return replicate.CallUser(() =>
        {
            // A whole run does its work when it is opened, so its observer comes first.
            var see = recipe.Observer?.Invoke();
            return Open(replicate, draws).ObservedBy(see);
        });
    }

    public void Dispose() => Interlocked.Exchange(ref resource, null)?.Dispose();

    protected abstract Walker<T> Open(Replicate replicate, long draws);

    private sealed class SteppedSampler(SteppedRecipe<T> steps, int stepsPerDraw) : Sampler<T>(steps)
    {
        public override bool CanResume => true;

        public override Func<T, Rng, T>? SymmetrisedStep =>
            steps is KernelRecipe<T> { Step: var forward, ReversedStep: { } backward }
                ? (state, rng) => rng.Next(2) == 0 ? forward(state, rng) : backward(state, rng)
                : null;

        public override RunCosts Costs(int? stateSize = null) => new(stepsPerDraw);

        protected override Walker<T> Open(Replicate replicate, long draws) => steps.Open(replicate.Rng);
    }

    private sealed class WholeRunSampler(WholeRunRecipe<T> whole, int stepsPerDraw) : Sampler<T>(whole)
    {
        // A whole run may come back as one array. These keep it to about 70 MB.
        private const int MostNumbersInARun = 1 << 23;
        private const int MostDrawsInARun = 1 << 20;
        private const int AssumedStateSize = 32;

        private readonly ConditionalWeakTable<object, object> returnedRuns = [];

        public override bool CanResume => false;

        public override IEnumerable<string> Notes => whole.Runs.Notes?.Invoke() ?? [];

        public override RunCosts Costs(int? stateSize = null)
        {
            var fitsMemory = Math.Min(MostDrawsInARun, MostNumbersInARun / Math.Max(1, stateSize ?? AssumedStateSize));
            var longest = Math.Max(1, (whole.Runs.MaxDraws ?? fitsMemory) / stepsPerDraw);
            return new(stepsPerDraw, whole.Runs.WarmUp, whole.Runs.StartCost, longest)
            {
                DrawsPerCount = long.MaxValue,
            };
        }

        protected override Walker<T> Open(Replicate replicate, long draws) =>
            WholeRunReader<T>.Open(whole, stepsPerDraw, replicate, draws, returnedRuns);
    }
}
