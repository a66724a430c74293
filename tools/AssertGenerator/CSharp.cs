using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace McmcAssert.AssertGenerator;

/// <summary>The parts of a reflected signature as C# text.</summary>
internal static class CSharp
{
    private static readonly Dictionary<Type, string> Keywords = new()
    {
        [typeof(bool)] = "bool",
        [typeof(double)] = "double",
        [typeof(int)] = "int",
        [typeof(long)] = "long",
        [typeof(object)] = "object",
        [typeof(string)] = "string",
    };

    public static string Parameter(ParameterInfo parameter)
    {
        var attributes = string.Concat(parameter.CustomAttributes.Select(Attribute).OfType<string>().Select(attribute => attribute + " "));
        var modifier = parameter.IsDefined(typeof(ParamArrayAttribute)) || parameter.IsDefined(typeof(ParamCollectionAttribute)) ? "params " : "";
        var tupleNames = new Queue<string?>(parameter.GetCustomAttribute<TupleElementNamesAttribute>()?.TransformNames ?? []);
        var type = Name(parameter.ParameterType, new NullabilityInfoContext().Create(parameter), tupleNames);
        return $"{attributes}{modifier}{type} {parameter.Name}{(parameter.HasDefaultValue ? $" = {Default(parameter)}" : "")}";
    }

    /// <summary>A type as a <c>cref</c> spells it: no nullable references and no tuple syntax.</summary>
    public static string Bare(Type type) => Name(type, null, null);

    /// <summary>Null for an attribute that does not change how a call is compiled.</summary>
    public static string? Attribute(CustomAttributeData attribute)
    {
        var name = attribute.AttributeType.Name[..^"Attribute".Length];
        var arguments = string.Join(
            ", ", attribute.ConstructorArguments.Select(argument => argument.Value).Select(value => value is string ? $"\"{value}\"" : value));
        return name.StartsWith("Caller", StringComparison.Ordinal) || name == "OverloadResolutionPriority"
            ? $"[{name}{(arguments.Length > 0 ? $"({arguments})" : "")}]"
            : null;
    }

    public static string Constraints(Type parameter) =>
        parameter.GenericParameterAttributes == GenericParameterAttributes.None && parameter.GetGenericParameterConstraints().Length == 0
            ? ""
            : throw new NotSupportedException($"{parameter.DeclaringMethod} constrains {parameter.Name}, which the generator cannot write.");

    public static IEnumerable<string> Namespaces(Type type) =>
        type.IsGenericParameter ? []
        : type.HasElementType ? Namespaces(type.GetElementType()!)
        : [type.Namespace!, .. type.GenericTypeArguments.SelectMany(Namespaces)];

    private static string Name(Type type, NullabilityInfo? nullability, Queue<string?>? tupleNames)
    {
        if (type.IsGenericParameter)
        {
            return type.Name;
        }

        if (Nullable.GetUnderlyingType(type) is { } underlying)
        {
            return Name(underlying, nullability, tupleNames) + "?";
        }

        var mark = !type.IsValueType && nullability?.ReadState == NullabilityState.Nullable ? "?" : "";
        if (type.IsArray)
        {
            return $"{Name(type.GetElementType()!, nullability?.ElementType, tupleNames)}[{new string(',', type.GetArrayRank() - 1)}]{mark}";
        }

        if (!type.IsGenericType)
        {
            return Keywords.GetValueOrDefault(type, type.Name) + mark;
        }

        var name = type.Name[..type.Name.IndexOf('`', StringComparison.Ordinal)];
        var arguments = type.GetGenericArguments().Select((argument, i) => Name(argument, nullability?.GenericTypeArguments[i], tupleNames));
        if (name != nameof(ValueTuple) || tupleNames is null)
        {
            return $"{name}<{string.Join(", ", arguments)}>{mark}";
        }

        var labels = type.GetGenericArguments().Select(_ => tupleNames.TryDequeue(out var label) ? label : null).ToList();
        return $"({string.Join(", ", arguments.Zip(labels, (argument, label) => $"{argument} {label}".TrimEnd()))})";
    }

    private static string Default(ParameterInfo parameter) => parameter.DefaultValue switch
    {
        null => parameter.ParameterType.IsValueType && Nullable.GetUnderlyingType(parameter.ParameterType) is null ? "default" : "null",
        string text => $"\"{text}\"",
        bool flag => flag ? "true" : "false",
        Enum choice => $"{choice.GetType().Name}.{choice}",
        double number when !double.IsFinite(number) =>
            $"double.{(double.IsNaN(number) ? "NaN" : number > 0 ? "PositiveInfinity" : "NegativeInfinity")}",
        var number => Convert.ToString(number, CultureInfo.InvariantCulture)!,
    };
}
