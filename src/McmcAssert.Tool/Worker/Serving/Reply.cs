namespace McmcAssert.Tool.Worker.Serving;

/// <summary>The table that answers a request. If a function raised an exception, it has the rows before that.</summary>
internal sealed record Reply(double[][] Rows, ReplyDetails Details)
{
    public WorkerException? Error => Details.Error is { } text ? new(text) : null;

    /// <exception cref="WorkerException">A function raised an exception.</exception>
    public Reply Whole() => Error is { } error ? throw error : this;
}

/// <summary>What a worker says of a table, as JSON.</summary>
internal sealed record ReplyDetails
{
    public static ReplyDetails None { get; } = new();

    /// <summary>Of the coordinates of a state, where they have names.</summary>
    public string[]? Names { get; init; }

    /// <summary>Whether any transition of a run diverged.</summary>
    public bool Diverged { get; init; }

    /// <summary>The type and message of an exception.</summary>
    public string? Error { get; init; }
}

/// <summary>Stands for an exception in the worker. Each check treats it as it would one in this process.</summary>
internal sealed class WorkerException(string typeAndMessage) : Exception(typeAndMessage);
