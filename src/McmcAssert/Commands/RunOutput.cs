using System.Runtime.InteropServices;
using System.Security.Cryptography;
using McmcAssert.Draws;

namespace McmcAssert.Commands;

/// <summary>
/// The draws that one run wrote, seen as one sequence of states. Several chains, or walkers, are taken sweep by sweep.
/// </summary>
internal sealed class RunOutput(DrawSet draws)
{
    private const int PatternLength = 8;
    private const int PatternsOfChance = 32;
    private const int DrawsSearched = 4096;

    public DrawSet Draws { get; } = draws;

    /// <summary>The model's variables, in the order written.</summary>
    public IReadOnlyList<string> Columns { get; } = [.. draws.Variables.Select(variable => variable.Name)];

    public int Chains => Draws.Variables[0].Values.Count;

    /// <summary>The states that every chain and variable reaches.</summary>
    public long Count => Chains * (long)Sweeps;

    private int Sweeps { get; } = draws.Variables.SelectMany(variable => variable.Values).Min(chain => chain.Length);

    /// <summary>
    /// The last states, since a surplus is most often a starting state or a warm-up that the file does not mark.
    /// </summary>
    public IEnumerable<double[]> Last(int count, IReadOnlyList<string> variables)
    {
        var columns = variables.Select(name => Draws[name].Values).ToArray();
        var (chains, sweeps) = (Chains, Sweeps);
        return States();

        IEnumerable<double[]> States()
        {
            var total = chains * (long)sweeps;
            for (var index = total - count; index < total; index++)
            {
                var (sweep, chain) = Math.DivRem(index, chains);
                var state = new double[columns.Length];
                for (var i = 0; i < state.Length; i++)
                {
                    // Counted from the end, where variables that were monitored for different lengths pair up.
                    state[i] = columns[i][(int)chain][^(int)(sweeps - sweep)];
                }

                yield return state;
            }
        }
    }

    /// <summary>The same for two runs only if their draws are, in whatever order the columns come.</summary>
    public string Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var chain in Columns.Order(StringComparer.Ordinal).SelectMany(name => Draws[name].Values))
        {
            hash.AppendData(MemoryMarshal.AsBytes(chain.AsSpan()));
        }

        return Convert.ToHexString(hash.GetHashAndReset());
    }

    /// <summary>
    /// Whether some variable moves in too many ways for another seed to give the same run by chance, as it may a
    /// constant or a cycle.
    /// </summary>
    public bool IsIrregular() => Draws.Variables.Any(variable => IsIrregular(variable.Values[0]));

    /// <summary>How its columns differ from those of another run; null if they do not.</summary>
    public string? ColumnChange(IReadOnlyList<string> earlier, bool orderMatters)
    {
        var odd = earlier.Except(Columns).Concat(Columns.Except(earlier)).ToList();
        return odd.Count > 0 ? $"only some runs have {VariableNames.List(odd)}"
            : orderMatters && !Columns.SequenceEqual(earlier) ? "their order differs from run to run"
            : null;
    }

    // Patterns of moves and not of values, so that a counter has only one.
    private static bool IsIrregular(double[] chain)
    {
        var patterns = new HashSet<ulong>();
        var (first, end) = (Math.Max(0, chain.Length - DrawsSearched), chain.Length - PatternLength);
        for (var start = first; start < end && patterns.Count < PatternsOfChance; start++)
        {
            var pattern = 0UL;
            for (var i = start; i < start + PatternLength; i++)
            {
                pattern = StableHash.Mix(pattern + BitConverter.DoubleToUInt64Bits(chain[i + 1] - chain[i]));
            }

            patterns.Add(pattern);
        }

        return patterns.Count >= PatternsOfChance;
    }
}
