namespace McmcAssert.Commands;

/// <summary>
/// Decides whether the runs in a work folder are still this sampler's. No hash can show that, since a command may call
/// any program or library, so kept runs are redone and compared. Safe for many threads.
/// </summary>
/// <param name="agreesWhenRedone">Starts the command for a kept run, and compares the draws with those files.</param>
/// <param name="warn">Told when the kept runs are set aside.</param>
internal sealed class KeptRuns(
    WorkFolder work,
    NamedFiles namedFiles,
    Func<RunKey, string[], CancellationToken, bool> agreesWhenRedone,
    Action<string> warn)
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);

    private readonly Lock gate = new();
    private readonly HashSet<RunKey> askedSinceConfirming = [];

    /// <summary>The files of a run that can be trusted, or null.</summary>
    /// <remarks>
    /// The folder is confirmed even if it lacks this run, so that it never mixes the runs of two samplers.
    /// </remarks>
    public string[]? Find(RunKey key, CancellationToken cancellation)
    {
        while (!gate.TryEnter(Glance))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            // A check asks for each run once. So a repeat is a later check, and the sampler may have been rebuilt.
            if (askedSinceConfirming.Count == 0 || askedSinceConfirming.Contains(key))
            {
                askedSinceConfirming.Clear();
                Confirm(cancellation);
            }

            askedSinceConfirming.Add(key);
        }
        finally
        {
            gate.Exit();
        }

        return work.Find(key, namedFiles.Now());
    }

    private void Confirm(CancellationToken cancellation)
    {
        // The oldest run has seen every change, and is short as a rule. The longest best shows a rarely used change.
        var oldestFirst = work.OldestFirst();
        var witnesses = new[] { FirstSound(oldestFirst), FirstSound(oldestFirst.OrderByDescending(key => key.Draws)) };
        foreach (var (key, files) in witnesses.OfType<Witness>().DistinctBy(witness => witness.Key))
        {
            if (!agreesWhenRedone(key, files, cancellation))
            {
                var folder = work.SetAside();
                warn("A kept run gave other draws when it was redone, so the sampler has changed, or does not follow "
                    + $"its seed. Its kept runs were not used, and are now in {folder}.");
                return;
            }
        }
    }

    private Witness? FirstSound(IEnumerable<RunKey> keys)
    {
        var inputs = namedFiles.Now();
        return keys.Select(key => work.Find(key, inputs) is { } files ? new Witness(key, files) : null)
            .FirstOrDefault(witness => witness is not null);
    }

    private sealed record Witness(RunKey Key, string[] Files);
}
