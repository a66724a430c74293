using System.Diagnostics;
using System.Reflection;
using PublicApiGenerator;

namespace McmcAssert.Tests.Packaging;

public class PublicApiTests
{
    public static TheoryData<string> Libraries => ["McmcAssert", "McmcAssert.ReferenceModels"];

    /// <summary>To accept a change, review the received file beside this one and rename it to verified.</summary>
    [Theory]
    [MemberData(nameof(Libraries))]
    public Task PublicApi_IsAsReviewed(string library) =>
        Verify(Assembly.Load(library).GeneratePublicApi(new() { IncludeAssemblyAttributes = false })).UseFileName(library);

    [Theory]
    [MemberData(nameof(Libraries))]
    public void Library_IsOptimisedInEveryConfiguration(string library) =>
        Assert.False(Assembly.Load(library).GetCustomAttribute<DebuggableAttribute>() is { IsJITOptimizerDisabled: true });
}
