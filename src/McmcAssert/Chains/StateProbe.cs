using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace McmcAssert;

/// <summary>Looks inside a state of any type. It uses reflection, so keep it off the per-step path.</summary>
internal static class StateProbe
{
    private const int MaxDepth = 4;
    private const int MaxCoordinates = 64;

    private static readonly ConcurrentDictionary<Type, FieldInfo[]> FieldsByType = new();
    private static readonly ConcurrentDictionary<Type, bool> RecordTypes = new();

    /// <summary>
    /// A hash of the state's contents, which tells whether it moved even when it is changed in place.
    /// </summary>
    public static ulong Fingerprint<T>(T state)
    {
        ulong hash = 0;
        Visit(state, MaxDepth, plainDataOnly: false, value =>
            hash = StableHash.Mix(hash ^ BitConverter.DoubleToUInt64Bits(value)));
        return hash;
    }

    /// <summary>
    /// The numbers in a state made of numbers, arrays, tuples, structs and records; evenly spaced ones if there are
    /// many.
    /// </summary>
    public static double[] Coordinates<T>(T state)
    {
        switch (state)
        {
            case double number:
                return [number];
            case int number:
                return [number];
            case double[] numbers:
                return Spaced(numbers, number => number);
            case int[] numbers:
                return Spaced(numbers, number => number);
            default:
                var found = new List<double>();
                Visit(state, MaxDepth, plainDataOnly: true, found.Add);
                return Spaced(found, number => number);
        }
    }

    private static double[] Spaced<TNumber>(IReadOnlyList<TNumber> numbers, Func<TNumber, double> convert)
    {
        var kept = new double[Math.Min(numbers.Count, MaxCoordinates)];
        for (var i = 0; i < kept.Length; i++)
        {
            kept[i] = convert(numbers[(int)((long)i * numbers.Count / kept.Length)]);
        }

        return kept;
    }

    private static void Visit(object? value, int depth, bool plainDataOnly, Action<double> found)
    {
        switch (value)
        {
            case null or Delegate or Random or Pointer or MemberInfo or nint or nuint:
                break;
            case double[] numbers:
                Array.ForEach(numbers, found);
                break;
            case int[] numbers:
                Array.ForEach(numbers, number => found(number));
                break;
            case string text:
                found(StableHash.Of(text) >> 11);
                break;
            case char character:
                found(character);
                break;
            case long or ulong when !plainDataOnly:
                // A double would drop the low bits, which may be the only ones that move.
                found(value.GetHashCode());
                break;
            case IConvertible number when value is Enum or decimal || value.GetType().IsPrimitive:
                found(number.ToDouble(CultureInfo.InvariantCulture));
                break;
            case ICollection items when depth > 0:
                foreach (var item in items)
                {
                    Visit(item, depth - 1, plainDataOnly, found);
                }

                break;
            case not null when depth > 0 && (!plainDataOnly || IsPlainData(value)):
                foreach (var field in FieldsByType.GetOrAdd(value.GetType(), InstanceFields))
                {
                    Visit(field.GetValue(value), depth - 1, plainDataOnly, found);
                }

                break;
        }
    }

    // Other classes often hold counters and scratch space, which are not part of the chain and never settle.
    private static bool IsPlainData(object value) =>
        value is ValueType or ITuple
            || RecordTypes.GetOrAdd(value.GetType(), type => type.GetMethod("<Clone>$") is not null);

    private static FieldInfo[] InstanceFields(Type type) =>
    [
        .. type.BaseType is { } parent ? InstanceFields(parent) : [],
        .. type.GetFields(
            BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
            .OrderBy(field => field.MetadataToken),
    ];
}
