namespace McmcAssert.Gradients;

/// <summary>Kinds of target. Each makes a new one from each seed, on a random formula of three coordinates.</summary>
internal static class Families
{
    public static IEnumerable<(string Name, Func<Rng, Target> Make)> All =>
    [
        ("Smooth", Smooth),
        ("Scales from 1e-8 to 1e8", rng => Smooth(rng).Stretched(Decades(rng, -8, 8))),
        ("Up to 1e8 spreads from 0", rng => Smooth(rng).Stretched(1, centre: Decades(rng, 2, 8))),
        ("Points up to 1e8 times too close together", TooClose),
        ("Funnel", Funnel),
        ("From 1e-14 to 1 away from a bound", NearBound),
        ("Kinks, with points on them", Kinks),
        ("Jumps", rng => Smooth(rng).With((density, x) => density + (x[0].Value > 0.3 ? 2 : 0))),
        ("Narrow features, down to 1e-6", NarrowFeature),
        ("Offset of 1e9", rng => Smooth(rng).With((density, _) => density + 1e9)),
        ("Offset of 1e9, taken off again", rng => Smooth(rng).With((density, x) => density + 1e9 - 1e9 - x[0] * x[0])),
        ("Offset of 1e9, near a bound", rng => NearBound(rng).With((density, _) => density - 1e9)),
        ("Offset of 1e9, with kinks", rng => Kinks(rng).With((density, _) => density - 1e9)),
        ("Sum of 200 terms onto 1e9", rng => Regression(rng, z => z.Softplus(), 1e9, sum => sum)),
        ("Sum of 200 kinks", rng => Regression(rng, z => z.Abs(), 0, sum => sum)),
        ("Sum of 200 terms in single precision", rng => Regression(rng, z => z.Softplus(), 0, sum => sum.Rounded())),
        ("Single precision, in and out", SinglePrecision),
        ("One part in single precision, near 1,000", SinglePart),
    ];

    private static double Decades(Rng rng, double from, double to) =>
        Math.Pow(10, from + (to - from) * rng.NextDouble());

    private static double[] Normals(Rng rng) => [rng.NextGaussian(), rng.NextGaussian(), rng.NextGaussian()];

    private static Target Smooth(Rng rng)
    {
        var formula = Formula(rng, depth: 4);
        return new(x => formula(x) - (x[0] * x[0] + x[1] * x[1] + x[2] * x[2]) / 2, Normals);
    }

    private static Func<Dual[], Dual> Formula(Rng rng, int depth)
    {
        if (depth == 0)
        {
            var (i, weight, shift) = (rng.Next(3), rng.NextGaussian(), rng.NextGaussian());
            return x => weight * x[i] + shift;
        }

        var (a, b) = (Formula(rng, depth - 1), Formula(rng, depth - 1));
        return rng.Next(8) switch
        {
            0 => x => a(x) * b(x),
            1 => x => a(x) / (1 + b(x).Squared()),
            2 => x => a(x).Sin() + b(x),
            3 => x => a(x).Tanh() * b(x),
            4 => x => a(x).Softplus() - b(x),
            5 => x => (1 + a(x).Squared()).Log() + b(x),
            6 => x => (-a(x).Squared()).Exp() + b(x),
            _ => x => (0.1 + a(x).Squared() + b(x).Squared()).Sqrt(),
        };
    }

    private static Target TooClose(Rng rng) => Smooth(rng).Stretched(Decades(rng, 1, 8)) with { At = Normals };

    private static Target Funnel(Rng rng)
    {
        var (smooth, deviation) = (Smooth(rng), 1 + 8 * rng.NextDouble());
        return new(
            x => smooth.Density([x[0] / (x[2] / 2).Exp(), x[1] / (x[2] / 2).Exp(), x[2] / deviation]) - x[2], At);

        double[] At(Rng random)
        {
            var z = Normals(random);
            return [z[0] * Math.Exp(deviation * z[2] / 2), z[1] * Math.Exp(deviation * z[2] / 2), deviation * z[2]];
        }
    }

    private static Target NearBound(Rng rng)
    {
        var (bound, power, isRoot) = (rng.Next(2), rng.Next(3) == 0 ? 0 : 2 * rng.NextGaussian(), rng.Next(3) == 0);
        var target = Smooth(rng).With((density, x) => x[0].Value > bound
            ? density + power * (isRoot ? (x[0] - bound).Sqrt() : (x[0] - bound).Log())
            : double.NegativeInfinity);
        return target with { At = random => [bound + Decades(random, -14, 0), .. Normals(random)[1..]] };
    }

    private static Target Kinks(Rng rng)
    {
        var (weight, inner) = (Decades(rng, -3, 1), Formula(rng, depth: 2));
        var target = Smooth(rng).With((density, x) => density - weight * x[0].Abs() - inner(x).Ramp());
        return target with { At = random => [random.Next(-1, 2) * Decades(random, -9, 0), .. Normals(random)[1..]] };
    }

    private static Target NarrowFeature(Rng rng)
    {
        var (width, height) = (Decades(rng, -6, -1), Decades(rng, -4, 0));
        return Smooth(rng).With((density, x) => density + height * (x[0] / width).Sin());
    }

    private static Target Regression(Rng rng, Func<Dual, Dual> loss, double start, Func<Dual, Dual> round)
    {
        var rows = Enumerable.Range(0, 200).Select(_ => Normals(rng)).ToArray();
        return new(Density, random => [random.NextGaussian() / 4, random.NextGaussian() / 4]);

        Dual Density(Dual[] x)
        {
            Dual sum = start;
            foreach (var row in rows)
            {
                sum = round(sum - loss(row[0] * x[0] + row[1] * x[1] + row[2]));
            }

            return sum - x[0] * x[0] / 2 - x[1] * x[1] / 2;
        }
    }

    private static Target SinglePrecision(Rng rng)
    {
        var smooth = Smooth(rng).Stretched(Decades(rng, -1, 1), centre: 10 * rng.NextGaussian());
        return smooth with { Density = x => smooth.Density(Array.ConvertAll(x, value => value.Rounded())).Rounded() };
    }

    private static Target SinglePart(Rng rng)
    {
        var part = Smooth(rng);
        return Smooth(rng).With((density, x) => density + (part.Density(x) - 1000).Rounded());
    }
}
