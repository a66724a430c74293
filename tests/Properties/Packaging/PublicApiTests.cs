using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;
using McmcAssert.Configuration;

namespace McmcAssert.Tests.Packaging;

/// <summary>What PublicApiAnalyzers, which guards the signatures during the build, does not see.</summary>
public class PublicApiTests
{
    [Theory]
    [InlineData("expression", typeof(CallerArgumentExpressionAttribute))]
    [InlineData("member", typeof(CallerMemberNameAttribute))]
    [InlineData("file", typeof(CallerFilePathAttribute))]
    [InlineData("line", typeof(CallerLineNumberAttribute))]
    public void CallSiteParameter_IsFilledInByTheCompiler(string name, Type attribute)
    {
        var parameters = typeof(Mcmc).GetMethods()
            .SelectMany(check => check.GetParameters())
            .Where(parameter => parameter.Name == name && parameter.IsOptional)
            .ToList();

        Assert.NotEmpty(parameters);
        Assert.Empty(parameters.Where(parameter => !parameter.IsDefined(attribute)).Select(p => p.Member.ToString()));
    }

    /// <summary>The analyzer accepts the loss of a released member once it is marked in this way.</summary>
    [Theory]
    [InlineData("src/McmcAssert/PublicAPI.Unshipped.txt")]
    [InlineData("src/ReferenceModels/PublicAPI.Unshipped.txt")]
    public void NoReleasedMember_IsMarkedAsRemoved(string path) =>
        Assert.DoesNotContain("*REMOVED*", File.ReadAllText(Settings.LocateSource(path)));

    [Theory]
    [InlineData("McmcAssert")]
    [InlineData("McmcAssert.ReferenceModels")]
    public void Library_IsOptimisedInEveryConfiguration(string library) =>
        Assert.False(Assembly.Load(library).GetCustomAttribute<DebuggableAttribute>()?.IsJITOptimizerDisabled ?? false);
}
