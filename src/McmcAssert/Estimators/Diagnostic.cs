namespace McmcAssert.Estimators;

/// <summary>A number computed from draws, or the reason why they give none.</summary>
public sealed record Diagnostic
{
    internal Diagnostic(double value) => Value = value;

    internal Diagnostic(UndefinedReason reason) => (Value, Undefined) = (double.NaN, reason);

    /// <summary>The number; NaN if it is undefined, so that it meets no limit.</summary>
    public double Value { get; }

    /// <summary>Why there is no value; null if there is one.</summary>
    public UndefinedReason? Undefined { get; }

    /// <summary>The value, or "undefined" with the reason in words.</summary>
    public override string ToString() =>
        Undefined is { } reason ? $"undefined ({Explain(reason)})" : Text.Number(Value);

    internal static string Explain(UndefinedReason reason) => reason switch
    {
        UndefinedReason.Constant => "every draw is the same",
        UndefinedReason.TooShort => "too few draws",
        UndefinedReason.NonFinite => "a draw is NaN or infinite",
        UndefinedReason.Tied => "too many draws are tied",
        _ => "the variance estimate is not positive",
    };

    internal Diagnostic Select(Func<double, double> f) => Undefined is null ? new(f(Value)) : this;
}
