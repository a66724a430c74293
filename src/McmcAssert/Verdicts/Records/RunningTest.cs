using System.Reflection;

namespace McmcAssert.Results;

/// <summary>
/// Asks the test framework which test is running, by reflection, since the library references none. xunit 2 has no way
/// to ask.
/// </summary>
internal static class RunningTest
{
    private const int MaxLength = 300;

    private static readonly (string Assembly, string Type, string[] Properties)[] Frameworks =
    [
        ("xunit.v3.core", "Xunit.TestContext", ["Current", "Test", "TestDisplayName"]),
        ("xunit.v3.core.aot", "Xunit.TestContext", ["Current", "Test", "TestDisplayName"]),
        ("nunit.framework", "NUnit.Framework.TestContext", ["CurrentContext", "Test", "Name"]),
        ("MSTest.TestFramework.Extensions", "Microsoft.VisualStudio.TestTools.UnitTesting.TestContext", ["Current", "TestDisplayName"]),
    ];

    /// <summary>
    /// The test's name with its arguments, or null if nothing is known beyond the name of the calling member.
    /// </summary>
    /// <param name="member">The member that made the assertion.</param>
    /// <param name="label">A name that the user gave this assertion, such as its baseline's.</param>
    public static string? Describe(string member, string? label)
    {
        var name = DisplayName();
        if (name is null || name == member || name.EndsWith($".{member}", StringComparison.Ordinal))
        {
            name = label is null ? null : $"{member} [{label}]";
        }

        return name?.Length > MaxLength ? name[..MaxLength] + "…" : name;
    }

    private static string? DisplayName() => AppDomain.CurrentDomain.GetAssemblies()
        .Join(Frameworks, assembly => assembly.GetName().Name, framework => framework.Assembly, Ask)
        .FirstOrDefault(name => !string.IsNullOrEmpty(name));

    private static string? Ask(Assembly assembly, (string Assembly, string Type, string[] Properties) framework)
    {
        try
        {
            var property = assembly.GetType(framework.Type)?.GetProperty(framework.Properties[0]);
            var value = property?.GetValue(null);
            foreach (var name in framework.Properties.Skip(1))
            {
                // Through the declared type, since a class may implement its interface explicitly.
                property = property?.PropertyType.GetProperty(name) ?? value?.GetType().GetProperty(name);
                value = value is null ? null : property?.GetValue(value);
            }

            return value as string;
        }
        catch (Exception problem) when (problem is TargetInvocationException or AmbiguousMatchException)
        {
            // The framework is loaded but runs no test here, or has changed. The record does without the name.
            return null;
        }
    }
}
