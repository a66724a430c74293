namespace McmcAssert.Gradients;

/// <summary>
/// A number with its derivative, which gives every target an exact gradient without finite differences.
/// </summary>
internal readonly record struct Dual(double Value, double Slope = 0)
{
    public static implicit operator Dual(double value) => new(value);

    public static Dual operator +(Dual a, Dual b) => new(a.Value + b.Value, a.Slope + b.Slope);

    public static Dual operator -(Dual a, Dual b) => new(a.Value - b.Value, a.Slope - b.Slope);

    public static Dual operator -(Dual a) => new(-a.Value, -a.Slope);

    public static Dual operator *(Dual a, Dual b) => new(a.Value * b.Value, a.Slope * b.Value + a.Value * b.Slope);

    public static Dual operator /(Dual a, Dual b) =>
        new(a.Value / b.Value, (a.Slope - a.Value / b.Value * b.Slope) / b.Value);

    public Dual Squared() => this * this;

    public Dual Exp() => Chain(Math.Exp(Value), Math.Exp(Value));

    public Dual Log() => Chain(Math.Log(Value), 1 / Value);

    public Dual Sqrt() => Chain(Math.Sqrt(Value), 0.5 / Math.Sqrt(Value));

    public Dual Sin() => Chain(Math.Sin(Value), Math.Cos(Value));

    public Dual Tanh() => Chain(Math.Tanh(Value), 1 / Math.Pow(Math.Cosh(Value), 2));

    public Dual Abs() => Value < 0 ? -this : this;

    public Dual Ramp() => Value > 0 ? this : 0;

    public Dual Softplus() => Ramp() + (1 + (-Abs()).Exp()).Log();

    /// <summary>Rounds the value and the slope to single precision.</summary>
    public Dual Rounded() => new((float)Value, (float)Slope);

    private Dual Chain(double value, double derivative) => new(value, Slope == 0 ? 0 : derivative * Slope);
}
